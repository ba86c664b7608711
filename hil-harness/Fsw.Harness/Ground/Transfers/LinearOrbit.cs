using Fsw.Harness.Model.Scenarios;
using MathNet.Numerics.Providers.LinearAlgebra;

namespace Fsw.Harness.Ground.Transfers;

/// <summary>
/// Eq. 7, linear in the offset, over even steps of constant thrust. A state is written as the start from which
/// the vehicle would have coasted to it: that "origin" stays as it is in a coast, and each step's thrust adds to it.
/// </summary>
internal sealed class LinearOrbit
{
    public const int Size = 6;

    private const double CoastStepRad = 0.02;

    // For each node, the states that six unit origins have coasted to.
    private readonly RelativeState[][] _coasts;
    private readonly Turning[] _turning;

    public LinearOrbit(OrbitWorld orbit, double startS, double stepS, int steps)
    {
        (StartS, StepS, Steps) = (startS, stepS, steps);
        _turning = [.. Enumerable.Range(0, 2 * steps + 1).Select(half => TurningAt(orbit, startS + half * stepS / 2))];
        Vec3[] axes = [new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)];
        _coasts = new RelativeState[steps + 1][];
        _coasts[0] = [.. axes.Select(axis => new RelativeState(axis, Vec3.Zero)), .. axes.Select(axis => new RelativeState(Vec3.Zero, axis))];
        Effects = new Vec3[steps][];
        for (var step = 0; step < steps; step++)
        {
            _coasts[step + 1] = [.. _coasts[step].Select(state => Advance(state, Vec3.Zero, step))];
            double[] pushed = [.. axes.SelectMany(axis => Parts(Advance(default, axis, step)))];
            ManagedLinearAlgebraProvider.Instance.LUSolve(axes.Length, [.. _coasts[step + 1].SelectMany(Parts)], Size, pushed);
            Effects[step] = [.. Enumerable.Range(0, Size).Select(part => new Vec3(pushed[part], pushed[Size + part], pushed[2 * Size + part]))];
        }
    }

    public double StartS { get; }

    public double StepS { get; }

    public int Steps { get; }

    /// <summary>For each step and each part of the origin, what a unit of acceleration on each axis adds.</summary>
    public Vec3[][] Effects { get; }

    public static double[] Parts(RelativeState state) =>
        [state.PositionM.X, state.PositionM.Y, state.PositionM.Z, state.VelocityMPerS.X, state.VelocityMPerS.Y, state.VelocityMPerS.Z];

    /// <summary>The way of a body without thrust, worked out as far as it is asked for.</summary>
    public static Func<double, RelativeState> Coast(OrbitWorld orbit, RelativeState from, double startS)
    {
        var (stepS, nodes) = (CoastStepRad / orbit.PerigeeRateRadPerS, new List<RelativeState> { from });
        return timeS =>
        {
            var steps = Math.Max(timeS - startS, 0) / stepS;
            while (nodes.Count < steps + 2)
            {
                var lastS = startS + (nodes.Count - 1) * stepS;
                nodes.Add(Advance(nodes[^1], Vec3.Zero, stepS, [TurningAt(orbit, lastS), TurningAt(orbit, lastS + stepS / 2), TurningAt(orbit, lastS + stepS)]));
            }

            return nodes[(int)steps].Towards(nodes[(int)steps + 1], stepS, steps % 1);
        };
    }

    public static Vec3 FreeMPerS2(OrbitWorld orbit, double timeS, RelativeState state) => FreeMPerS2(TurningAt(orbit, timeS), state.PositionM, state.VelocityMPerS);

    public RelativeState StateAt(int node, double[] origin)
    {
        var (positionM, velocityMPerS) = (Vec3.Zero, Vec3.Zero);
        for (var part = 0; part < Size; part++)
            (positionM, velocityMPerS) = (positionM + _coasts[node][part].PositionM * origin[part], velocityMPerS + _coasts[node][part].VelocityMPerS * origin[part]);
        return new(positionM, velocityMPerS);
    }

    /// <summary>A weighted sum of a node's position and velocity, as weights of its origin.</summary>
    public double[] Row(int node, Vec3 ofPosition, Vec3 ofVelocity) =>
        Array.ConvertAll(_coasts[node], coast => ofPosition.Dot(coast.PositionM) + ofVelocity.Dot(coast.VelocityMPerS));

    public Vec3 FreeMPerS2(int node, RelativeState state) => FreeMPerS2(_turning[2 * node], state.PositionM, state.VelocityMPerS);

    private static Vec3 FreeMPerS2(Turning turning, Vec3 at, Vec3 velocity)
    {
        var (rate, speeding, tide) = turning;
        return new(
            2 * rate * velocity.Y + speeding * at.Y + (rate * rate + 2 * tide) * at.X,
            -2 * rate * velocity.X - speeding * at.X + (rate * rate - tide) * at.Y,
            -tide * at.Z);
    }

    private RelativeState Advance(RelativeState from, Vec3 thrustMPerS2, int step) => Advance(from, thrustMPerS2, StepS, _turning.AsSpan(2 * step, 3));

    /// <summary>One step of fourth-order Runge-Kutta.</summary>
    /// <param name="turning">At its start, middle and end.</param>
    private static RelativeState Advance(RelativeState from, Vec3 thrustMPerS2, double h, ReadOnlySpan<Turning> turning)
    {
        var (at, v1) = from;
        var a1 = thrustMPerS2 + FreeMPerS2(turning[0], at, v1);
        var v2 = v1 + h / 2 * a1;
        var a2 = thrustMPerS2 + FreeMPerS2(turning[1], at + h / 2 * v1, v2);
        var v3 = v1 + h / 2 * a2;
        var a3 = thrustMPerS2 + FreeMPerS2(turning[1], at + h / 2 * v2, v3);
        var v4 = v1 + h * a3;
        var a4 = thrustMPerS2 + FreeMPerS2(turning[2], at + h * v3, v4);
        return new(at + h / 6 * (v1 + 2 * (v2 + v3) + v4), v1 + h / 6 * (a1 + 2 * (a2 + a3) + a4));
    }

    private static Turning TurningAt(OrbitWorld orbit, double timeS)
    {
        var (meanMotion, e) = (orbit.MeanMotionRadPerS, orbit.Eccentricity);
        var meanRad = Math.IEEERemainder(orbit.MeanAnomalyRad + meanMotion * timeS, Math.Tau);
        var eccentricRad = Math.CopySign(Math.PI, meanRad);
        for (var i = 0; i < 12; i++)
            eccentricRad -= (eccentricRad - e * Math.Sin(eccentricRad) - meanRad) / (1 - e * Math.Cos(eccentricRad));
        var (nearness, flatness) = (1 / (1 - e * Math.Cos(eccentricRad)), Math.Sqrt(1 - e * e));
        var tide = meanMotion * meanMotion * nearness * nearness * nearness;
        return new(meanMotion * flatness * nearness * nearness, -2 * e * flatness * Math.Sin(eccentricRad) * nearness * tide, tide);
    }

    /// <param name="TidePerS2">μ/R³.</param>
    private readonly record struct Turning(double RateRadPerS, double SpeedingRadPerS2, double TidePerS2);
}
