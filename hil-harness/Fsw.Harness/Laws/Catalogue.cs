using Fsw.Harness.Laws.Consensus;
using Fsw.Harness.Laws.Halo;
using Fsw.Harness.Laws.Pursuit;
using Fsw.Harness.Laws.Tracking;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Laws;

/// <summary>The one list of the laws and the kinds of world. docs/laws/adding.md says how to add one.</summary>
internal static class Catalogue
{
    /// <summary>The first is the default.</summary>
    public static IReadOnlyList<LawKind> Laws { get; } =
    [
        new(Law.TerminalSmc, SlidingSignals.Surface | SlidingSignals.Switching | SlidingSignals.Bound),
        new(Law.FirstOrderSmc, SlidingSignals.Surface),
        .. PursuitReader.Laws,
        .. TrackingReader.Laws,
        .. ConsensusReader.Laws,
        .. HaloReader.Laws,
    ];

    public static IReadOnlyList<IWorldKind> Worlds { get; } = [new TableKind(), new OrbitKind(), HaloReader.World];

    /// <summary>The built-in scenarios whose first seconds `fsw bench` counts. A law that runs at a rate of its own has its own budget for a cycle.</summary>
    public static IReadOnlyList<(string Group, string Scenario, double DurationS, int? BudgetUnits)> CountedScenarios { get; } =
    [
        ("table", "table", 60, null),
        ("docking", "dock", 100, null),
        ("orbit", "orbit", 300, null),
        ("pursuit", "pursuit-table", 60, null),
        ("pursuit", "pursuit-nonlinear", 100, null),
        ("tracking", "tracking-table", 60, null),
        ("tracking", "tracking-noncooperative", 100, null),
        ("consensus", "consensus", 80, 5100),
    ];

    public static LawKind KindOf(Law law) => Laws.First(kind => kind.Law == law);

    /// <summary>A world that a later release has saved is read as an orbit.</summary>
    public static IWorldKind WorldNamed(string name) => Worlds.FirstOrDefault(kind => kind.Name == name) ?? Worlds.OfType<OrbitKind>().Single();

    public static Law ParseLaw(string name) => Laws.FirstOrDefault(kind => Names.Match(name, kind.Name))?.Law
        ?? throw new InputException($"There is no law '{name}'. {Names.Suggest(name, [.. Laws.Select(kind => kind.Name)])}");

    /// <param name="law">Null keeps its own.</param>
    /// <exception cref="InputException">The scenario was not written for that kind of law.</exception>
    public static Scenario WithLaw(this Scenario scenario, Law? law)
    {
        LawKind[] fitting = [.. Laws.Where(kind => kind.Formation == KindOf(scenario.Law).Formation)];
        return law is not { } other ? scenario
            : fitting.Contains(KindOf(other)) ? scenario with { Law = other }
            : throw new InputException(
                $"--law {LawNames.Of(other)} cannot fly '{scenario.Name}', which is written for {LawNames.Of(scenario.Law)}. Choose from: {string.Join(", ", fitting.Select(kind => kind.Name))}.");
    }
}
