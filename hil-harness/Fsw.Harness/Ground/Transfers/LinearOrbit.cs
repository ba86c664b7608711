using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Ground.Transfers;

/// <summary>
/// Eq. 7, linear in the offset, over even steps of constant thrust. A state is written as the start from which
/// the vehicle would have coasted to it: that "origin" stays as it is in a coast, and each step's thrust adds to it.
/// </summary>
internal sealed class LinearOrbit
{
    public const int Size = 6;

    private readonly OrbitWorld _orbit;

    // For each node, the states that six unit origins have coasted to.
    private readonly RelativeState[][] _coasts;
    private readonly Turning[] _turning;

    public LinearOrbit(OrbitWorld orbit, double startS, double stepS, int steps)
    {
        (_orbit, StartS, StepS, Steps) = (orbit, startS, stepS, steps);
        _turning = [.. Enumerable.Range(0, 2 * steps + 1).Select(half => TurningAt(startS + half * stepS / 2))];
        Vec3[] axes = [new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)];
        _coasts = new RelativeState[steps + 1][];
        _coasts[0] = [.. axes.Select(axis => new RelativeState(axis, Vec3.Zero)), .. axes.Select(axis => new RelativeState(Vec3.Zero, axis))];
        Effects = new Vec3[steps][];
        for (var step = 0; step < steps; step++)
        {
            _coasts[step + 1] = [.. _coasts[step].Select(state => Advance(state, Vec3.Zero, step))];
            double[][] columns = [.. _coasts[step + 1].Select(Parts)];
            double[][] pushed = [.. axes.Select(axis => Elimination.Solve((row, column) => columns[column][row], Parts(Advance(default, axis, step))))];
            Effects[step] = [.. Enumerable.Range(0, Size).Select(part => new Vec3(pushed[0][part], pushed[1][part], pushed[2][part]))];
        }
    }

    public double StartS { get; }

    public double StepS { get; }

    public int Steps { get; }

    /// <summary>For each step and each part of the origin, what a unit of acceleration on each axis adds.</summary>
    public Vec3[][] Effects { get; }

    public static double[] Parts(RelativeState state) =>
        [state.PositionM.X, state.PositionM.Y, state.PositionM.Z, state.VelocityMPerS.X, state.VelocityMPerS.Y, state.VelocityMPerS.Z];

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

    /// <summary>One step of fourth-order Runge-Kutta.</summary>
    private RelativeState Advance(RelativeState from, Vec3 thrustMPerS2, int step)
    {
        var ((at, v1), h) = (from, StepS);
        var a1 = thrustMPerS2 + FreeMPerS2(_turning[2 * step], at, v1);
        var v2 = v1 + h / 2 * a1;
        var a2 = thrustMPerS2 + FreeMPerS2(_turning[2 * step + 1], at + h / 2 * v1, v2);
        var v3 = v1 + h / 2 * a2;
        var a3 = thrustMPerS2 + FreeMPerS2(_turning[2 * step + 1], at + h / 2 * v2, v3);
        var v4 = v1 + h * a3;
        var a4 = thrustMPerS2 + FreeMPerS2(_turning[2 * step + 2], at + h * v3, v4);
        return new(at + h / 6 * (v1 + 2 * (v2 + v3) + v4), v1 + h / 6 * (a1 + 2 * (a2 + a3) + a4));
    }

    private Turning TurningAt(double timeS)
    {
        var (meanMotion, e) = (_orbit.MeanMotionRadPerS, _orbit.Eccentricity);
        var meanRad = Math.IEEERemainder(_orbit.MeanAnomalyRad + meanMotion * timeS, Math.Tau);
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
