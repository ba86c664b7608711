using Fsw.Harness.Plant;

namespace Fsw.Harness.Laws.Halo.Dynamics;

/// <summary>The free acceleration of a craft relative to the virtual one, at one moment (eq. 4 less eq. 3). In kilometres and days.</summary>
internal readonly struct RelativeField
{
    public const double TurnRadPerDay = 1 / ThreeBody.DaysPerUnit;

    private const double Km3PerDay2 = ThreeBody.KmPerUnit * ThreeBody.KmPerUnit * ThreeBody.KmPerUnit * TurnRadPerDay * TurnRadPerDay;

    private readonly Primary _sun, _earth;

    /// <param name="days">Since the orbit's time zero.</param>
    public RelativeField(HaloOrbit orbit, double days)
    {
        var (system, position) = (orbit.System, orbit.At(days * TurnRadPerDay).Position);
        _sun = new((1 - system.MassRatio) * Km3PerDay2, (position - system.Sun) * ThreeBody.KmPerUnit);
        _earth = new(system.MassRatio * Km3PerDay2, (position - system.Earth) * ThreeBody.KmPerUnit);
    }

    public Vec3 Acceleration(Motion state) => ThreeBody.Apparent(state, TurnRadPerDay) + _sun.Tide(state.Position) + _earth.Tide(state.Position);

    /// <summary>How the acceleration changes with a small move from a place. As a matrix it is symmetric.</summary>
    public Vec3 Gradient(Vec3 at, Vec3 move) => ThreeBody.Apparent(new(move, Vec3.Zero), TurnRadPerDay) + _sun.Gradient(at, move) + _earth.Gradient(at, move);

    /// <summary>How <see cref="Gradient"/> of <paramref name="weight"/> changes with a small move.</summary>
    public Vec3 Curvature(Vec3 at, Vec3 weight, Vec3 move) => _sun.Curvature(at, weight, move) + _earth.Curvature(at, weight, move);

    /// <param name="ChiefKm">From it to the virtual craft.</param>
    private readonly record struct Primary(double MuKm3PerDay2, Vec3 ChiefKm)
    {
        public Vec3 Tide(Vec3 at) => new Gravity(MuKm3PerDay2, withJ2: false).CentralDifference(ChiefKm, at);

        public Vec3 Gradient(Vec3 at, Vec3 move)
        {
            var (outward, rangeKm) = ((ChiefKm + at).Direction, (ChiefKm + at).Length);
            return MuKm3PerDay2 / (rangeKm * rangeKm * rangeKm) * (3 * outward.Dot(move) * outward - move);
        }

        public Vec3 Curvature(Vec3 at, Vec3 weight, Vec3 move)
        {
            var (outward, rangeKm2) = ((ChiefKm + at).Direction, (ChiefKm + at).Dot(ChiefKm + at));
            var (weightOut, moveOut) = (weight.Dot(outward), move.Dot(outward));
            return 3 * MuKm3PerDay2 / (rangeKm2 * rangeKm2) * (moveOut * weight + weightOut * move + (weight.Dot(move) - 5 * weightOut * moveOut) * outward);
        }
    }
}
