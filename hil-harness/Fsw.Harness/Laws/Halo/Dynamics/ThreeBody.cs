using Fsw.Harness.Plant;
using MathNet.Numerics.RootFinding;

namespace Fsw.Harness.Laws.Halo.Dynamics;

/// <summary>
/// The circular restricted three-body problem (Peng and Jiang, eq. 1). The frame turns with the Earth about the barycentre:
/// x from the Sun to the Earth, z to ecliptic north. Their distance and their turn rate are the units.
/// </summary>
/// <param name="MassRatio">μ: the Earth's share of the mass.</param>
internal sealed record ThreeBody(double MassRatio)
{
    /// <summary>The Earth alone, without the Moon.</summary>
    public const double SunEarthMassRatio = 3.003480593992993e-6;

    /// <summary>The astronomical unit, and a sidereal year over 2π.</summary>
    public const double KmPerUnit = 149_597_870.7, DaysPerUnit = 365.256363 / Math.Tau;

    public Vec3 Sun => new(-MassRatio, 0);

    public Vec3 Earth => new(1 - MassRatio, 0);

    /// <summary>γ: how far L2 lies beyond the Earth.</summary>
    public double L2Distance => Brent.FindRoot(gamma => Acceleration(new(Earth + new Vec3(gamma, 0), Vec3.Zero)).X, 1e-3, 0.1, accuracy: 1e-15);

    /// <summary>The centrifugal and Coriolis accelerations.</summary>
    public static Vec3 Apparent(Motion state, double turnRate) =>
        turnRate * new Vec3(turnRate * state.Position.X + 2 * state.Velocity.Y, turnRate * state.Position.Y - 2 * state.Velocity.X);

    public Vec3 Acceleration(Motion state) => Apparent(state, 1)
        + new Gravity(1 - MassRatio, withJ2: false).Central(state.Position - Sun) + new Gravity(MassRatio, withJ2: false).Central(state.Position - Earth);

    public double JacobiConstant(Motion state)
    {
        var (at, velocity) = state;
        return at.X * at.X + at.Y * at.Y + 2 * (1 - MassRatio) / (at - Sun).Length + 2 * MassRatio / (at - Earth).Length - velocity.Dot(velocity);
    }
}
