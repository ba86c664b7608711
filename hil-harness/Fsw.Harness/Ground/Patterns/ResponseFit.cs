using MathNet.Numerics.LinearAlgebra;
using static Fsw.Harness.Ground.Patterns.ResponseFilter;

namespace Fsw.Harness.Ground.Patterns;

/// <summary>A number with its standard deviation.</summary>
internal readonly record struct Uncertain(double Value, double Deviation)
{
    private const double SureDeviations = 4;

    public double AtLeast => Math.Abs(Value) - SureDeviations * Deviation;

    public double AtMost => Math.Abs(Value) + SureDeviations * Deviation;

    /// <summary>Of the sum of independent errors: all that was found, and three deviations.</summary>
    public static double BoundOf(params Uncertain[] errors) => errors.Sum(error => Math.Abs(error.Value)) + 3 * Math.Sqrt(errors.Sum(error => error.Deviation * error.Deviation));
}

/// <summary>Explains what a <see cref="ResponseFilter"/> has learnt in two ways: sound jets seen through some frame, or other wiring seen through a sound one.</summary>
internal sealed class ResponseFit
{
    /// <summary>In <see cref="Rewiring"/>: the valve does nothing.</summary>
    public const int Dead = -1;

    // How far a sound jet may be from its description, as shares: in strength, in aim and in lever arm.
    private const double StrengthSpread = 0.15, AimSpread = 0.03, ArmSpread = 0.06;

    // The χ² that each rewired valve must save, and that the frame's three further unknowns are charged.
    private const double RewiringPrice = 14, FramePrice = 4;

    private readonly Vec3[] _described, _explained;
    private readonly Vector<double> _state, _effects;
    private readonly Matrix<double> _covariance, _weights;
    private readonly double _angleRad;

    public ResponseFit(JetScale scale, ResponseFilter filter)
    {
        (_described, _state, _covariance) = (scale.Described, filter.State, filter.Covariance);
        _effects = _state.SubVector(Effects, 3 * scale.Jets);
        var strength = Math.Max(Math.Sqrt(Enumerable.Range(0, scale.Jets).Average(jet => Math.Pow(_effects[3 * jet + 2], 2))), 0.5);
        _weights = (EffectCovariance + CreateMatrix.DenseDiagonal(_effects.Count, Math.Pow(StrengthSpread * Math.Min(strength, 2), 2))).Inverse();

        // Any map of the plane is a turn and a scaling, plus a mirror and a scaling.
        var (values, spread, misfit) = Solve(_described, jet => new(jet.X, jet.Y), jet => new(-jet.Y, jet.X), jet => new(jet.X, -jet.Y), jet => new(jet.Y, jet.X), jet => new(0, 0, jet.Z));
        Uncertain Size(int at) => new(double.Hypot(values[at], values[at + 1]), Math.Sqrt(Math.Max(spread[at, at], spread[at + 1, at + 1])));
        (Push, MirroredPush, Turn, Misfit) = (Size(0), Size(2), new(values[4], Math.Sqrt(spread[4, 4])), misfit);
        _angleRad = Math.Atan2(values[1], values[0]);
        Rewiring = FindRewiring();
        _explained = Rewiring is { } wiring ? Wired(wiring) : [.. _described.Select(jet => new Vec3(
            (values[0] + values[2]) * jet.X + (values[3] - values[1]) * jet.Y, (values[3] + values[1]) * jet.X + (values[0] - values[2]) * jet.Y, values[4] * jet.Z))];
    }

    /// <summary>How strong the pushes are, as a share of the description: the part that is not mirrored, and the part that is.</summary>
    public Uncertain Push { get; }

    public Uncertain MirroredPush { get; }

    /// <summary>How strong the turns are. Negative if they are seen to go the other way.</summary>
    public Uncertain Turn { get; }

    /// <summary>χ² of the explanation by a frame. It is about three for each jet, or less, where that is right.</summary>
    public double Misfit { get; }

    /// <summary>For each valve, the jet that it acts as, or <see cref="Dead"/>. Null if a frame explains as much.</summary>
    public int[]? Rewiring { get; }

    private Matrix<double> EffectCovariance => _covariance.SubMatrix(Effects, _effects.Count, Effects, _effects.Count);

    /// <summary>The state and its covariance if the jets are sound but for their strength and a common angle. Only then can a push be told from markers that swing.</summary>
    public (Vector<double> State, Matrix<double> Covariance) IfSound() =>
        Given([.. _described.Select(jet => new Vec3(jet.X, jet.Y).RotatedAboutZ(_angleRad) * Push.Value + new Vec3(0, 0, jet.Z * Turn.Value))]);

    /// <summary>From where the pushes should go to where they are seen to go, if the jets are sound.</summary>
    /// <param name="ofTheJets">The jets' mean aim is taken as the vehicle's own frame, as a calibration takes it. Otherwise the doubt includes that aim.</param>
    public Uncertain PushAngleRad(bool ofTheJets = false)
    {
        var (state, covariance) = IfSound();
        var across = Flatten(_described.Select(jet => new Vec3(-jet.Y, jet.X).RotatedAboutZ(_angleRad)));
        var radPerEffect = across / (across * across * Math.Max(Push.Value, 1e-9));
        var variance = radPerEffect * (covariance.SubMatrix(Effects, _effects.Count, Effects, _effects.Count) * radPerEffect);
        return new(_angleRad + radPerEffect * state.SubVector(Effects, _effects.Count), Math.Sqrt(Math.Max(variance + (ofTheJets ? 0 : AimSpread * AimSpread / _described.Length), 0)));
    }

    /// <summary>The state if the better explanation, by a frame or by a wiring, is right.</summary>
    public Vector<double> IfExplained() => Given(_explained).State;

    private static Vector<double> Flatten(IEnumerable<Vec3> effects) => CreateVector.DenseOfEnumerable(effects.SelectMany(effect => new[] { effect.X, effect.Y, effect.Z }));

    private Vec3[] Wired(int[] wiring) => [.. wiring.Select(jet => jet == Dead ? Vec3.Zero : _described[jet])];

    private (Vector<double> State, Matrix<double> Covariance) Given(Vec3[] expected)
    {
        var spread = CreateMatrix.Dense<double>(_effects.Count, _effects.Count);
        void Allow(double deviation, Func<Vec3, Vec3> part, int? only = null)
        {
            var direction = Flatten(expected.Select((jet, index) => only is null || only == index ? part(jet) : Vec3.Zero)) * deviation;
            spread += direction.OuterProduct(direction);
        }

        Allow(0.5, jet => new(jet.X, jet.Y));
        Allow(0.5, jet => new(-jet.Y, jet.X));
        Allow(0.5, jet => new(0, 0, jet.Z));
        for (var index = 0; index < expected.Length; index++)
        {
            Allow(StrengthSpread, jet => jet, index);
            Allow(AimSpread, jet => new(-jet.Y, jet.X), index);
            Allow(ArmSpread, _ => new(0, 0, expected.Max(jet => Math.Abs(jet.Z))), index);
        }

        var shared = _covariance.SubMatrix(0, _state.Count, Effects, _effects.Count);
        var gain = shared * (EffectCovariance + spread).Inverse();
        return (_state + gain * (Flatten(expected) - _effects), _covariance - gain.TransposeAndMultiply(shared));
    }

    /// <summary>Generalised least squares: how much of each pattern, made from the jets, the effects hold.</summary>
    private (Vector<double> Values, Matrix<double> Covariance, double Misfit) Solve(Vec3[] jets, params Func<Vec3, Vec3>[] patterns)
    {
        var design = CreateMatrix.DenseOfColumnVectors(patterns.Select(pattern => Flatten(jets.Select(pattern))));
        var weighted = design.TransposeThisAndMultiply(_weights);
        var covariance = (weighted * design + CreateMatrix.DenseDiagonal(patterns.Length, 1e-9)).Inverse();
        var values = covariance * (weighted * _effects);
        var left = _effects - design * values;
        return (values, covariance, left * (_weights * left));
    }

    /// <summary>Changes one valve, or swaps two, for as long as that pays.</summary>
    private int[]? FindRewiring()
    {
        // Where a frame fits this well, no wiring can save its price.
        if (Misfit + FramePrice <= RewiringPrice)
            return null;

        double Cost(int[] wiring)
        {
            var (values, _, misfit) = Solve(Wired(wiring), jet => new(jet.X, jet.Y), jet => new(0, 0, jet.Z));
            return values.Minimum() < 0.2 ? double.MaxValue : misfit + RewiringPrice * wiring.Where((jet, valve) => jet != valve).Count();
        }

        int[] valves = [.. Enumerable.Range(0, _described.Length)];
        var (best, cost) = (valves, Cost(valves));
        for (var round = 0; round < valves.Length; round++)
        {
            int[] With(int valve, int jet, int other = Dead, int otherJet = Dead) => [.. best.Select((was, each) => each == valve ? jet : each == other ? otherJet : was)];
            var changes = valves.SelectMany(valve => valves.Append(Dead).Select(jet => With(valve, jet)).Concat(valves[..valve].Select(other => With(valve, best[other], other, best[valve]))));
            var (next, nextCost) = changes.Select(wiring => (wiring, Cost(wiring))).MinBy(each => each.Item2);
            if (nextCost >= cost)
                break;
            (best, cost) = (next, nextCost);
        }

        return !best.SequenceEqual(valves) && cost < Misfit + FramePrice ? best : null;
    }
}
