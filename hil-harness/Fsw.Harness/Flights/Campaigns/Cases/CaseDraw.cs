using Fsw.Harness.Flights.Campaigns.Hazards;
using Fsw.Harness.Flights.Campaigns.Truth;
using Fsw.Harness.Ground;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Campaigns.Cases;

/// <param name="Models">Empty if the vehicles keep their own.</param>
/// <param name="Braking">The share of the true braking authority that the starts need. Null if they are the scenario's own.</param>
/// <param name="TooWeak">How many fleets were drawn first, and set aside for want of thrust.</param>
internal sealed record DrawnCase(Scenario Scenario, IReadOnlyList<NamedModel> Models, double? Braking, IReadOnlyList<Start> Starts, int TooWeak)
{
    public IReadOnlyList<HazardKind> Hazards { get; init; } = [];

    /// <summary>How many draws of its hazards came first, and failed a physical test.</summary>
    public int LeftOut { get; init; }
}

/// <summary>Draws a case that can be flown, from a scenario's seed and an index alone. docs/campaigns.md states the rules.</summary>
internal static class CaseDraw
{
    private const int Tries = 200, TriesWithHazards = 5000;
    private const string NoPath = "no path leads to a goal. Move it, or change position_m or room_m";

    /// <exception cref="InputException">The dispersions leave no case that can be flown.</exception>
    public static DrawnCase Of(Scenario scenario, int index)
    {
        var seeds = new SeededRandom(scenario.Seed, index);
        SeededRandom Stream() => new(seeds.Below(int.MaxValue), index);
        var (hardware, geometry, motion) = (Stream(), Stream(), Stream());
        var seeded = scenario with { Name = $"{scenario.Name}, case {index}", Seed = seeds.Below(int.MaxValue) };

        // Last, so that a campaign with marker errors has the same cases otherwise.
        var (markers, trouble, spread) = (Stream(), Stream(), scenario.Dispersions);
        if (spread is not { MarkerOffsetM: 0, MarkerTurnRad: 0 })
            seeded = new MarkerHazard(markers, spread.MarkerOffsetM, spread.MarkerTurnRad).Place(seeded);

        // A draw that is left out keeps its kinds, so that the hard kinds are flown as often as the easy ones.
        var kinds = HazardKinds.Draw(scenario, trouble);

        // A quarter of the cases need all that is allowed.
        var braking = scenario.Dispersions.Braking * Math.Min(1, Math.Round(motion.Uniform(0.05, 1 + 0.95 / 3), 3));
        var (drawn, models) = new HardwareDraw(seeded, hardware).Draw();
        var (objection, tooWeak, leftOut) = ("", 0, 0);
        for (var attempt = 0; attempt - leftOut < Tries && attempt < TriesWithHazards; attempt++)
        {
            if ((spread.KeepsMission ? new MissionDraw(drawn, geometry).Draw() : KeepsGeometry(drawn) ? drawn : new GeometryDraw(drawn, geometry).Draw()) is not { } laidOut)
            {
                objection = spread.KeepsMission ? "a start or goal has no room. Lower position_m or obstacle_radius, or choose smaller models" : "a start or goal has no room. Lower room_m or raise position_m";
                continue;
            }

            Hazard[] hazards = [.. kinds.Select(kind => kind.Begin(trouble))];
            if (hazards.Aggregate((Scenario?)laidOut, (each, hazard) => each is null ? null : hazard.Place(each)) is not { } placed)
            {
                LeaveOut();
                continue;
            }

            TrueAuthority[] authorities = [.. placed.Vehicles.Select(vehicle => TrueAuthority.Of(placed, vehicle))];
            double[] weakest = [.. placed.Vehicles.Zip(authorities, (vehicle, authority) =>
                vehicle.Waypoints.Select(goal => goal.PositionM).Append(vehicle.StartM).Min(authority.WeakestMPerS2))];
            if (placed.Vehicles.Where((vehicle, i) => TrueAuthority.IsTooWeak(vehicle, weakest[i])).FirstOrDefault() is { } feeble)
            {
                objection = $"'{feeble.Name}' has too little thrust to hold its place and move. Narrow the dispersions";
                tooWeak++;
                (drawn, models) = new HardwareDraw(seeded, hardware).Draw();
                continue;
            }

            var drawsStarts = braking > 0 && scenario.Formation is null;
            var starts = drawsStarts ? StartDraw.Of(placed, authorities, braking, motion, hazards.Max(hazard => hazard.Resting)) : OwnStarts(placed, weakest);

            // A formation's law, and not a path to a goal, decides how long it needs.
            if (starts is null || (scenario.Formation is null ? NeededS(placed, starts, weakest) : 0) is not { } neededS)
            {
                objection = starts is null ? "a vehicle is hit before it can move. Raise room_m" : NoPath;
                continue;
            }

            if (hazards.Aggregate((Scenario?)placed, (each, hazard) => each is null ? null : hazard.Complete(each, starts)) is not { } troubled)
            {
                LeaveOut();
                continue;
            }

            var finished = scenario.Formation is null ? Finished(troubled, starts, neededS + (kinds is [] ? 0 : troubled.LastEventS)) : troubled;
            if (kinds is not [] && !IsInRange(finished))
            {
                LeaveOut();
                continue;
            }

            if (scenario.Formation is not null || EndsClear(finished))
                return new(finished, models, drawsStarts ? Math.Round(braking, 6) : null, starts, tooWeak) { Hazards = kinds, LeftOut = leftOut };
            objection = NoPath;
        }

        throw new InputException($"{scenario.Name}: none of {Math.Max(Tries, leftOut)} draws of case {index} can be flown: {objection} in [campaign].");

        // Some fleets can never have some hazard, as a weak vehicle cannot cancel a stuck jet.
        void LeaveOut()
        {
            objection = $"no vehicle could survive {string.Join(" with ", kinds.Select(kind => kind.Name))} here. Turn off hazards";
            if (++leftOut % 50 == 0)
                (drawn, models) = new HardwareDraw(seeded, hardware).Draw();
            if (leftOut % 1000 == 0)
                kinds = HazardKinds.Draw(scenario, trouble);
        }
    }

    /// <summary>A scenario file can hold it.</summary>
    private static bool IsInRange(Scenario scenario) => scenario.DurationS <= ScenarioLimits.DurationS && scenario.Obstacles
        .SelectMany(obstacle => new[] { obstacle.PositionM, obstacle.PositionAt(scenario.DurationS) }).Concat(scenario.Vehicles.Select(vehicle => vehicle.StartM))
        .All(placeM => placeM.Within(ScenarioLimits.PositionM) == placeM);

    private static bool KeepsGeometry(Scenario scenario) => scenario.Dispersions is { PositionM: 0, ObstacleRadius: 0, SwapGoals: false };

    private static Start[] OwnStarts(Scenario scenario, double[] weakestMPerS2) =>
        [.. scenario.Vehicles.Select((vehicle, i) => new Start(vehicle.StartVelocityMPerS, null, vehicle.StartM, 2 * vehicle.StartVelocityMPerS.Length / weakestMPerS2[i]))];

    /// <summary>Ample time for the slowest vehicle; null if one has no path.</summary>
    private static double? NeededS(Scenario scenario, Start[] starts, double[] weakestMPerS2)
    {
        if (scenario.Dispersions.KeepsMission)
            return MissionTime.NeededS(scenario, starts, weakestMPerS2);
        var neededS = 0.0;
        foreach (var (index, vehicle) in scenario.Vehicles.Index())
        {
            var (fromM, arrivalS) = (starts[index].StopM, starts[index].StopS);
            foreach (var goal in vehicle.Waypoints)
            {
                if (PathLengthM(scenario, vehicle, fromM, goal) is not { } lengthM)
                    return null;

                arrivalS = Math.Max(arrivalS, goal.TimeS) + MissionTime.TravelS(lengthM, weakestMPerS2[index]);
                fromM = goal.PositionM;
            }

            neededS = Math.Max(neededS, arrivalS);
        }

        return Math.Ceiling(neededS + 2 * MissionTime.SettlingS(scenario));
    }

    /// <summary>Past the fixed obstacles, and past the other vehicles at their goals, so that they may arrive in any order.</summary>
    private static double? PathLengthM(Scenario scenario, Vehicle vehicle, Vec3 fromM, Waypoint goal)
    {
        var widthM = vehicle.Craft.RadiusM + (KeepsGeometry(scenario) ? 0 : scenario.Dispersions.RoomM);
        Zone[] zones =
        [
            .. TrueEscape.FixedZones(scenario, widthM),
            .. scenario.Vehicles.Where(other => !ReferenceEquals(other, vehicle)).Select(other => new Zone(other.GoalAt(goal.TimeS).PositionM, other.Craft.RadiusM + widthM)),
        ];

        // A close goal has less than the room.
        if (zones.Any(zone => (goal.PositionM - zone.CentreM).Length < zone.RadiusM - widthM + vehicle.Craft.RadiusM))
            return null;

        var path = Roadmap.Path(fromM, goal.PositionM, zones, TrueEscape.ReachM(scenario, widthM));
        return path?.Zip(path.Skip(1), (from, to) => (to - from).Length).Sum();
    }

    /// <summary>No moving obstacle stands on a goal when the time runs out.</summary>
    private static bool EndsClear(Scenario scenario) => scenario.Vehicles.All(vehicle => scenario.Obstacles.All(obstacle =>
        (vehicle.Waypoints[^1].PositionM - obstacle.PositionAt(scenario.DurationS)).Length >= vehicle.Craft.RadiusM + obstacle.RadiusM));

    private static Scenario Finished(Scenario scenario, Start[] starts, double neededS) => scenario with
    {
        Vehicles = [.. scenario.Vehicles.Zip(starts, (vehicle, start) => vehicle with { StartVelocityMPerS = start.VelocityMPerS })],
        DurationS = Math.Max(scenario.DurationS, neededS),
        EndAfterHoldS = scenario.EndAfterHoldS ?? (scenario.World is TableWorld ? 15 : 100),
    };
}
