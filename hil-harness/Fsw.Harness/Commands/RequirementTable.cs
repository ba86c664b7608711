using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Commands;

/// <summary>What each vehicle was asked to do besides keeping clear and arriving, and how it did, for a person to read.</summary>
internal sealed class RequirementTable(Scenario scenario, FlightResult result)
{
    private readonly Wording _words = Wording.For(scenario);

    /// <summary>All that was judged, for a flight that passed.</summary>
    public string WhyPassed
    {
        get
        {
            var contact = Docks ? "no contact but capture" : "no contact";
            var others = Requirements.All(IsHeading) ? "" : " every requirement above was met,";
            var heading = Requirements.Any(IsHeading) ? $" and {double.RadiansToDegrees(scenario.HeadingToleranceRad):0.##}° of its heading" : "";
            var missed = result.Vehicles.Sum(vehicle => WaypointScore.Warnings(scenario, vehicle).Count());
            var caveat = missed == 0 ? "" : $" {missed} timed {(missed == 1 ? "waypoint was" : "waypoints were")} missed, which is no failure.";
            var markers = Docks && scenario.Kind == FlightKind.Fly ? " The capture was judged from markers, so it is only as true as their calibration." : "";
            return $"{contact},{others} and every vehicle ended within {_words.Distance(scenario.ToleranceM)} of its goal{heading}.{caveat}{markers}";
        }
    }

    private bool Docks => result.Vehicles.Any(vehicle => vehicle.Docking is not null);

    private IEnumerable<Requirement> Requirements => result.Vehicles.SelectMany(vehicle => vehicle.Requirements);

    /// <summary>Prints nothing for a flight from goal to goal, whose verdict tells of the final headings.</summary>
    public void Print(Terminal terminal)
    {
        if (result.Recording is not null || (Requirements.All(IsHeading) && result.Vehicles.All(vehicle => vehicle.Waypoints.Count == 0)))
            return;
        terminal.Table(["Vehicle", "Asked", "Result", "Measured"], result.Vehicles.SelectMany(Rows), textColumns: 4);
        if (Docks)
            terminal.Line("A docking pair's clearance leaves out its time in the corridor.");
        foreach (var vehicle in result.Vehicles.Where(vehicle => vehicle.Docking is { Retreats.Count: > 0 }))
        {
            var causes = vehicle.Docking!.Retreats.GroupBy(retreat => retreat.Cause, retreat => retreat.TimeS)
                .Select(times => $"{(times.Count() == 1 ? "at" : $"{times.Count()} times from")} {_words.Time(times.First())}, as {times.Key}");
            terminal.Line($"Retreats of {vehicle.Name}: {string.Join("; ", causes)}.");
        }
    }

    private static bool IsHeading(Requirement requirement) => requirement.Key == "heading";

    private IEnumerable<string[]> Rows(VehicleResult vehicle)
    {
        foreach (var visit in vehicle.Waypoints.Where(visit => visit.Waypoint.Kind == WaypointKind.Timed))
        {
            var outcome = visit.Waypoint.TimeS >= result.FlownS ? "not due" : visit.ClosestM <= scenario.ToleranceM ? "reached" : result.Completed ? "missed" : "not judged";
            yield return [vehicle.Name, $"{visit.Name}, from {_words.Time(visit.Waypoint.TimeS, "0.###")}", outcome, $"closest {_words.Distance(visit.ClosestM)}, at {_words.Time(visit.ClosestS)}"];
        }

        foreach (var requirement in vehicle.Requirements)
            yield return [vehicle.Name, requirement.Label, !result.Completed ? "not judged" : requirement.IsMet ? "met" : "NOT MET", requirement.Measured];
    }
}
