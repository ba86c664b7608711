using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Ground.Transfers;

/// <summary>Turns a scenario's legs into searches: among what, and by when.</summary>
internal sealed class TransferPolicy(Scenario scenario, OrbitWorld orbit, IReadOnlyList<FlightPlan> plans)
{
    // The law is left this many of its time constants to settle, but no more than a share of the leg.
    private const double SettlingLags = 8;
    private const double SettlingShare = 0.2;
    private const double FuelSettlingShare = 0.1;

    /// <summary>Null if the scenario has no transfers at all.</summary>
    public static TransferPolicy? For(Scenario scenario, IReadOnlyList<FlightPlan> plans) =>
        TransferNeed.IsPossibleIn(scenario) ? new(scenario, (OrbitWorld)scenario.World, plans) : null;

    public bool Wants(int vehicle, Vec3 fromM, Vec3 goalM) => TransferNeed.On(scenario, plans[vehicle].Vehicle, fromM, goalM);

    /// <summary>When a goal that stands at this time gives way to the next, or the flight ends.</summary>
    public double DeadlineS(int vehicle, double timeS) => plans[vehicle].Vehicle.Waypoints.Select(goal => goal.TimeS).Where(next => next > timeS).Append(scenario.DurationS).Min();

    /// <param name="sinceS">When the goal was given.</param>
    /// <param name="neighbour">Another vehicle's way, or null if it need not be avoided.</param>
    public TransferSearch Search(int vehicle, RelativeState from, Vec3 goalM, double sinceS, double nowS, Func<int, Func<double, RelativeState>?> neighbour)
    {
        var (configuration, deadlineS) = (plans[vehicle].Configuration, DeadlineS(vehicle, nowS));
        var spareS = Math.Min(SettlingLags / configuration.Gains.P.Xx, (scenario.Plan == Planning.Fuel ? FuelSettlingShare : SettlingShare) * (deadlineS - sinceS));
        PassedBody[] bodies =
        [
            .. from other in Enumerable.Range(0, plans.Count)
               let way = other == vehicle ? null : neighbour(other)
               where way is not null
               select new PassedBody(configuration.Bodies[FlightPlan.BodyIndex(vehicle, other)], way),
            .. scenario.Obstacles.Select((obstacle, i) => new PassedBody(configuration.Bodies[plans.Count - 1 + i], timeS => new(obstacle.PositionAt(timeS), obstacle.VelocityMPerS))),
        ];
        return new(orbit, configuration, from, goalM, nowS, deadlineS - spareS, bodies);
    }
}
