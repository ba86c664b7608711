using Fsw.Core.Setup;

namespace Fsw.Harness.Ground;

/// <summary>The room that the safety filter keeps for errors of estimate and control. docs/safety.md gives the reasons.</summary>
internal static class MarginDerivation
{
    private const double FloorM = 0.004;
    private const double NoiseDeviations = 4;
    private const double UnknownThrustShare = 0.3;
    private const double ShareOfZone = 0.01;

    // Beside a goal the margin shrinks, so that the goal can be reached, but only so far.
    private const double ShareOfGoalClearance = 0.7;
    private const double LeastShare = 0.3;

    // A slow loop's margin can be wider than the vehicle, and a few of those would fill the table.
    private const double MostShareOfZone = 0.25;

    /// <param name="goalClearanceM">How near the body or edge a goal lies.</param>
    public static double MarginM(Configuration configuration, double keepOutM, double goalClearanceM)
    {
        var errorM = ErrorM(configuration);
        return Math.Min(Math.Clamp(ShareOfGoalClearance * goalClearanceM, LeastShare * errorM, errorM + ShareOfZone * keepOutM), Core.Limits.PositionM);
    }

    /// <summary>Cuts the margins that would shut a passage, lets every cut grow back with the closing speed, and a cut for a goal also away from it.</summary>
    public static void FollowSpeed(Configuration configuration)
    {
        var table = configuration.Table;
        var obstacles = Terrain.FixedObstacles(configuration).ToArray();
        var leastM = Math.Max(LeastShare * ErrorM(configuration), WanderM(configuration) / ShareOfGoalClearance);
        var edgeRoomM = double.PositiveInfinity;

        // Half of the narrowest passage that can be flown at all.
        double RoomM(IEnumerable<double> widthsM) => widthsM.Where(widthM => widthM > 2 * leastM).Append(double.PositiveInfinity).Min() / 2;

        (float, float, float) Split(double marginM, double keepOutM, double roomM)
        {
            var onTheWayM = (float)MarginM(configuration, keepOutM, roomM);
            var restM = Math.Min((float)marginM, onTheWayM);
            return (restM, Math.Max((float)MarginM(configuration, keepOutM, double.PositiveInfinity) - restM, 0), onTheWayM - restM);
        }

        foreach (var body in configuration.Bodies)
        {
            var (centreM, roomM) = (body.PositionM.ToVec3(), double.PositiveInfinity);
            if (table is not null && body.IsVehicle)
            {
                roomM = MostShareOfZone * body.KeepOutM / ShareOfGoalClearance;
            }
            else if (table is not null && obstacles.Any(each => each.Body == body))
            {
                var toEdgeM = RoomM([table.ReachXM - Math.Abs(centreM.X) - body.KeepOutM, table.ReachYM - Math.Abs(centreM.Y) - body.KeepOutM]);
                edgeRoomM = Math.Min(edgeRoomM, toEdgeM);
                roomM = Math.Min(toEdgeM, RoomM(obstacles.Select(other => (other.CentreM - centreM).Length - other.Body.KeepOutM - body.KeepOutM)));
            }

            (body.MarginM, body.SpeedMarginM, body.AwayMarginM) = Split(body.MarginM, body.KeepOutM, roomM);
        }

        if (table is not null)
            (table.EdgeMarginM, table.EdgeSpeedMarginM, table.EdgeAwayMarginM) = Split(table.EdgeMarginM, 0, edgeRoomM);
    }

    /// <summary>Widens a vehicle's margin from a neighbour to the one that the neighbour keeps. With a narrower one it could herd that neighbour into something.</summary>
    public static void Match(BodySettings own, BodySettings theirs) => own.SpeedMarginM = Math.Max(own.SpeedMarginM, theirs.MarginM + theirs.SpeedMarginM - own.MarginM);

    /// <summary>How far noise and the shortest pulses move a vehicle that creeps. Valves that open for a whole period make it wander by millimetres.</summary>
    private static double WanderM(Configuration configuration) => FloorM + NoiseDeviations * configuration.PositionNoiseM
        + 2 * configuration.MaxAccelerationMPerS2 * (configuration.Table?.MinPulseUs ?? 0) / 1e6 / configuration.BarrierPerS;

    private static double ErrorM(Configuration configuration) => FloorM + NoiseDeviations * configuration.PositionNoiseM
        + UnknownThrustShare * configuration.MaxAccelerationMPerS2 / Math.Pow(configuration.BarrierPerS, 2);
}
