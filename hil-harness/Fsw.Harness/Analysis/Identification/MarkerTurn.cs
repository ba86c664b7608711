using Fsw.Harness.Analysis.Identification.Fitting;

namespace Fsw.Harness.Analysis.Identification;

/// <summary>Finds how far the tracked body is turned on the vehicle. Seen from that body, every jet pushes off its description by as much the other way.</summary>
internal static class MarkerTurn
{
    /// <summary>A smaller turn passes for askew nozzles while the wiring is judged, and is found afterwards.</summary>
    private const double LeastRoughRad = 8 * Math.PI / 180;

    /// <summary>Jets that are off by angles this close agree on a turn.</summary>
    private const double AgreementRad = 20 * Math.PI / 180;

    private const double TurnSpreadRad = 0.5;
    private const double SettledRad = 1e-3;
    private const int MaxRounds = 4;

    /// <summary>The wiring under the turn, or none, that leaves the least to explain.</summary>
    /// <param name="open">Fitted under <see cref="Prior.Open"/>.</param>
    public static Wiring Rough(Fit open)
    {
        var straight = new Wiring(open);
        List<double> turnsRad = [0];
        foreach (var turnRad in new[] { Agreed(straight.MeasuredForces), Pooled(open) })
        {
            if (turnsRad.All(known => Math.Abs(Math.IEEERemainder(turnRad - known, Math.Tau)) > LeastRoughRad))
                turnsRad.Add(turnRad);
        }

        return turnsRad.Select(turnRad => turnRad == 0 ? straight : new Wiring(open.Turned(turnRad)))
            .MinBy(wiring => wiring.LeastCost + (wiring == straight ? 0 : Wiring.Decisive))!;
    }

    /// <summary>The turn, or null if the flight does not show it. The fit takes it on only if it stands out from its uncertainty.</summary>
    public static (Fit Fit, FittedValue? TurnRad) Refined(Fit fit, CancellationToken stop)
    {
        FittedValue? turnRad = null;
        for (var round = 0; round < MaxRounds && Remaining(fit) is var (stepRad, deviation); round++)
        {
            turnRad = new(Math.IEEERemainder(fit.Terms.TurnRad + stepRad, Math.Tau), deviation);
            if (fit.Terms.TurnRad == 0 && !FittedMarkers.IsProvenTurn(turnRad))
                break;
            fit = fit.Retried(stepRad, stop);
            if (Math.Abs(stepRad) < Math.Max(SettledRad, deviation))
                break;
        }

        return (fit, turnRad);
    }

    /// <summary>A small turn gives each jet a push across its direction, in proportion to its push along it.</summary>
    private static FittedValue? Remaining(Fit fit)
    {
        double[] alongs = [.. Enumerable.Range(0, fit.Terms.Jets).Select(jet => fit.Values[FitTerms.Along(jet)])];
        var strongest = alongs.Index().MaxBy(jet => Math.Abs(jet.Item)).Index;
        var turnRad = fit.Evidence.Estimate(fit.Prior.WithCommonAim(alongs, TurnSpreadRad))[FitTerms.Across(strongest)].Times(-1 / alongs[strongest]);
        return turnRad.Deviation < TurnSpreadRad / 4 ? turnRad : null;
    }

    /// <summary>Of the largest group of jets that agree, which a few miswired ones do not move.</summary>
    private static double Agreed(Vec3[] forces) => TurnOf(forces
        .Select(one => forces.Where(other => other.Direction.Dot(one.Direction) > Math.Cos(AgreementRad)).Aggregate(Vec3.Zero, (sum, force) => sum + force.Direction))
        .DefaultIfEmpty().MaxBy(sum => sum.Length));

    /// <summary>Of all jets together, which holds even if none fired alone.</summary>
    private static double Pooled(Fit open)
    {
        var values = open.Evidence.Values(Prior.Alike(open.Terms));
        return TurnOf(Enumerable.Range(0, open.Terms.Jets).Aggregate(Vec3.Zero, (sum, jet) => sum + new Vec3(values[FitTerms.Along(jet)], values[FitTerms.Across(jet)])));
    }

    private static double TurnOf(Vec3 force) => -Math.Atan2(force.Y, force.X);
}
