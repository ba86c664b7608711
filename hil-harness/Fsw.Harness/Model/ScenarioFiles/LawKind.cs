using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Model.Toml;

namespace Fsw.Harness.Model.ScenarioFiles;

/// <summary>Which of telemetry's sliding variables a law fills in.</summary>
[Flags]
internal enum SlidingSignals
{
    None = 0,
    Surface = 1,
    Switching = 2,
    Bound = 4,
}

/// <summary>A law's registration.</summary>
/// <param name="Formation">Null for a law that flies each vehicle to its own goal. Laws that share one can replace one another with --law.</param>
internal sealed record LawKind(Law Law, SlidingSignals Signals = SlidingSignals.None, FormationKind? Formation = null)
{
    public string Name => LawNames.Of(Law);

    public static LawKind[] Sharing(FormationKind formation, params Law[] laws) => [.. laws.Select(law => new LawKind(law, Formation: formation))];
}

/// <summary>How a formation is written in a scenario.</summary>
/// <param name="Table">The scenario's table that holds its settings.</param>
/// <param name="VehicleKeys">The keys that it adds to each [[vehicle]].</param>
/// <param name="Read">Null if only a world of its own reads it.</param>
internal sealed record FormationKind(string Table, string[] VehicleKeys, Func<FormationSource, Formation>? Read)
{
    /// <summary>Without <see cref="Read"/>: which world that is, in words that follow the law's name.</summary>
    public string Elsewhere { get; init; } = "";
}

/// <summary>What a formation is read from.</summary>
/// <param name="Table">Its own; empty if the file has none.</param>
/// <param name="Vehicles">Each has its start for a goal.</param>
internal sealed record FormationSource(
    Section Table, Law Law, WorldKind Kind, World World, double PeriodS, IReadOnlyList<Vehicle> Vehicles, IReadOnlyList<Section> VehicleSections);
