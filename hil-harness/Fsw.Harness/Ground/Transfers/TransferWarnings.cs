using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Ground.Transfers;

/// <summary>Plans each leg before the flight, and tells of those that need a transfer and have none.</summary>
internal static class TransferWarnings
{
    public static IEnumerable<string> For(Scenario scenario, IReadOnlyList<FlightPlan> plans)
    {
        if (TransferPolicy.For(scenario, plans) is not { } policy)
            yield break;

        List<Transfer>[] planned = [.. plans.Select(_ => new List<Transfer>())];
        var legs = scenario.Vehicles.SelectMany((vehicle, index) => vehicle.Waypoints.Select((goal, leg) => (
            Index: index, Goal: goal, From: leg == 0 ? new RelativeState(vehicle.StartM, vehicle.StartVelocityMPerS) : new(vehicle.Waypoints[leg - 1].PositionM, Vec3.Zero))));
        foreach (var (index, goal, from) in legs.Where(leg => leg.Goal.TimeS < scenario.DurationS && policy.Wants(leg.Index, leg.From.PositionM, leg.Goal.PositionM)).OrderBy(leg => leg.Goal.TimeS))
        {
            var (found, lack) = policy.Search(index, from, goal.PositionM, goal.TimeS, goal.TimeS, other => planned[other] is [.., var last] ? last.At : null).Run();
            if (found is not null)
                planned[index].Add(found);
            else
                yield return $"No transfer was found for '{scenario.Vehicles[index].Name}' to its goal from {goal.TimeS} s: {lack}. The law will fly that leg alone{(scenario.Plan == Planning.Fuel ? "" : ", and the orbit may carry it away")}.";
        }
    }
}
