using Fsw.Harness.Model.Scenarios;
using MathNet.Numerics.LinearAlgebra;

namespace Fsw.Harness.Analysis.Identification.Fitting;

/// <summary>What is believed before the flight, as a Gaussian. It decides only what the flight leaves open.</summary>
internal sealed record Prior(Vector<double> Mean, Matrix<double> Covariance)
{
    /// <summary>Of the others' thrust, that a weak jet is expected to give.</summary>
    private const double WeakShare = 0.4;

    // Standard deviations. Those of the jets are fractions of the described value.
    public const double JetSpread = 0.2;
    private const double SupplySpread = 1;
    private const double InertiaSpread = 0.3;
    private const double ArmSpread = 0.1;
    private const double AimSpread = 0.1;
    private const double DeadSpread = 0.03;
    private const double Unknown = 5;
    private const double Fixed = 1e-7;

    /// <summary>Any jet may push any way, and something may push unasked.</summary>
    public static Prior Open(FitTerms terms) => Independent(terms, across: Unknown, leaks: true);

    /// <summary>Jets push as described, and nothing is assumed of their strength.</summary>
    public static Prior Aligned(FitTerms terms, bool leaks) => Independent(terms, across: Fixed, leaks);

    /// <summary>Sound jets share a supply, so they are off their description by about the same factor.</summary>
    public static Prior Pooled(FitTerms terms, IEnumerable<int> soundJets, int[] weakJets, bool leaks) =>
        Aligned(terms, leaks).Pool(soundJets.ToDictionary(jet => jet, jet => terms.EffectOf(jet, terms.Model.Jets[jet])), weakJets, Fixed);

    /// <summary>One account of the wiring, with room for nozzles that are a little askew.</summary>
    /// <param name="effects">Of each valve, as <see cref="FitTerms.EffectOf"/>: zero if it is dead. One that is absent may do anything.</param>
    /// <param name="stuck">The jet that pushes all the time, if any.</param>
    public static Prior Wired(FitTerms terms, Dictionary<int, Vec3> effects, int[] weakJets, JetModel? stuck)
    {
        var prior = Independent(terms, across: Unknown, leaks: false).Pool(effects, weakJets, AimSpread);
        var (model, jet) = (terms.Model, stuck ?? terms.Model.Jets[0]);
        var (push, turn) = (jet.ThrustN / model.MassKg, jet.ThrustN / model.InertiaKgM2);
        var leak = stuck is null ? Vec3.Zero : jet.Direction * push + new Vec3(0, 0, jet.TorqueNm / model.InertiaKgM2);
        for (var a = 0; a < Noise.Axes; a++)
        {
            prior.Mean[terms.Leak + a] = Noise.Part(leak, a);
            for (var b = 0; b < Noise.Axes; b++)
                prior.Covariance[terms.Leak + a, terms.Leak + b] = InertiaSpread * InertiaSpread * Noise.Part(leak, a) * Noise.Part(leak, b);
            prior.Covariance[terms.Leak + a, terms.Leak + a] += Math.Pow(AimSpread * (a < 2 ? push : turn * terms.ArmM), 2);
        }

        return prior;
    }

    /// <summary>Every jet pushes off its description by about the same angle and factor, whatever they are.</summary>
    public static Prior Alike(FitTerms terms)
    {
        var prior = Independent(terms, across: Unknown, leaks: false);
        for (var a = 0; a < terms.Jets; a++)
        {
            for (var b = 0; b < terms.Jets; b++)
                prior.Covariance[FitTerms.Along(a), FitTerms.Along(b)] = prior.Covariance[FitTerms.Across(a), FitTerms.Across(b)] = Unknown * Unknown + (a == b ? JetSpread * JetSpread : 0);
        }

        return prior;
    }

    /// <summary>With room for one small angle by which all jets are off.</summary>
    /// <param name="alongs">Each jet's force along its direction.</param>
    public Prior WithCommonAim(double[] alongs, double spreadRad)
    {
        var covariance = Covariance.Clone();
        for (var a = 0; a < alongs.Length; a++)
        {
            // The second part keeps the matrix safely positive.
            for (var b = 0; b < alongs.Length; b++)
                covariance[FitTerms.Across(a), FitTerms.Across(b)] += spreadRad * spreadRad * alongs[a] * alongs[b] * (a == b ? 1 + Fixed : 1);
        }

        return this with { Covariance = covariance };
    }

    private Prior Pool(Dictionary<int, Vec3> effects, int[] weakJets, double aimSpread)
    {
        var parts = (from entry in effects
                     from axis in Enumerable.Range(0, Noise.Axes)
                     select (Jet: entry.Key, Term: FitTerms.Along(entry.Key) + axis, IsTorque: axis == 2, Size: Noise.Part(entry.Value, axis),
                         Share: weakJets.Contains(entry.Key) ? WeakShare : 1, IsDead: entry.Value == Vec3.Zero)).ToArray();
        foreach (var a in parts)
        {
            Mean[a.Term] = a.Size * a.Share;
            foreach (var b in parts)
            {
                var common = SupplySpread * SupplySpread + (a.IsTorque && b.IsTorque ? InertiaSpread * InertiaSpread : 0);
                Covariance[a.Term, b.Term] = a.Size * b.Size * (a.Share * b.Share * common + (a.Jet == b.Jet ? JetSpread * JetSpread : 0));
            }

            Covariance[a.Term, a.Term] += Math.Pow(a.IsDead ? DeadSpread : a.Share * (a.IsTorque ? ArmSpread : aimSpread), 2);
        }

        return this;
    }

    private static Prior Independent(FitTerms terms, double across, bool leaks)
    {
        var (mean, spread) = (new double[terms.Count], new double[terms.Count]);
        for (var jet = 0; jet < terms.Jets; jet++)
        {
            (mean[FitTerms.Along(jet)], mean[FitTerms.Torque(jet)]) = (1, terms.EffectOf(jet, terms.Model.Jets[jet]).Z);
            (spread[FitTerms.Along(jet)], spread[FitTerms.Across(jet)], spread[FitTerms.Torque(jet)]) = (Unknown, across, Unknown);
        }

        spread.AsSpan(terms.Tilt, 2).Fill(0.005);
        (spread[terms.Drag], spread[terms.SpinDrag]) = (0.05, 0.1);
        spread.AsSpan(terms.Offset, 2).Fill(terms.Model.RadiusM / 2);
        spread.AsSpan(terms.Leak, 3).Fill(leaks ? 1 : Fixed);
        (mean[terms.Delay], spread[terms.Delay]) = (terms.Model.Valves.DelayS, 0.1);
        return new(CreateVector.Dense(mean), CreateMatrix.DenseOfDiagonalArray([.. spread.Select(each => each * each)]));
    }
}
