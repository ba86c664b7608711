using Fsw.Harness.Flights.Campaigns.Truth;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.Docking;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Campaigns.Cases;

/// <summary>Ample time for a mission, with the vehicles that were drawn. A flight that is done ends early, so too much costs nothing.</summary>
internal static class MissionTime
{
    private const double TravelAllowance = 3;

    /// <summary>Guidance cruises at about the speed at which starting and stopping take a thirtieth of the way.</summary>
    public static double TravelS(double lengthM, double weakestMPerS2) => TravelAllowance * Math.Sqrt(30 * lengthM / weakestMPerS2);

    public static double SettlingS(Scenario scenario) => ((WorldKind)Catalogue.WorldNamed(scenario.World.Kind)).SettlingS;

    public static double NeededS(Scenario scenario, IReadOnlyList<Start> starts, double[] weakestMPerS2)
    {
        var settlingS = SettlingS(scenario);
        double[] doneS = [.. scenario.Vehicles.Select((vehicle, index) => LastGoalS(vehicle, starts[index], weakestMPerS2[index], settlingS))];

        // A chaser waits for its target, goes round it, and has time for a second approach.
        var dockedS = Corridor.In(scenario).Select(corridor => Math.Max(doneS[corridor.Chaser], doneS[corridor.Target])
            + TravelS(Math.PI * (corridor.KeepOutM + corridor.OuterGapM), weakestMPerS2[corridor.Chaser]) + 2 * (settlingS + corridor.OuterGapM / corridor.Dock.SpeedMPerS));
        return Math.Ceiling(doneS.Concat(dockedS).Max() + 2 * settlingS);
    }

    private static double LastGoalS(Vehicle vehicle, Start start, double weakestMPerS2, double settlingS)
    {
        if (vehicle.Path is { } path)
            return Math.Max(path.DurationS, start.StopS + TravelS((path.End.PositionM - start.StopM).Length, weakestMPerS2));

        var (fromM, doneS) = (start.StopM, start.StopS);
        foreach (var goal in vehicle.Waypoints)
        {
            var travelS = TravelS((goal.PositionM - fromM).Length, weakestMPerS2);
            doneS = goal.Kind == WaypointKind.Timed ? Math.Max(doneS, goal.TimeS) + travelS : doneS + travelS + goal.DwellS + settlingS / 3;
            fromM = goal.PositionM;
        }

        return doneS;
    }
}
