using Fsw.Harness.Reports.Reading;
using Fsw.Harness.Results;
using Fsw.Harness.Scenarios;

namespace Fsw.Harness.Reports.Flights;

/// <param name="Summary">Null if the flight was killed, or is still under way.</param>
internal sealed record SavedFlight(LabelledFolder Folder, Scenario Scenario, Saved? Summary)
{
    /// <summary>One for each vehicle that has rows.</summary>
    public List<Track> Tracks { get; } = [];

    /// <summary>What was amiss with its files.</summary>
    public List<string> Notes { get; } = [];

    public Saved[] Vehicles => Summary?["vehicles"].Items ?? [];

    public bool IsReplay => Summary?["recording"].Exists ?? false;

    public static SavedFlight Open(LabelledFolder folder)
    {
        var summary = Saved.Load(folder.PathOf(ResultFolder.SummaryName), Results.Summary.Format);
        return new(folder, ScenarioFile.Load(folder.ScenarioPath()), summary);
    }
}
