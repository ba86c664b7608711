using Fsw.Core.Link;

namespace Fsw.Harness.Ground.Transfers;

/// <summary>Forecasts the bodies in orbit that will not give way: moving obstacles, and neighbours that drift.</summary>
internal sealed class ThreatWatch(TransferPolicy policy, IReadOnlyList<VehicleLink> links)
{
    // A vehicle drifts if it asks for all its thrust, and its observer finds this much of that missing.
    private const double MissingShare = 0.8;
    private const double SweptShare = 0.5;

    // A dodge is planned this many of its own durations ahead, with this share of the thrust.
    private const double DodgesAhead = 6, DodgeShare = 0.3;
    private const int Samples = 40;

    // For up to this much of an orbit, a coast is near enough to a parabola.
    private const double LongestBendRad = 0.6;

    // A body that comes within this many keep-out radii is a threat.
    private const double Nearness = 1.02;

    private readonly bool _hasMovingObstacles = policy.Scenario.Obstacles.Any(obstacle => obstacle.VelocityMPerS != Vec3.Zero);

    /// <summary>It is disarmed or silent, or its thrust does not move it.</summary>
    public bool IsAdrift(int vehicle, long nowUs)
    {
        var (link, telemetry) = (links[vehicle], links[vehicle].Telemetry);
        if (!link.IsSteeredAt(nowUs))
            return true;
        var commandMPerS2 = telemetry.CommandMPerS2.ToVec3();
        return (telemetry.Status & Status.Saturated) != 0 && -telemetry.DisturbanceMPerS2.ToVec3().Dot(commandMPerS2) > MissingShare * commandMPerS2.Dot(commandMPerS2);
    }

    /// <summary>The law has run out of thrust, and the orbit is taking much of it.</summary>
    public bool IsSwept(int vehicle, Whereabouts own) => (links[vehicle].Telemetry.Status & Status.Saturated) != 0
        && LinearOrbit.FreeMPerS2(policy.Orbit, links[vehicle].MissionS(own.TimeUs), new(own.PositionM, own.VelocityMPerS)).Length > SweptShare * links[vehicle].Plan.Configuration.MaxAccelerationMPerS2;

    /// <summary>The time that a vehicle needs to get out of the widest lane.</summary>
    public double DodgeS(int vehicle)
    {
        var configuration = links[vehicle].Plan.Configuration;
        var widestM = configuration.Bodies.Where(body => body.IsVehicle || body.VelocityMPerS.ToVec3() != Vec3.Zero).Select(body => body.KeepOutM + body.MarginM).DefaultIfEmpty().Max();
        return Math.Max(2 * Math.Sqrt(widestM / (DodgeShare * configuration.MaxAccelerationMPerS2)), 10 / configuration.BarrierPerS);
    }

    /// <summary>Where a drifter will be, on another vehicle's mission clock. Null if it does not drift, or is not seen.</summary>
    public Func<double, RelativeState>? DriftOf(int other, int vehicle, long nowUs)
    {
        if (!IsAdrift(other, nowUs) || links[other].WhereaboutsAt(nowUs) is not { } now)
            return null;
        var coast = new Lazy<Func<double, RelativeState>>(() => LinearOrbit.Coast(policy.Orbit, new(now.PositionM, now.VelocityMPerS), links[vehicle].MissionS(nowUs)));
        return timeS => coast.Value(timeS);
    }

    /// <summary>
    /// What to tell a vehicle of a neighbour. The board forecasts along straight lines, but the orbit bends a drifter's way.
    /// So a drifter's velocity is turned towards where it will pass the vehicle.
    /// </summary>
    public Whereabouts AsSeenBy(int vehicle, int neighbour, Whereabouts now)
    {
        if (!IsAdrift(neighbour, now.TimeUs) || links[vehicle].WhereaboutsAt(now.TimeUs) is not { } own)
            return now;
        var (offsetM, relativeMPerS) = (own.PositionM - now.PositionM, now.VelocityMPerS - own.VelocityMPerS);
        var passS = offsetM.Dot(relativeMPerS) / relativeMPerS.Dot(relativeMPerS);
        if (!(passS > 0 && passS * policy.Orbit.PerigeeRateRadPerS < LongestBendRad))
            return now;
        var (freeMPerS2, along) = (LinearOrbit.FreeMPerS2(policy.Orbit, links[neighbour].MissionS(now.TimeUs), new(now.PositionM, now.VelocityMPerS)), offsetM.Direction);
        return now with { VelocityMPerS = now.VelocityMPerS + passS / 2 * (freeMPerS2 - along * along.Dot(freeMPerS2)) };
    }

    /// <summary>When the last body that will soon come too near a vehicle's way has passed, and there has been time to come back. Null if none will.</summary>
    public double? ThreatenedUntilS(int vehicle, long nowUs, Func<double, Vec3> wayM)
    {
        if (!_hasMovingObstacles && !Enumerable.Range(0, links.Count).Any(other => other != vehicle && IsAdrift(other, nowUs)))
            return null;
        var (nowS, dodgeS) = (links[vehicle].MissionS(nowUs), DodgeS(vehicle));
        var spanS = Math.Min(DodgesAhead * dodgeS, policy.Scenario.DurationS - nowS);
        return policy.Bodies(vehicle, other => DriftOf(other, vehicle, nowUs))
            .Where(body => body.At(nowS).VelocityMPerS != Vec3.Zero)
            .Max(body => LastMeetingS(body, wayM, nowS, spanS)) + 2 * dodgeS;
    }

    /// <summary>The last time within a span at which a way is in a body's zone.</summary>
    public static double? LastMeetingS(PassedBody body, Func<double, Vec3> wayM, double fromS, double spanS, int samples = Samples)
    {
        var (lastM, metS) = (wayM(fromS) - body.At(fromS).PositionM, (double?)null);
        for (var sample = 1; sample <= samples; sample++)
        {
            var timeS = fromS + spanS * sample / samples;
            var offsetM = wayM(timeS) - body.At(timeS).PositionM;
            metS = new Segment(lastM, offsetM).DistanceTo(Vec3.Zero) < Nearness * body.Settings.KeepOutM + body.Settings.MarginM ? timeS : metS;
            lastM = offsetM;
        }

        return metS;
    }
}
