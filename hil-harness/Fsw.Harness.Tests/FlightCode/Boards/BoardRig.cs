using System.Security.Cryptography;
using Fsw.Board;
using Fsw.Board.Link;
using Fsw.Board.Valves;
using Fsw.Core;
using Fsw.Core.Link;
using Fsw.Harness.Ground;
using Fsw.Harness.Laws;
using Fsw.Harness.Live.Boards;
using Fsw.Harness.Live.Network;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Plant;

namespace Fsw.Harness.Tests.FlightCode.Boards;

/// <summary>The firmware on a fake clock and one thread, with a small ground station and a vehicle that obeys its reports.</summary>
internal sealed class BoardRig : IDisposable
{
    public const string Name = "sat1";
    public const ushort Session = 0xBEEF;
    public const int PeriodUs = 100_000;

    private static readonly Scenario Table = ScenarioFile.Load("table");

    private readonly IPlant _plant = Plants.For(Table, Table.Vehicles[0]);
    private long _leaseDueUs;

    public BoardRig(ValveDrive drive = ValveDrive.Pwm, bool datagrams = false)
    {
        Port = datagrams ? new() : null;
        var map = VirtualBoard.Wiring(drive, 8);
        Chip = new(map, () => Host.NowUs);
        Pins = new(Chip.Pins, Host);
        Coils = new(Chip, Host);
        Mqtt = new(Host) { Delivered = Listen };
        Restart(drive);
        RunCycles(1);
    }

    public static byte Address => Topics.Address(Name);

    public static FlightPlan Plan { get; } = FlightPlan.For(Table)[0];

    public FakeHost Host { get; } = new();

    public FakeBroker Mqtt { get; }

    /// <summary>Null on a board that uses only the broker.</summary>
    public FakePort Port { get; }

    public SimulatedEsp32 Chip { get; }

    public SlowPins Pins { get; }

    public Coils Coils { get; }

    public Firmware Firmware { get; private set; }

    /// <summary>The loader's thread gets no turn.</summary>
    public bool LoaderIsSlow { get; set; }

    /// <summary>Is given all that the board publishes.</summary>
    public Action<Message> Published { get; set; }

    public Uplink Uplink { get; } = new(Address, Session);

    public List<byte[]> Sent { get; } = [];

    public List<Heard> Reports { get; } = [];

    public Heard Last => Reports[^1];

    public Mode Mode => Last.Telemetry.Mode;

    /// <summary>The board's clock, which here is the ground's too.</summary>
    public uint NowUs => (uint)Host.NowUs;

    public bool Leasing { get; set; }

    public bool Posing { get; set; }

    public bool MayEnable { get; set; } = true;

    /// <summary>A reset of the interpreter alone, which leaves the outputs as they are.</summary>
    public void Restart(ValveDrive drive = ValveDrive.Pwm)
    {
        Firmware = new(Name, Host, ValveDriver.Open(VirtualBoard.Wiring(drive, 8), Pins, Host), Mqtt, Port is null ? null : _ => Port, HMACSHA256.HashData);
        Mqtt.Dispose();
        Listen();
    }

    /// <summary>The turns of the threads that read, until each would wait.</summary>
    public void Listen()
    {
        for (var more = true; more && !Mqtt.IsQuiet;)
            more = Firmware.Broker.Turn();
        while (Port?.Arrived.Count > 0)
            Firmware.Datagrams.Turn();
    }

    public byte[] Lease(Uplink from = null, int periodUs = PeriodUs, bool leaving = false) => (from ?? Uplink).Lease((uint)++Host.NowUs, Last.BootId, periodUs, MayEnable, leaving);

    public BoardRig Send(params byte[][] frames)
    {
        Sent.AddRange(frames);
        Array.ForEach(frames, frame => Mqtt.Deliver(frame));
        return this;
    }

    public BoardRig Claimed()
    {
        Send(Lease()).RunCycles(1);
        Assert.IsTrue(Last.Held);
        Leasing = true;
        return this;
    }

    public BoardRig Ready()
    {
        Claimed().Send(Uplink.Configure(Plan.Configuration)).RunCycles(2);
        Posing = true;
        return RunCycles(15);
    }

    public BoardRig Flying()
    {
        Ready().Send(Uplink.Arm(NowUs, Last.BootId)).RunCycles(5);
        Assert.AreEqual(Mode.Flying, Mode);
        return this;
    }

    public BoardRig RunCycles(int count)
    {
        var end = Reports.Count + count;
        return RunUntil(() => Reports.Count >= end, 10 + count);
    }

    public BoardRig Run(double seconds)
    {
        for (var endUs = Host.NowUs + seconds * 1e6; Host.NowUs < endUs;)
            Turn();
        return this;
    }

    public BoardRig RunUntil(Func<bool> done, double limitS)
    {
        for (var endUs = Host.NowUs + limitS * 1e6; !done(); Turn())
            Assert.IsLessThan(endUs, Host.NowUs, "It did not happen in time.");
        return this;
    }

    public void Dispose() => Chip.Dispose();

    private void Turn()
    {
        Firmware.Loop.Turn();
        Listen();
        if (!LoaderIsSlow)
            Firmware.Loader.Turn();
        Firmware.Sender.Turn();
        while (Mqtt.Sent.TryDequeue(out var message))
        {
            Published?.Invoke(message);
            if (message.Topic == Topics.Down(Name))
                Hear(new(message.Payload));
        }

        if (Leasing && Host.NowUs >= _leaseDueUs)
        {
            _leaseDueUs = Host.NowUs + 250_000;
            Send(Lease());
        }
    }

    private void Hear(Heard report)
    {
        Reports.Add(report);
        if (!Posing)
            return;

        // A pose that never changes would be taken for a frozen one.
        var state = _plant.State;
        Send(Uplink.TablePose(report.Telemetry.TimeUs, state.PositionM.X + Reports.Count % 3 * 1e-4, state.PositionM.Y, state.HeadingRad));
        _plant.Advance(new(report.Enabled, report.Telemetry.ValveOnTimeUs, default));
    }
}
