using Fsw.Core.Setup;

namespace Fsw.Harness.Ground;

/// <summary>A point that leads a vehicle along a path, and waits when the vehicle falls behind.</summary>
internal sealed class Detour(Vec3[] path, Configuration configuration, long startUs)
{
    private const double ShareOfCruise = 0.7;
    private const double ShareOfThrust = 0.25;
    private const double LeashS = 3;

    private readonly double _cruiseMPerS = ShareOfCruise * configuration.Gains.MaxSpeedMPerS;
    private readonly double _accelerationMPerS2 = ShareOfThrust * configuration.MaxAccelerationMPerS2;
    private double _speedMPerS;
    private int _next = 1;

    public Whereabouts Lead { get; private set; } = new(startUs, path[0], Vec3.Zero);

    /// <summary>Along the path, from the leading point.</summary>
    public double RemainingM { get; private set; } = path.Zip(path.Skip(1), (from, to) => (to - from).Length).Sum();

    public bool HasEnded => _next >= path.Length;

    /// <summary>The leading point, and the corners that it has yet to pass.</summary>
    public IEnumerable<Vec3> AheadM => path.Skip(_next).Prepend(Lead.PositionM);

    /// <summary>The vehicle that this one is getting out of the way of.</summary>
    public int? YieldsTo { get; init; }

    public void Advance(long nowUs, Vec3 vehicleM)
    {
        var elapsedS = (nowUs - Lead.TimeUs) / 1e6;
        var slack = Math.Clamp(2 - 2 * (Lead.PositionM - vehicleM).Length / (LeashS * _cruiseMPerS), 0, 1);
        var stoppableMPerS = Math.Sqrt(2 * _accelerationMPerS2 * RemainingM) + _accelerationMPerS2 * elapsedS;
        _speedMPerS = Math.Min(Math.Min(slack * _cruiseMPerS, stoppableMPerS), _speedMPerS + _accelerationMPerS2 * elapsedS);

        var (positionM, stepM) = (Lead.PositionM, _speedMPerS * elapsedS);
        RemainingM = Math.Max(RemainingM - stepM, 0);
        for (; !HasEnded && (path[_next] - positionM).Length <= stepM; _next++)
            (stepM, positionM) = (stepM - (path[_next] - positionM).Length, path[_next]);
        var direction = HasEnded ? Vec3.Zero : (path[_next] - positionM).Direction;
        Lead = new(nowUs, positionM + direction * stepM, direction * _speedMPerS);
    }
}
