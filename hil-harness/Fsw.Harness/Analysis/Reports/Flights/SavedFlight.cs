using Fsw.Harness.Analysis.Reports.Reading;
using Fsw.Harness.Flights.Results;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Analysis.Reports.Flights;

/// <param name="Summary">Null if the flight was killed, or is still under way.</param>
internal sealed record SavedFlight(LabelledFolder Folder, Scenario Scenario, SavedJson? Summary)
{
    private const int MaxName = 80;

    /// <summary>One for each vehicle that has rows.</summary>
    public List<VehicleTrack> Tracks { get; } = [];

    /// <summary>What was amiss with its files.</summary>
    public List<string> Notes { get; } = [];

    public SavedJson[] Vehicles => Summary?["vehicles"].Items ?? [];

    public bool IsReplay => Summary?["recording"].Exists ?? false;

    /// <summary>Null unless the summary names a user's controller.</summary>
    public SavedJson? Controller => Summary?["controller"] is { Exists: true } controller ? controller : null;

    /// <summary>The law, or a controller in its place. The end of a long command says the most.</summary>
    public string FlownBy => Controller?["name"].Text is { } name ? $"controller “{(name.Length > MaxName ? "…" + name[^MaxName..] : name)}”"
        : Tracks.Any(track => track.HasController) ? "a controller"
        : LawNames.Of(Scenario.Law);

    /// <summary>Null if the summary does not have it.</summary>
    public SavedJson? ResultOf(string vehicle) => Vehicles.FirstOrDefault(each => each["name"].Text == vehicle);

    /// <summary>When a chaser first touched its target, well or badly.</summary>
    public double? TouchS(string vehicle) => ResultOf(vehicle)?["docking"] is { } docking ? new[] { docking["capture"]["t_s"].Number, docking["bad_touch"]["t_s"].Number }.Min() : null;

    public Vec3[] PlannedM(string vehicle) =>
    [
        .. from transfer in Summary?["transfers"].Items ?? []
           where transfer["vehicle"].Text == vehicle
           from point in transfer["path_m"].Items
           let parts = point.Items
           where parts.Length == 3
           select new Vec3(parts[0].Number ?? 0, parts[1].Number ?? 0, parts[2].Number ?? 0),
    ];

    public static SavedFlight Open(LabelledFolder folder)
    {
        var summary = SavedJson.Load(folder.PathOf(ResultFolder.SummaryName), Harness.Flights.Results.Summary.Format);
        return new(folder, ScenarioFile.Load(folder.ScenarioPath()), summary);
    }
}
