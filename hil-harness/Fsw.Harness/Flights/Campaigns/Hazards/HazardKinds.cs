using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Campaigns.Hazards;

/// <param name="IsEvent">A case has exactly one event. It has each other kind by chance.</param>
internal sealed record HazardKind(string Name, bool IsEvent, Func<Scenario, bool> Suits, Func<SeededRandom, Hazard> Begin);

/// <summary>Every kind of hazard that a campaign draws.</summary>
internal static class HazardKinds
{
    private const double ChanceOfCondition = 1.0 / 3;

    public static IReadOnlyList<HazardKind> All { get; } =
    [
        new("moving-obstacle", IsEvent: true, scenario => OnTable(scenario) && HasGoals(scenario), random => new MovingObstacleHazard(random)),
        new("drifter", IsEvent: true, scenario => OnTable(scenario) && HasGoals(scenario) && scenario.Vehicles.Count > 1, random => new DrifterHazard(random)),
        new("outage", IsEvent: true, OnTable, random => new OutageHazard(random)),
        new("false-pose", IsEvent: true, OnTable, random => new FalsePoseHazard(random)),
        new("dead-jet", IsEvent: true, OnTable, random => new JetHazard(random, jet => new DeadJet(jet))),
        new("stuck-jet", IsEvent: true, OnTable, random => new JetHazard(random, jet => new StuckJet(jet))),
        new("markers", IsEvent: false, OnTable, random => new MarkerHazard(random)),
        new("close-goal", IsEvent: false, scenario => OnTable(scenario) && HasGoals(scenario), random => new CloseGoalHazard(random)),
    ];

    public static bool AnySuits(Scenario scenario) => All.Any(kind => kind.IsEvent && kind.Suits(scenario));

    /// <summary>One case's kinds, with the event last, so that its tests see all else.</summary>
    public static HazardKind[] Draw(Scenario scenario, SeededRandom random) => !scenario.Dispersions.Hazards ? [] :
    [
        .. All.Where(kind => !kind.IsEvent && kind.Suits(scenario) && random.Uniform() < ChanceOfCondition),
        random.OneOf([.. All.Where(kind => kind.IsEvent && kind.Suits(scenario))]),
    ];

    private static bool OnTable(Scenario scenario) => scenario.World is TableWorld;

    // A formation's cases keep their geometry.
    private static bool HasGoals(Scenario scenario) => scenario.Formation is null;
}
