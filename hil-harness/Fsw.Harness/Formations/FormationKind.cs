using Fsw.Harness.Scenarios;
using Fsw.Harness.Scenarios.Reading;
using Fsw.Harness.Scenarios.Toml;

namespace Fsw.Harness.Formations;

/// <summary>A formation law's registration.</summary>
/// <param name="Table">The scenario's table that holds its settings.</param>
/// <param name="Laws">By name. Laws that share a table can replace one another with --law.</param>
/// <param name="VehicleKeys">The keys that it adds to each [[vehicle]].</param>
internal sealed record FormationKind(string Table, (string Name, Law Law)[] Laws, string[] VehicleKeys, Func<FormationSource, Formation> Read)
{
    public static IReadOnlyList<FormationKind> All { get; } =
    [
        new("pursuit", [("pursuit-linear", Law.PursuitLinear), ("pursuit-nonlinear", Law.PursuitNonlinear)], [], Pursuit.PursuitReader.Read),
        Tracking.TrackingReader.Kind,
        new("consensus", [("consensus", Law.Consensus)], ["place_m"], Consensus.ConsensusReader.Read),
        Halo.HaloReader.Kind,
    ];

    /// <summary>Null for a law that flies each vehicle to its own goal.</summary>
    public static FormationKind? Of(Law law) => All.FirstOrDefault(kind => kind.Laws.Any(each => each.Law == law));
}

/// <summary>What a formation is read from.</summary>
/// <param name="Table">Its own; empty if the file has none.</param>
/// <param name="Vehicles">Each has its start for a goal.</param>
internal sealed record FormationSource(
    Section Table, Law Law, WorldKind Kind, World World, double PeriodS, IReadOnlyList<Vehicle> Vehicles, IReadOnlyList<Section> VehicleSections);
