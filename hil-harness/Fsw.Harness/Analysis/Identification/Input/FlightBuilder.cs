using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Plant;
using MathNet.Numerics.Statistics;

namespace Fsw.Harness.Analysis.Identification.Input;

/// <summary>Gathers poses and coil edges as they are read, in bounded memory.</summary>
/// <param name="wanted">Whatever lies outside is passed over.</param>
internal sealed class FlightBuilder(string source, VehicleModel model, TimeRange wanted) : ICoils
{
    public const double MaxDurationS = 3600;
    public const int MaxPulses = 2_000_000;

    /// <summary>Poses this close together become one, which bounds the work and evens out bursts of stamps.</summary>
    private const double BinS = 0.03;

    /// <summary>The fit compares means over this long, as tracking errors are far from independent over shorter times.</summary>
    private const double GroupS = 0.15;

    /// <summary>Across a longer gap the heading, and so the direction of thrust, is not known.</summary>
    private const double MaxGapS = 0.55;

    private readonly List<PoseSample> _fixes = [];
    private readonly List<TimeRange> _known = [];
    private readonly List<TimeRange>[] _pulses = [.. model.Jets.Select(_ => new List<TimeRange>())];
    private readonly long?[] _energisedUs = new long?[model.Jets.Count];
    private (double FirstS, double SumS, Vec3 Sum, int Count) _bin;
    private PoseSample _last = new(double.NegativeInfinity, default);
    private int _pulseCount;

    public VehicleModel Model => model;

    public double PeriodS { get; set; } = model.Valves.PeriodS;

    public List<string> Warnings { get; } = [];

    /// <param name="tracked">In the table's frame. The model's markers move it to the centre of mass.</param>
    public void AddPose(TrueState tracked)
    {
        var (timeS, (xM, yM, _), _, headingRad, _) = model.Markers.ToCentre(tracked);
        if (timeS <= _last.TimeS || !wanted.Holds(timeS))
            return;

        var pose = new Vec3(xM, yM, _last.Pose.Z + Math.IEEERemainder(headingRad - _last.Pose.Z, Math.Tau));
        _last = new(timeS, pose);
        if (timeS - _bin.FirstS >= BinS)
            CloseBin();
        _bin = (_bin.Count == 0 ? timeS : _bin.FirstS, _bin.SumS + timeS, _bin.Sum + pose, _bin.Count + 1);
        if (_fixes.Count > 0 && timeS - _fixes[0].TimeS > MaxDurationS + 1)
            throw new InputException($"{source}: the flight is longer than the limit of {MaxDurationS} s. Choose a part with --from and --to.");
    }

    /// <summary>Says that every valve's command is known for a time. Calls come in order of time.</summary>
    public void Know(double fromS, double toS)
    {
        if (toS < wanted.FromS - 1 || fromS > wanted.ToS + 1)
            return;
        if (_known.Count > 0 && fromS <= _known[^1].ToS + 1e-6)
            _known[^1] = _known[^1] with { ToS = toS };
        else
            _known.Add(new(fromS, toS));
    }

    public void Set(int jet, bool energised, long timeUs)
    {
        if (energised)
        {
            _energisedUs[jet] ??= timeUs;
            return;
        }

        if (_energisedUs[jet] is not { } fromUs)
            return;
        _energisedUs[jet] = null;
        var pulse = new TimeRange(fromUs / 1e6, timeUs / 1e6);
        if (timeUs - fromUs < Math.Max(1, Math.Round(model.Valves.MinPulseS * 1e6)) || pulse.ToS < wanted.FromS - 1 || pulse.FromS > wanted.ToS + 1)
            return;
        if (++_pulseCount > MaxPulses)
            throw new InputException($"{source}: there are more than the limit of {MaxPulses} valve pulses. Choose a part with --from and --to.");
        _pulses[jet].Add(pulse);
    }

    public void CloseValves(long timeUs)
    {
        for (var jet = 0; jet < _pulses.Length; jet++)
            Set(jet, energised: false, timeUs);
    }

    public FlightData Build()
    {
        CloseBin();

        // An unknown command still pushes for as long as the valve lags.
        var lagS = model.Valves.DelayS + model.Valves.RampS;
        List<List<PoseSample>> runs = [];
        var (span, lastSpan) = (0, -1);
        foreach (var fix in _fixes)
        {
            while (span < _known.Count && _known[span].ToS < fix.TimeS)
                span++;
            if (span == _known.Count || fix.TimeS < _known[span].FromS + lagS)
                continue;
            if (span != lastSpan || fix.TimeS - runs[^1][^1].TimeS > Math.Max(MaxGapS, 1.5 * PeriodS))
                runs.Add([]);
            runs[^1].Add(fix);
            lastSpan = span;
        }

        if (runs.Count == 0 && _fixes.Count > 0 && _known.Count > 0)
        {
            throw new InputException($"{source}: the poses run from {_fixes[0].TimeS:0.###} to {_fixes[^1].TimeS:0.###} s and the valve commands from "
                + $"{_known[0].FromS:0.###} to {_known[^1].ToS:0.###} s. They must overlap, on one clock.");
        }

        return new FlightData([], [.. _pulses.Select(pulses => pulses.ToArray())], PeriodS).With(runs.Select(Grouped).Select(WithRates));
    }

    private static List<PoseSample> Grouped(List<PoseSample> run)
    {
        List<List<PoseSample>> groups = [];
        foreach (var fix in run)
        {
            if (groups.Count == 0 || fix.TimeS - groups[^1][0].TimeS >= GroupS)
                groups.Add([]);
            groups[^1].Add(fix);
        }

        return [.. groups.Select(parts => PoseSample.MeanOf(parts) with { Parts = [.. parts] })];
    }

    /// <summary>Each part is the median of the steps nearby, which a stray pose does not move.</summary>
    private static List<PoseSample> WithRates(List<PoseSample> run)
    {
        const int Reach = 3;
        Vec3[] steps = [.. run.Zip(run.Skip(1), (from, to) => (to.Pose - from.Pose) / (to.TimeS - from.TimeS))];
        return [.. run.Select((fix, k) => steps[Math.Max(0, k - Reach)..Math.Min(steps.Length, k + Reach)] is [_, ..] near
            ? fix with { Rate = new(near.Select(step => step.X).Median(), near.Select(step => step.Y).Median(), near.Select(step => step.Z).Median()) }
            : fix)];
    }

    private void CloseBin()
    {
        if (_bin.Count > 0)
            _fixes.Add(new(_bin.SumS / _bin.Count, _bin.Sum / _bin.Count));
        _bin = default;
    }
}
