using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Ground.Transfers;

/// <summary>Turns a scenario's legs into searches: among what, and by when.</summary>
internal sealed class TransferPolicy(Scenario scenario, OrbitWorld orbit, IReadOnlyList<FlightPlan> plans)
{
    // Settling may take no more than this share of a leg.
    private const double SettlingShare = 0.2, FuelSettlingShare = 0.1;

    // The last burn may miss by this share of the mean speed. The law has a few more time constants than that takes.
    private const double MissedShare = 0.1, SpareLags = 2, AmpleSettlings = 3;

    // Shares of the thrust. The first leaves room for a vehicle that is much weaker than its file says.
    private const double EasyShare = 0.5, UsualShare = 0.7, UtmostShare = 0.88;

    // A leg of length L is first given √(this × L / thrust), about what the law would take in free space.
    private const double Leisure = 30;
    private const int Doublings = 4;

    private readonly bool[] _hasTransferGains = [.. plans.Select(plan => TransferNeed.OnAnyLeg(scenario, plan.Vehicle))];

    public Scenario Scenario => scenario;

    public OrbitWorld Orbit => orbit;

    /// <summary>Null if the scenario has no transfers at all.</summary>
    public static TransferPolicy? For(Scenario scenario, IReadOnlyList<FlightPlan> plans) =>
        TransferNeed.IsPossibleIn(scenario) ? new(scenario, (OrbitWorld)scenario.World, plans) : null;

    /// <summary>A vehicle that has the gains for transfers flies every leg as one.</summary>
    public bool Wants(int vehicle, Vec3 fromM, Vec3 goalM) => _hasTransferGains[vehicle] || TransferNeed.On(scenario, plans[vehicle].Vehicle, fromM, goalM);

    /// <summary>When a goal that stands at this time gives way to the next, or the flight ends.</summary>
    public double DeadlineS(int vehicle, double timeS) => plans[vehicle].Vehicle.Waypoints.Select(goal => goal.TimeS).Where(next => next > timeS).Append(scenario.DurationS).Min();

    /// <summary>What the law needs after the transfer to a goal that was given at this time, to bring the vehicle within its tolerance.</summary>
    public double SettlingS(int vehicle, double sinceS)
    {
        var (flown, pullPerS) = (plans[vehicle].Vehicle, plans[vehicle].Configuration.Gains.P.Xx);
        var fromM = flown.Waypoints.Where(goal => goal.TimeS <= sinceS).Select(goal => goal.PositionM).Prepend(flown.StartM).ToArray()[^2];
        var speedMPerS = (flown.GoalAt(sinceS).PositionM - fromM).Length / Math.Max(DeadlineS(vehicle, sinceS) - sinceS, scenario.PeriodS);
        return (SpareLags + Math.Log(1 + MissedShare * speedMPerS / (pullPerS * scenario.ToleranceM))) / pullPerS;
    }

    /// <summary>The last time at which a transfer to a goal that was given at this time may end.</summary>
    /// <param name="isUnsure">The vehicle has shown that it is not as its file says, so it needs longer to settle.</param>
    public double LatestS(int vehicle, double sinceS, bool isUnsure = false)
    {
        var (deadlineS, isTight) = (DeadlineS(vehicle, sinceS), scenario.Plan == Planning.Fuel && !isUnsure);
        return deadlineS - Math.Min((isTight ? 1 : AmpleSettlings) * SettlingS(vehicle, sinceS), (isTight ? FuelSettlingShare : SettlingShare) * (deadlineS - sinceS));
    }

    /// <param name="neighbour">Another vehicle's way, or null if it need not be avoided.</param>
    public PassedBody[] Bodies(int vehicle, Func<int, Func<double, RelativeState>?> neighbour)
    {
        var settings = plans[vehicle].Configuration.Bodies;
        return
        [
            .. from other in Enumerable.Range(0, plans.Count)
               let way = other == vehicle ? null : neighbour(other)
               where way is not null
               select new PassedBody(settings[FlightPlan.BodyIndex(vehicle, other)], way),
            .. scenario.Obstacles.Select((obstacle, i) => new PassedBody(settings[plans.Count - 1 + i], timeS => new(obstacle.PositionAt(timeS), obstacle.VelocityMPerS))),
        ];
    }

    /// <param name="busyUntilS">When the transfer that this one replaces would have ended, or a threat will have passed.</param>
    public TransferSearch Search(int vehicle, RelativeState from, Vec3 goalM, double latestS, double nowS, IReadOnlyList<PassedBody> bodies, double? busyUntilS = null)
    {
        var (configuration, isThrifty) = (plans[vehicle].Configuration, scenario.Plan == Planning.Fuel);
        var thrustMPerS2 = configuration.MaxAccelerationMPerS2;
        var leisureS = Math.Max(Math.Sqrt(Leisure * (goalM - from.PositionM).Length / thrustMPerS2) + 4 * from.VelocityMPerS.Length / thrustMPerS2, 20 / configuration.BarrierPerS);
        var firstS = Math.Max(busyUntilS - nowS ?? leisureS, leisureS / 3);
        double[] endsS = [.. Enumerable.Range(0, Doublings).Select(doubled => nowS + firstS * (1 << doubled))];

        // A vehicle that the law would lose, or that must dodge, had better be late.
        var mayBeLate = busyUntilS is not null || TransferNeed.Overloads(scenario, plans[vehicle].Vehicle, from.PositionM, goalM);
        ArrivalTry[] tries =
        [
            .. isThrifty ? [] : endsS.Select(endS => new ArrivalTry(Math.Min(endS, latestS), EasyShare)),
            .. new[] { UsualShare, UtmostShare }.Select(share => new ArrivalTry(isThrifty ? latestS : Math.Min(endsS[^1], latestS), share)),
            .. endsS.Where(endS => mayBeLate && endS > latestS).Select(endS => new ArrivalTry(endS, UsualShare)),
        ];
        return new(orbit, configuration, from, goalM, nowS, tries, bodies, isThrifty)
        {
            UnknownLoadMPerS2 = _hasTransferGains[vehicle] && !isThrifty ? TransferBandwidths.UnknownLoadMPerS2(configuration, scenario) : null,
        };
    }
}
