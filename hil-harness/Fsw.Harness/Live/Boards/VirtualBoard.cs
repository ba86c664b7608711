using System.Security.Cryptography;
using Fsw.Board;
using Fsw.Board.Hosting;
using Fsw.Board.Setup;
using Fsw.Board.Sockets;
using Fsw.Board.Valves;
using Fsw.Core;
using Fsw.Harness.Live.Network;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Plant;

namespace Fsw.Harness.Live.Boards;

/// <summary>The firmware's own loop, link and valve drivers, in real time over simulated pins.</summary>
internal sealed class VirtualBoard : IDisposable
{
    private const int StopPatienceMs = 1000;

    private readonly Host _host;
    private readonly SimulatedEsp32 _chip;
    private readonly Firmware _firmware;
    private readonly Thread[] _threads;

    /// <param name="log">Takes what a real board prints, from the board's threads.</param>
    public VirtualBoard(string name, ValveDrive drive, int valves, BrokerAddress broker, LinkKind link = LinkKind.Mqtt, Action<string>? log = null, Chip chip = Chip.Esp32)
    {
        if (!BoardSettings.IsName(name))
            throw new InputException($"A board's name must be 1 to {BoardSettings.MaxNameLength} letters (A to Z), digits, - and _, not '{name}'.");
        if (valves is < 0 or > Limits.Jets)
            throw new InputException($"A board has at most {Limits.Jets} valves, not {valves}.");

        var map = Wiring(drive, valves, chip);
        if (map.CountProblem() is { } problem)
            throw new InputException($"{name}: {problem}");

        _host = new(log);
        _chip = new(map, () => WallClock.NowUs);
        _firmware = new(name, _host, ValveDriver.Open(map, _chip.Pins, _host), new DesktopBroker(broker), link == LinkKind.Udp ? DatagramSocket.Open : null, HMACSHA256.HashData);
        _threads = [.. _firmware.Helpers.Prepend(_firmware.Loop.Run).Select(work => new Thread(work) { Name = $"{name} {work.Method.DeclaringType!.Name}", IsBackground = true })];
        Array.ForEach(_threads, thread => thread.Start());
    }

    public bool Connected => Volatile.Read(ref _firmware.Mailbox.Connected);

    /// <summary>Simulated pins have no other uses, so there are enough for any vehicle.</summary>
    public static PinMap Wiring(ValveDrive drive, int valves, Chip chip = Chip.Esp32) =>
        new() { Chip = chip, Drive = drive == ValveDrive.Pwm ? Drive.Pwm : Drive.OnOff, Valves = [.. Enumerable.Range(0, valves)], Enable = valves, Heartbeat = valves + 1 };

    /// <summary>Gives the coils' edges between two past times of <see cref="WallClock"/>, counted from <paramref name="zeroUs"/>, and forgets them.</summary>
    public void Play(long fromUs, long toUs, long zeroUs, ICoils coils) => _chip.Play(fromUs, toUs, zeroUs, coils);

    /// <summary>Stops the loop's thread dead, and leaves the pins and the link as they are.</summary>
    public void Hang() => _host.Running.Reset();

    public void Dispose()
    {
        _firmware.Stop();
        _host.Running.Set();

        // A thread that is waiting to connect cannot be woken, and ends by itself.
        Array.ForEach(_threads, thread => thread.Join(thread == _threads[0] ? Timeout.Infinite : StopPatienceMs));
        _chip.Dispose();
    }

    private sealed class Host(Action<string>? log) : IHost
    {
        // Each board has a clock of its own, as real ones do, and it may wrap at any time.
        private readonly long _bootedUs = WallClock.NowUs - Random.Shared.NextInt64(1L << 32);

        public ManualResetEventSlim Running { get; } = new(true);

        public long NowUs => WallClock.NowUs - _bootedUs;

        public void Sleep(int durationMs)
        {
            Thread.Sleep(durationMs);
            Running.Wait();
        }

        public int RandomNumber() => RandomNumberGenerator.GetInt32(int.MaxValue);

        /// <summary>Zero: the board has no heap of its own to measure.</summary>
        public int MeasureFreeHeapBytes() => 0;

        public void Log(string message) => log?.Invoke(message);
    }
}
