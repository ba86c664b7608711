using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Scoring;

/// <summary>Why a flight did not pass, a sentence to a reason.</summary>
internal static class Failures
{
    public static IEnumerable<string> Of(Scenario scenario, FlightResult result)
    {
        var words = Wording.For(scenario);
        foreach (var problem in result.Problems)
            yield return problem;
        if (!result.Completed && result.Vehicles.Count > 0)
            yield return $"The flight was stopped at {words.Time(result.FlownS, "0.###")} of {words.Time(scenario.DurationS, "0.###")}.";

        foreach (var vehicle in result.Recording is null ? result.Vehicles : [])
        {
            if (vehicle.Closest is { ClearanceM: < 0 } body)
                yield return $"{vehicle.Name} went {words.Distance(-body.ClearanceM)} into the keep-out zone of {body.To} at {words.Time(body.TimeS)}.";
            if (vehicle.ClosestToEdge is { ClearanceM: < 0 } edge)
                yield return $"{vehicle.Name} went {Distance(-edge.ClearanceM)} over {edge.To} at {edge.TimeS:F1} s.";
            if (!result.Completed)
                continue;
            foreach (var failure in vehicle.Requirements.Select(requirement => requirement.Failure).OfType<string>())
                yield return failure;

            if (vehicle.ArrivalS is not null)
                continue;
            if (!(vehicle.FinalErrorM <= scenario.ToleranceM))
                yield return $"{vehicle.Name} ended {words.Distance(vehicle.FinalErrorM)} from its goal; the tolerance is {words.Distance(scenario.ToleranceM)}.";
            else if (vehicle.Requirements.All(requirement => requirement.IsMet))
                yield return $"{vehicle.Name} had not yet set out for its last goal when the flight ended.";
        }

        foreach (var figure in result.Formation.Where(figure => result.Completed && !figure.IsMet))
            yield return figure.ToString();
    }

    public static string Distance(double metres) => metres < 1 ? $"{metres * 1000:0.0##} mm" : $"{metres:F2} m";
}
