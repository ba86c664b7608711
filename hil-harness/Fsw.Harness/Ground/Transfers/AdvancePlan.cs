using System.Runtime.CompilerServices;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Ground.Transfers;

/// <summary>The transfers as planned before a flight, from the scenario's starts. The warnings and the flight share them.</summary>
internal sealed class AdvancePlan
{
    private static readonly ConditionalWeakTable<Scenario, AdvancePlan> Made = [];

    private readonly List<(int Vehicle, Waypoint Goal, Transfer Transfer)> _legs = [];
    private readonly List<string> _warnings = [];

    private AdvancePlan(Scenario scenario)
    {
        if (!TransferNeed.IsPossibleIn(scenario) || !scenario.Vehicles.Any(vehicle => TransferNeed.OnAnyLeg(scenario, vehicle)))
            return;
        var policy = TransferPolicy.For(scenario, FlightPlan.For(scenario))!;
        var legs = scenario.Vehicles.SelectMany((vehicle, index) => vehicle.Waypoints.Select((goal, leg) => (
            Index: index, Goal: goal, From: leg == 0 ? new RelativeState(vehicle.StartM, vehicle.StartVelocityMPerS) : new(vehicle.Waypoints[leg - 1].PositionM, Vec3.Zero))));
        var ways = new Func<double, RelativeState>?[scenario.Vehicles.Count];
        foreach (var leg in legs.Where(leg => leg.Goal.TimeS < scenario.DurationS)
            .Select(leg => (leg.Index, leg.Goal, leg.From, IsWanted: policy.Wants(leg.Index, leg.From.PositionM, leg.Goal.PositionM))).OrderBy(leg => (leg.Goal.TimeS, leg.IsWanted)))
        {
            ways[leg.Index] = leg.IsWanted && Plan(policy, leg.Index, leg.From, leg.Goal, ways) is { } found ? found.At : _ => new(leg.Goal.PositionM, Vec3.Zero);
        }
    }

    public bool HasTransfers => _legs.Count > 0;

    /// <summary>Of the legs that need a transfer and have none, or none in time.</summary>
    public IReadOnlyList<string> Warnings => _warnings;

    /// <summary>The duration that the last transfers need. Null if the scenario's is enough.</summary>
    public double? NeededS { get; private set; }

    /// <summary>Planned once for each instance of a scenario.</summary>
    public static AdvancePlan Of(Scenario scenario) => Made.GetValue(scenario, each => new(each));

    public Transfer? To(int vehicle, Waypoint goal) => _legs.Find(leg => leg.Vehicle == vehicle && leg.Goal == goal).Transfer;

    private Transfer? Plan(TransferPolicy policy, int index, RelativeState from, Waypoint goal, Func<double, RelativeState>?[] ways)
    {
        var (scenario, latestS) = (policy.Scenario, policy.LatestS(index, goal.TimeS));
        var search = policy.Search(index, from, goal.PositionM, latestS, goal.TimeS, policy.Bodies(index, other => ways[other]));

        // The safety filter stops such a start first, and the flight plans from wherever that ends.
        var (found, lack) = (search.IsRushed ? search with { From = new(from.PositionM, Vec3.Zero) } : search).Run(latestS);
        var lacking = $"No transfer was found for '{scenario.Vehicles[index].Name}' to its goal from {goal.TimeS} s";
        if (found is null)
        {
            var mayBeLost = TransferNeed.Overloads(scenario, scenario.Vehicles[index], from.PositionM, goal.PositionM);
            _warnings.Add($"{lacking}: {lack}. {(mayBeLost ? "It will try again from a clear place on the track. If it reaches none, the orbit may carry it away." : "The law will fly that leg alone.")}");
            return null;
        }

        _legs.Add((index, goal, found));
        if (found.EndS > latestS + scenario.PeriodS)
        {
            var neededS = Math.Ceiling(found.EndS + Math.Min(3 * policy.SettlingS(index, goal.TimeS), (found.EndS - goal.TimeS) / 4));
            _warnings.Add($"{lacking} that arrives in time: {lack}. It will fly a slower one, which needs until {neededS} s.");
            if (policy.DeadlineS(index, goal.TimeS) >= scenario.DurationS)
                NeededS = Math.Max(NeededS ?? 0, neededS);
        }

        return found;
    }
}
