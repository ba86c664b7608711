using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Ground.Matching;

/// <summary>
/// Checks a swap by the thrust. A body that has taken another vehicle's place should move as that vehicle's jets push.
/// If it still answers to its own, it has only leapt there, and each vehicle would be steering by the other's motion.
/// </summary>
internal sealed class SwapEvidence
{
    private const double WindowS = 0.45, ThrustErrorShare = 0.3, NoiseGain = 2.45;
    private const double FloorMPerS2 = 0.002, FloorRadPerS2 = 0.005;

    // So that no one window, as with a shove, decides.
    private const double MostPerWindow = 6;

    private readonly Sensing _sensing;
    private readonly Thrust _named, _shown;
    private (double TimeS, Vec3 Pose, Vec3 Named, Vec3 Shown)? _last;
    private (double SpanS, Vec3 Pose, Vec3 Named, Vec3 Shown)? _rates;

    /// <param name="named">The vehicle that the body is named for.</param>
    /// <param name="shown">The one in whose place it is.</param>
    public SwapEvidence(Sensing sensing, VehicleLink named, VehicleLink shown) => (_sensing, _named, _shown) = (sensing, new(named), new(shown));

    /// <summary>Squared deviations in favour of the name. It is negative in a true swap.</summary>
    public double ForName { get; private set; }

    /// <summary>Call it once a cycle, with the body's pose if it has a new one.</summary>
    public void Add(TrueState? pose)
    {
        _named.Advance();
        _shown.Advance();
        if (pose is not { } now || now.TimeS - _last?.TimeS < WindowS)
            return;

        var place = now.PositionM with { Z = now.HeadingRad };
        if (_last is var (timeS, lastPlace, named, shown))
        {
            var (spanS, moved) = (now.TimeS - timeS, place - lastPlace);
            (double SpanS, Vec3 Pose, Vec3 Named, Vec3 Shown) rates =
                (spanS, moved with { Z = Math.IEEERemainder(moved.Z, Math.Tau) } / spanS, (_named.Travel - named) / spanS, (_shown.Travel - shown) / spanS);
            if (_rates is { } before && (spanS + before.SpanS) / 2 is var meanS and < 4 * WindowS)
                Weigh((rates.Pose - before.Pose) / meanS, (rates.Named - before.Named) / meanS, (rates.Shown - before.Shown) / meanS, NoiseGain / (meanS * meanS));
            _rates = rates;
        }

        _last = (now.TimeS, place, _named.Travel, _shown.Travel);
    }

    private static double Favour(Vec3 measured, Vec3 named, Vec3 shown, double noise)
    {
        var (namedMiss, shownMiss) = (measured - named, measured - shown);
        var variance = noise * noise + ThrustErrorShare * ThrustErrorShare * (measured.Dot(measured) + named.Dot(named) + shown.Dot(shown)) / 2;
        return (shownMiss.Dot(shownMiss) - namedMiss.Dot(namedMiss)) / variance;
    }

    private void Weigh(Vec3 measured, Vec3 named, Vec3 shown, double noisePerS2) => ForName += Math.Clamp(
        Favour(measured with { Z = 0 }, named with { Z = 0 }, shown with { Z = 0 }, FloorMPerS2 + noisePerS2 * _sensing.PositionNoiseM)
        + Favour(new(0, 0, measured.Z), new(0, 0, named.Z), new(0, 0, shown.Z), FloorRadPerS2 + noisePerS2 * _sensing.HeadingNoiseRad),
        -MostPerWindow,
        MostPerWindow);

    /// <summary>Where a vehicle's valves, and the tilt that it knew of at the start, would take it from rest. Z is the heading.</summary>
    private sealed class Thrust(VehicleLink link)
    {
        private readonly VehicleModel _model = (VehicleModel)link.Plan.Vehicle.Craft;
        private readonly Vec3 _tiltMPerS2 = link.Telemetry.DisturbanceMPerS2.ToVec3() with { Z = 0 };
        private readonly Queue<Vec3> _delayed = new(Enumerable.Repeat(Vec3.Zero, link.Plan.Configuration.Table!.DelayCycles));
        private Vec3 _rate;

        public Vec3 Travel { get; private set; }

        public void Advance()
        {
            var (periodS, impulse) = (link.Plan.Configuration.PeriodUs / 1e6, Vec3.Zero);
            foreach (var (jet, onTimeUs) in _model.Jets.Zip(link.Telemetry.ValveOnTimeUs))
                impulse += (jet.ForceN / _model.MassKg) with { Z = jet.TorqueNm / _model.InertiaKgM2 } * (onTimeUs / 1e6);
            _delayed.Enqueue(impulse.RotatedAboutZ(link.Telemetry.HeadingRad));
            var change = _delayed.Dequeue() + _tiltMPerS2 * periodS;
            Travel += (_rate + change / 2) * periodS;
            _rate += change;
        }
    }
}
