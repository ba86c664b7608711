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
        new("markers", IsEvent: false, scenario => OnTable(scenario) && !Docks(scenario), random => new MarkerHazard(random)),
        new("moving-obstacle", IsEvent: true, InOrbit, random => new OrbitObstacleHazard(random)),
        new("drifter", IsEvent: true, scenario => InOrbit(scenario) && scenario.Vehicles.Count > 1, random => new OrbitDrifterHazard(random)),
        new("outage", IsEvent: true, scenario => scenario is { World: OrbitWorld, Formation: null }, random => new OrbitOutageHazard(random)),
        new("low-thrust", IsEvent: false, InOrbit, random => new LowThrustHazard(random)),
        new("long-leg", IsEvent: false, InOrbit, random => new LongLegHazard(random)),
        new("close-goal", IsEvent: false, HasGoals, random => new CloseGoalHazard(random)),
    ];

    /// <summary>Why the scenario's campaign cannot have hazards, or null.</summary>
    public static string? Objection(Scenario scenario)
    {
        string[] suited = [.. All.Where(kind => kind.Suits(scenario)).Select(kind => kind.Name)];
        return suited is [] ? "no kind of hazard suits this world and law, so --hazards does not apply."
            : scenario.Dispersions.HazardKinds.Except(suited).FirstOrDefault() is { } name ? $"hazard_kinds in [campaign] has '{name}'. Choose from: {string.Join(", ", suited)}."
            : null;
    }

    /// <summary>One case's kinds, with the event last, so that its tests see all else.</summary>
    public static HazardKind[] Draw(Scenario scenario, SeededRandom random)
    {
        var names = scenario.Dispersions.HazardKinds;
        var isEvent = All.Where(kind => scenario.Dispersions.Hazards && kind.Suits(scenario) && (names is [] || names.Contains(kind.Name))).ToLookup(kind => kind.IsEvent);
        return !isEvent[true].Any() ? [.. isEvent[false]] : [.. isEvent[false].Where(_ => random.Uniform() < ChanceOfCondition), random.OneOf([.. isEvent[true]])];
    }

    private static bool OnTable(Scenario scenario) => scenario.World is TableWorld;

    private static bool InOrbit(Scenario scenario) => scenario.World is OrbitWorld && HasGoals(scenario);

    // The cases of a formation or a mission keep their geometry.
    private static bool HasGoals(Scenario scenario) => scenario is { Formation: null, Dispersions.KeepsMission: false };

    // Markers that are this far off leave no capture possible.
    private static bool Docks(Scenario scenario) => scenario.Vehicles.Any(vehicle => vehicle.Dock is not null);
}
