using Fsw.Core.Formation.Consensus;

namespace Fsw.Harness.Laws.Consensus;

/// <summary>
/// The true formation-flying sensor (eq. 3 to 7). A craft is a cube with an antenna on each corner, which
/// sees the half of the sky that the corner points to. Noises are one standard deviation.
/// </summary>
/// <param name="AttitudeNoiseRad">How far the cube is turned from the orbit's axes, anew at each epoch and unknown to the flight code.</param>
/// <param name="ClockErrorM">Of each craft's clock, as a distance. It is drawn once.</param>
internal sealed record FormationSensor(double SideM, double ReachM, double RangeNoiseM, double PhaseNoiseM, double AttitudeNoiseRad, double ClockErrorM)
{
    // One of each opposite pair: three of receivers, and the transmitters.
    private static readonly Vec3[] Corners = [new(-1, 1, 1), new(1, -1, 1), new(1, 1, -1), new(1, 1, 1)];

    public double NearestM => 3 * SideM;

    public bool Reaches(double rangeM) => rangeM >= NearestM && rangeM <= ReachM;

    /// <summary>The words of a sighting; null out of reach.</summary>
    /// <param name="apartM">This craft's position less the other's.</param>
    /// <param name="clockM">Its clock's error less the other's.</param>
    public int[]? Measure(Vec3 apartM, double clockM, SeededRandom random)
    {
        if (!Reaches(apartM.Length))
            return null;

        var (here, hereBits) = Facing(apartM, -apartM, random);
        var (there, thereBits) = Facing(Vec3.Zero, apartM, random);
        int Range(Vec3 receiver, Vec3 transmitter, double biasM) =>
            (int)Math.Round(((receiver - transmitter).Length + biasM + RangeNoiseM * random.Normal()) * ConsensusLayout.PerMetre);
        int Phase(Vec3 first, Vec3 second, Vec3 transmitter)
        {
            var (path, sight) = (first - transmitter, (second - transmitter).Direction);
            var deltaM = path.Length * (1 - path.Direction.Dot(sight));
            return (int)Math.Round(((first - second).Dot(sight) + deltaM + PhaseNoiseM * random.Normal()) * ConsensusLayout.PerPhaseMetre);
        }

        return
        [
            hereBits | thereBits << Corners.Length,
            .. here[..3].Select(receiver => Range(receiver, there[3], clockM)),
            .. there[..3].Select(receiver => Range(receiver, here[3], -clockM)),
            Phase(here[0], here[1], there[3]), Phase(here[0], here[2], there[3]), Phase(there[0], there[1], here[3]), Phase(there[0], there[2], here[3]),
        ];
    }

    /// <summary>The four antennas that see a direction, and a bit for each that is the one listed in <see cref="Corners"/>.</summary>
    private (Vec3[] AntennasM, int Bits) Facing(Vec3 centreM, Vec3 direction, SeededRandom random)
    {
        var turnRad = AttitudeNoiseRad * new Vec3(random.Normal(), random.Normal(), random.Normal());
        var (antennasM, bits) = (new Vec3[Corners.Length], 0);
        foreach (var (pair, corner) in Corners.Index())
        {
            var armM = (corner + turnRad.Cross(corner) + turnRad.Cross(turnRad.Cross(corner)) / 2) * (SideM / 2);
            var sees = armM.Dot(direction) >= 0;
            antennasM[pair] = sees ? centreM + armM : centreM - armM;
            bits |= (sees ? 1 : 0) << pair;
        }

        return (antennasM, bits);
    }
}
