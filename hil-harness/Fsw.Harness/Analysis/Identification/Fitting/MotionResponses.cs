using Fsw.Harness.Analysis.Identification.Input;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Analysis.Identification.Fitting;

/// <summary>
/// The motion that one unit of each term causes, from rest at the start of a run. Thrust is turned by the measured
/// heading and drag acts on the measured motion, so the pose is linear in the terms.
/// </summary>
internal sealed class MotionResponses(FlightData flight, FitTerms terms, double delayS)
{
    private readonly JetPushTimes _openings = new(flight, terms.Model, delayS);

    /// <summary>For each pose, a response for each term before the delay. The array holds only until the next.</summary>
    public IEnumerable<Vec3[]> Along(PoseSample[] run)
    {
        var (poses, rates, means) = (new Vec3[terms.Delay], new Vec3[terms.Delay], new Vec3[terms.Delay]);
        PoseSample? last = null;
        foreach (var fix in run)
        {
            Array.Clear(means);
            foreach (var part in fix.Parts)
            {
                if (last is { } from)
                    Advance(poses, rates, from, part);
                last = part;
                poses[terms.Offset] = new Vec3(1, 0).RotatedAboutZ(part.Pose.Z - terms.TurnRad);
                poses[terms.Offset + 1] = Left(poses[terms.Offset]);
                var share = 1.0 / fix.Parts.Length;
                for (var term = 0; term < poses.Length; term++)
                    means[term] += poses[term] * share;
            }

            yield return means;
        }
    }

    /// <summary>What the values leave of each pose. But for noise, that is uniform motion.</summary>
    public PoseSample[] Residuals(PoseSample[] run, double[] values) => [.. Along(run).Select((responses, k) =>
    {
        var left = run[k].Pose;
        for (var term = 0; term < responses.Length; term++)
            left -= responses[term] * values[term];
        return run[k] with { Pose = left };
    })];

    private static Vec3 Left(Vec3 vector) => new(-vector.Y, vector.X);

    private void Advance(Vec3[] poses, Vec3[] rates, PoseSample from, PoseSample to)
    {
        var (model, stepS, moved) = (terms.Model, to.TimeS - from.TimeS, to.Pose - from.Pose);
        for (var term = 0; term < poses.Length; term++)
            poses[term] += rates[term] * stepS;

        void Kick(int term, Vec3 change, double atS) => (poses[term], rates[term]) = (poses[term] + change * (to.TimeS - atS), rates[term] + change);
        double HeadingAt(double timeS) => from.Pose.Z - terms.TurnRad + moved.Z * (timeS - from.TimeS) / stepS;

        for (var startS = from.TimeS; startS < to.TimeS;)
        {
            var (supply, untilS) = _openings.SupplyAt(startS);
            for (var jet = 0; jet < terms.Jets; jet++)
            {
                if (_openings.Within(jet, startS, Math.Min(untilS, to.TimeS)) is not ( > 0 and var openS, var centreS))
                    continue;
                var impulseNS = model.Jets[jet].ThrustN * supply * openS;
                var pushMPerS = model.Jets[jet].Direction.RotatedAboutZ(HeadingAt(centreS)) * (impulseNS / model.MassKg);
                Kick(FitTerms.Along(jet), pushMPerS, centreS);
                Kick(FitTerms.Across(jet), Left(pushMPerS), centreS);
                Kick(FitTerms.Torque(jet), new(0, 0, impulseNS * terms.ArmM / model.InertiaKgM2), centreS);
            }

            startS = untilS;
        }

        var middleS = from.TimeS + stepS / 2;
        var forward = new Vec3(stepS, 0).RotatedAboutZ(HeadingAt(middleS));
        Kick(terms.Tilt, new(TableWorld.GravityMPerS2 * stepS, 0), middleS);
        Kick(terms.Tilt + 1, new(0, TableWorld.GravityMPerS2 * stepS), middleS);
        Kick(terms.Drag, new(-moved.X, -moved.Y), middleS);
        Kick(terms.SpinDrag, new(0, 0, -moved.Z), middleS);
        Kick(terms.Leak, forward, middleS);
        Kick(terms.Leak + 1, Left(forward), middleS);
        Kick(terms.Leak + 2, new(0, 0, stepS), middleS);
    }
}
