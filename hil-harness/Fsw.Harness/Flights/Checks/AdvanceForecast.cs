using Fsw.Harness.Flights.Forecasts;
using Fsw.Harness.Flights.Runs;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Ground;
using Fsw.Harness.Ground.Transfers;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Checks;

/// <summary>The forecast before a flight to goals, on a path or in a formation that can be led: the whole of it, with the ground's planning, and without faults or model errors.</summary>
/// <param name="Scenario">With a default duration that allows for the plan.</param>
/// <param name="Warnings">What the planning does not solve. In any world they include the <see cref="MissionWarnings"/>.</param>
internal sealed record AdvanceForecast(Scenario Scenario, IReadOnlyList<string> Warnings)
{
    private const double MostCycles = 30_000;
    private const double LongestStretch = 4, AmpleS = 600, SpareShare = 0.25, HoldS = 10;

    /// <exception cref="InputException">As <see cref="FlightPlan.For(Scenario)"/>.</exception>
    public static AdvanceForecast Of(Scenario scenario, CancellationToken stop = default)
    {
        scenario = WithTimeForTransfers(scenario);
        string[] plain = [.. MissionWarnings.For(scenario, FlightPlan.For(scenario)), .. AdvancePlan.Of(scenario).Warnings];
        var isForeseen = scenario is { World: TableWorld, Formation: null, Safety: true } || CourseLookout.Serves(scenario with { Plan = Planning.WhenNeeded });
        var hasMission = scenario.Formation is null && scenario.Vehicles.Any(vehicle => vehicle.Waypoints.Count > 1 || vehicle.IsSequenced || !vehicle.KeepsHeadings);
        if ((!isForeseen || scenario.Vehicles.Count + scenario.Obstacles.Count == 1) && !IsFlownAheadInOrbit(scenario) && !(hasMission && scenario.Periods <= MostCycles))
            return new(scenario, plain);

        var longestS = Math.Min(MostCycles * scenario.PeriodS, ScenarioLimits.DurationS);
        FlightResult Fly(double durationS, double? holdS) => Simulation.Fly(Forecast.AsKnown(scenario) with { DurationS = Math.Min(durationS, longestS), EndAfterHoldS = holdS }, stop: stop);
        static double? ArrivalS(FlightResult result) => result.Vehicles.All(vehicle => vehicle.DoneS is not null) ? result.Vehicles.Max(vehicle => vehicle.DoneS) : null;

        var result = Fly(scenario.DurationS, scenario.EndAfterHoldS);
        var arrivalS = ArrivalS(result) ?? (scenario.DurationS < longestS ? ArrivalS(Fly(Math.Max(LongestStretch * scenario.DurationS, AmpleS), HoldS)) : null);

        // Nothing can be sooner than the last waypoint, so only the time after it needs some to spare.
        var lastWaypointS = scenario.Vehicles.Max(vehicle => vehicle.OnBoardWaypoints.Last().TimeS);

        // A formation's default already allows for its law, and only a dodge can need more.
        var mayLengthen = scenario.HasDefaultDuration && (scenario.Formation is null || scenario.Obstacles.Any(obstacle => obstacle.VelocityMPerS != Vec3.Zero));
        if (mayLengthen && arrivalS + SpareShare * (arrivalS - lastWaypointS) is { } neededS && neededS > scenario.DurationS && scenario.DurationS < longestS)
        {
            scenario = scenario with { DurationS = Math.Min(Math.Ceiling(neededS), longestS) };
            result = Fly(scenario.DurationS, scenario.EndAfterHoldS);
        }

        // A plain cause says more than the forecast of its outcome.
        var unexplained = result.Vehicles.Where(vehicle => result.Completed && !plain.Any(warning => warning.Contains($"'{vehicle.Name}'", StringComparison.Ordinal)));
        var unmet = result.Formation.Where(figure => result.Completed && scenario.DurationS <= longestS && !figure.IsMet).Select(figure => $"The forecast misses a requirement. {figure}");
        var missed = result.Vehicles.Where(_ => result.Completed && scenario.DurationS <= longestS).SelectMany(vehicle => WaypointScore.Warnings(scenario, vehicle)).Select(warning => $"In the forecast, {warning}");
        return new(scenario, [.. plain, .. missed, .. unexplained.SelectMany(vehicle => About(scenario, vehicle, scenario.DurationS <= longestS, arrivalS)), .. unmet]);
    }

    /// <summary>Transfers are a forecast themselves, but say nothing of what may come by after they end.</summary>
    private static bool IsFlownAheadInOrbit(Scenario scenario) => scenario is { World: OrbitWorld, Formation: null, Safety: true }
        && (!AdvancePlan.Of(scenario).HasTransfers || (scenario.Periods <= MostCycles && scenario.Obstacles.Any(obstacle => obstacle.VelocityMPerS != Vec3.Zero)));

    /// <summary>A longer flight has other gains, and so may need longer again.</summary>
    private static Scenario WithTimeForTransfers(Scenario scenario)
    {
        var longestS = Math.Min(ScenarioLimits.Cycles * scenario.PeriodS, ScenarioLimits.DurationS);
        for (var round = 0; round < 3 && scenario.HasDefaultDuration && scenario.DurationS < longestS && AdvancePlan.Of(scenario).NeededS is { } neededS; round++)
            scenario = scenario with { DurationS = Math.Floor(Math.Min((1 + SpareShare) * neededS, longestS)) };
        return scenario;
    }

    private static IEnumerable<string> About(Scenario scenario, VehicleResult vehicle, bool sawTheEnd, double? arrivalS)
    {
        var cause = scenario.Plan == Planning.Never ? "With plan = \"never\" the ground does not look for a way" : "The ground finds no plan";
        foreach (var contact in new[] { vehicle.Closest, vehicle.ClosestToEdge }.OfType<Approach>().Where(approach => approach.ClearanceM < 0))
            yield return $"The forecast has '{vehicle.Name}' meet {contact.To}, by {Failures.Distance(-contact.ClearanceM)} at {contact.TimeS:F0} s. {cause} that keeps it clear.";
        if (!sawTheEnd)
            yield break;

        // Each waypoint after one that is missed is missed too, so the first says it all.
        var needs = arrivalS > scenario.DurationS ? $" The flight needs about {arrivalS:F0} s, and duration_s is {scenario.DurationS}." : "";
        if (vehicle.Requirements.FirstOrDefault(requirement => !requirement.IsMet) is { } unmet)
        {
            yield return $"In the forecast, {unmet.Failure}{needs}";
            yield break;
        }

        if (vehicle.ArrivalS is not null)
            yield break;

        var nearest = vehicle.Closest is { } closest && vehicle.AvoidingS > 0 ? $" Nearest to it comes {closest.To}." : "";
        yield return $"The forecast has '{vehicle.Name}' end {Failures.Distance(vehicle.FinalErrorM)} from its goal. "
            + (needs == "" ? $"{cause} that brings it there.{nearest}" : needs.TrimStart());
    }
}
