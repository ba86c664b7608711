using System.Runtime.InteropServices;
using Fsw.Core;
using Fsw.Core.Link;
using Fsw.Core.Setup;
using Fsw.Harness.Laws;
using Fsw.Harness.Tests.Laws;

namespace Fsw.Harness.Tests.FlightCode.Safety;

[TestClass]
public sealed class FrameFuzzTests
{
    private const int FramesPerWorld = 500_000, CyclesPerBoot = 300, BootId = 77;

    private static readonly int[] EdgeWords = [0, 1, -1, 2, 7, 96, int.MaxValue, int.MinValue, Frame.MaxPositionCounts, -Frame.MaxPositionCounts, Frame.MaxSpeedCounts];
    private static readonly float[] EdgeNumbers = [float.NaN, float.PositiveInfinity, float.Epsilon, 1e-6f, 1e-3f, 10, 100, 1e3f, 2e4f, -2e4f];

    private readonly Random _random = new(1);
    private readonly Telemetry _telemetry = new();
    private readonly HashSet<Mode> _modes = [];
    private LawFrames _lawFrames;
    private Uplink _uplink;
    private uint _nowUs;
    private int _damaged;

    /// <summary>Sound frames go along with them, so that the damaged ones meet every mode.</summary>
    [TestMethod]
    [DataRow("table")]
    [DataRow("orbit")]
    [DataRow("halo-resize")]
    [DataRow("pursuit-table")]
    [DataRow("pursuit-nonlinear")]
    [DataRow("tracking-cooperative")]
    [DataRow("tracking-table")]
    [DataRow("consensus")]
    [DataRow("table", true)]
    [DataRow("orbit", true)]
    public void AMillionRandomAndMutatedFramesCauseNoFaultAndOpenNoValveWhileDisarmed(string scenario, bool hasController = false)
    {
        _lawFrames = new(ScenarioFile.Load(scenario) with { HasController = hasController });
        var configuration = _lawFrames.Plan.Configuration;
        while (_damaged < FramesPerWorld)
            FlyOneBoot(configuration, mayArm: _random.Next(4) > 0);

        CollectionAssert.AreEquivalent(Enum.GetValues<Mode>().Where(mode => mode != Mode.JetCheck || configuration.Table is not null).ToArray(), _modes.ToArray());
    }

    /// <param name="mayArm">Otherwise no frame has the boot id, and nothing may ever open.</param>
    private void FlyOneBoot(Configuration configuration, bool mayArm)
    {
        var computer = new FlightComputer(3, mayArm ? BootId : 0x5EED_1234);
        (_uplink, _nowUs) = (new(3, 9), (uint)_random.NextInt64());
        Step(computer, [Damaged(configuration)], mayArm);
        Step(computer, _uplink.Configure(configuration), mayArm);
        if (_random.Next(2) == 0)
            Step(computer, Misconfigured(configuration), mayArm);

        for (var cycle = 0; cycle < CyclesPerBoot; cycle++)
        {
            List<byte[]> frames = cycle % 100 < 90 ? [Pose(configuration), .. _lawFrames.Next(_uplink, _nowUs, Vec3.Zero)] : [];
            if (_random.Next(3) == 0 && computer.Mode is Mode.Disarmed or Mode.Aborted)
                frames.Add(computer.Mode == Mode.Aborted ? _uplink.ClearAbort(_nowUs) : _uplink.Arm(_nowUs, BootId));
            for (var count = cycle % 50 < 25 ? 0 : _random.Next(Limits.FramesPerCycle - 1); count > 0; count--)
                frames.Add(Damaged(configuration));
            Step(computer, [.. frames], mayArm);
            _nowUs += (uint)configuration.PeriodUs;
        }
    }

    private void Step(FlightComputer computer, byte[][] frames, bool mayArm)
    {
        computer.Step(_nowUs, frames, frames.Length);
        _modes.Add(computer.Mode);
        var outputs = computer.Outputs;
        var open = outputs.Enabled || outputs.ValveOnTimeUs.AsSpan().ContainsAnyExcept(0) || outputs.AccelerationCounts.AsSpan().ContainsAnyExcept(0);
        var fault = !_telemetry.Read(computer.Telemetry) ? "telemetry is unreadable"
            : _telemetry.Status.HasFlag(Status.SoftwareFault) ? "the cycle threw"
            : open && (!mayArm || computer.Mode is Mode.Unconfigured or Mode.Disarmed or Mode.Aborted) ? "an output is on"
            : outputs.ValveOnTimeUs.AsSpan().ContainsAnyExceptInRange(0, Limits.MaxPeriodUs) ? "an on-time is out of range"
            : null;
        if (fault is not null)
            Assert.Fail($"After {_damaged} damaged frames, {computer.Mode}: {fault}. The cycle's frames: {string.Join(' ', frames.Select(Convert.ToHexString))}");
    }

    private byte[] Damaged(Configuration configuration)
    {
        _damaged++;
        if (_random.Next(10) == 0)
        {
            var noise = new byte[_random.Next(300)];
            _random.NextBytes(noise);
            return noise;
        }

        var sound = Sound(configuration);
        var words = MemoryMarshal.Cast<byte, int>(sound.AsSpan()).ToArray();
        if (_random.Next(8) == 0)
            Array.Resize(ref words, _random.Next(Frame.HeaderWords, Frame.MaxWords + 2));

        // Mostly the payload: a damaged sequence number can shut out the frames that follow.
        for (var count = _random.Next(1, 4); count > 0; count--)
            Mutate(ref words[_random.Next(_random.Next(200) == 0 ? 0 : Frame.HeaderWords - 1, words.Length)]);
        var bytes = MemoryMarshal.AsBytes(words.AsSpan()).ToArray();
        if (_random.Next(8) > 0)
            Frame.Seal(words, bytes);
        return bytes;
    }

    private void Mutate(ref int word) => word = _random.Next(5) switch
    {
        0 => word ^ 1 << _random.Next(32),
        1 => word + _random.Next(-3, 4),
        2 => EdgeWords[_random.Next(EdgeWords.Length)],
        3 => BitConverter.SingleToInt32Bits(EdgeNumbers[_random.Next(EdgeNumbers.Length)]),
        _ => (int)_random.NextInt64() >> _random.Next(32),
    };

    private byte[] Sound(Configuration configuration) => _random.Next(200) switch
    {
        < 25 when _lawFrames.Next(_uplink, _nowUs, Vec3.Zero) is [_, ..] frames => frames[_random.Next(frames.Length)],
        < 50 => Pose(configuration),
        < 110 => _uplink.Bodies(_nowUs, configuration.Orbit is not null, [new() { Index = _random.Next(configuration.Bodies.Length) }]),
        < 145 => _uplink.Goal(_nowUs, 1, -1, 0.5),
        < 165 => _uplink.Reference(_nowUs, 1, -1, 0.5, 0.01, 0.02, 0),
        < 180 => _uplink.Goal(_nowUs, GoalLayout.Reference, [1, -1, 0.5, 0.01, 0.02, 0], [_random.Next(configuration.Bodies.Length), 0, -1, 0, 100 * _random.NextDouble(), 0.01]),
        < 185 => new Uplink(3, 9).Configure(configuration)[0],
        < 188 => _uplink.Hold(_nowUs),
        < 193 => _uplink.Resume(_nowUs),
        < 196 => _uplink.JetCheck(_nowUs, BootId),
        < 198 => _uplink.Arm(_nowUs, BootId),
        < 199 => _uplink.Disarm(_nowUs),
        _ => _uplink.Abort(_nowUs),
    };

    /// <summary>A whole upload with mutated fields, whose own checksum fits too.</summary>
    private byte[][] Misconfigured(Configuration configuration)
    {
        var codec = new ConfigurationCodec(new int[ConfigurationLayout.MaxTotalWords], reading: false);
        configuration.ReadOrWrite(codec);
        for (var count = _random.Next(1, 3); count > 0; count--)
            Mutate(ref codec.Words[_random.Next(codec.WordsUsed)]);
        return _uplink.Upload(codec.Words, codec.WordsUsed);
    }

    private byte[] Pose(Configuration configuration) => configuration.Orbit is null
        ? _uplink.TablePose(_nowUs, 1e-3 * _random.NextDouble(), -2 + 1e-3 * _random.NextDouble(), 0)
        : _uplink.OrbitState(_nowUs, 1e-3 * _random.NextDouble(), 1e-3 * _random.NextDouble(), 0, 0, 0, 0);
}
