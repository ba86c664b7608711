using Fsw.Core;
using Fsw.Core.Link;
using Fsw.Core.Setup;
using Fsw.Harness.Device.Nano;
using Fsw.Harness.Flights.Logs;
using Fsw.Harness.Flights.Runs;
using Fsw.Harness.Tests.Laws;

namespace Fsw.Harness.Tests.Device.Nano;

/// <summary>Steps flight computers on the desktop with frames that a test chooses, and then has nanoCLR do the same.</summary>
internal sealed class TwinFlight
{
    private const int BootId = -7, MaxSettleUs = 10_000_000;

    private readonly Tape _tape = new();
    private readonly List<(string Place, CycleOutputs Outputs)> _desktop = [];
    private FlightComputer _computer;
    private Configuration _configuration;
    private string _label;
    private int _cycle;
    private (Vec3 PositionM, Vec3 VelocityMPerS, int AgeUs)? _posed;

    public Uplink Uplink { get; private set; }

    public Telemetry Telemetry { get; } = new();

    /// <summary>The time of the next cycle.</summary>
    public uint NowUs { get; set; }

    /// <summary>If set, a cycle that has a pose also gets the law's own frames, for the same state and stamp.</summary>
    public LawFrames LawFrames { get; set; }

    /// <summary>What is done to each of those frames on its way.</summary>
    public Func<byte[], byte[]> Tamper { get; set; } = frame => frame;

    public int FlyingCycles { get; private set; }

    public bool InOrbit => _configuration.Orbit is not null;

    /// <summary>Starts a fresh computer, whose id has its top bit set, and uploads a configuration.</summary>
    public void Boot(string label, Configuration configuration, uint nowUs = 0)
    {
        (_label, _configuration, NowUs, _cycle) = (label, configuration, nowUs, 0);
        (_computer, Uplink) = (new(byte.MaxValue, BootId), new(byte.MaxValue, ushort.MaxValue));
        _tape.Boot(byte.MaxValue, BootId);
        foreach (var frames in Uplink.Configure(configuration).Chunk(Limits.FramesPerCycle))
            Step(frames);
    }

    /// <summary>Holds still until the computer lets itself be armed, and says whether it did.</summary>
    public bool TryArm(Vec3 positionM)
    {
        for (var waitedUs = 0; waitedUs < MaxSettleUs && _computer.Mode != Mode.Unconfigured; waitedUs += _configuration.PeriodUs)
        {
            // A noisy sensor whose pose repeats to the last count has frozen.
            var ditherM = _configuration.PositionNoiseM > 0 ? -Math.CopySign(_cycle % 2 * 1e-5, positionM.Y) : 0;
            Step([Pose(positionM + new Vec3(0, ditherM)), .. Orders()]);
            if (_computer.Outputs.Enabled)
                return true;
        }

        return false;
    }

    public void Arm(Vec3 positionM) => Assert.IsTrue(TryArm(positionM), $"{_label}: it would not arm.");

    /// <summary>What brings the computer back to flying, so that a failsafe does not end a test early.</summary>
    public byte[][] Orders() => _computer.Mode switch
    {
        Mode.Aborted => [Uplink.ClearAbort(NowUs)],
        Mode.Disarmed => [Uplink.Arm(NowUs, BootId)],
        _ => [],
    };

    public byte[] Pose(Vec3 positionM, Vec3 velocityMPerS = default, double headingRad = 0, int ageUs = 0)
    {
        _posed = (positionM, velocityMPerS, ageUs);
        return InOrbit
            ? Uplink.OrbitState(NowUs - (uint)ageUs, positionM.X, positionM.Y, positionM.Z, velocityMPerS.X, velocityMPerS.Y, velocityMPerS.Z)
            : Uplink.TablePose(NowUs - (uint)ageUs, positionM.X, positionM.Y, headingRad);
    }

    public byte[] Report(int body, Vec3 positionM, Vec3 velocityMPerS = default, int ageUs = 0)
    {
        var report = new BodyReport { Index = body };
        Harness.Ground.CoreValues.Set(report.PositionM, positionM);
        Harness.Ground.CoreValues.Set(report.VelocityMPerS, velocityMPerS);
        return Uplink.Bodies(NowUs - (uint)ageUs, InOrbit, [report]);
    }

    public void Step(params byte[][] frames)
    {
        if (LawFrames is not null && _posed is var (positionM, velocityMPerS, ageUs))
            frames = [.. frames, .. LawFrames.Next(Uplink, NowUs - (uint)ageUs, positionM, velocityMPerS).Select(Tamper)];
        _posed = null;
        _computer.Step(NowUs, frames, frames.Length);
        _tape.Add(NowUs, frames);
        var outputs = _computer.Outputs;
        _desktop.Add(($"{_label}, cycle {_cycle++}", new(outputs.Enabled, [.. outputs.ValveOnTimeUs], [.. outputs.AccelerationCounts], [.. _computer.Telemetry])));
        Assert.IsTrue(Telemetry.Read(_computer.Telemetry));
        Assert.IsFalse(Telemetry.Status.HasFlag(Status.SoftwareFault), $"{_desktop[^1].Place}: the flight code threw.");
        FlyingCycles += outputs.Enabled ? 1 : 0;
        NowUs += (uint)_configuration.PeriodUs;
    }

    public void AssertSameBits(NanoDriverRunner driver)
    {
        var done = 0;
        var fault = driver.Replay(_tape, outputs =>
        {
            var (place, desktop) = _desktop[done++];
            if (ReplayComparison.FirstDifference(desktop, outputs) is { } difference)
                Assert.Fail($"{place}: {difference.Field} is {difference.Logged} on the desktop and {difference.Replayed} on nanoCLR.");
        });
        if (fault is not null)
            Assert.Fail($"{_desktop[done].Place}: nanoCLR threw {fault}.");
    }
}
