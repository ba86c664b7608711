using Fsw.Harness.Analysis.Reports.Reading;
using Fsw.Harness.Flights.Campaigns;
using Fsw.Harness.Flights.Campaigns.Storage;
using Fsw.Harness.Flights.Controllers;
using Fsw.Harness.Flights.Results;
using Fsw.Harness.Laws;

namespace Fsw.Harness.Analysis.Reports.Campaigns;

/// <summary>A campaign's folder, as its report reads it.</summary>
/// <param name="IsKilled">The summary was rebuilt from the rows.</param>
internal sealed record SavedCampaign(LabelledFolder Folder, SavedJson Summary, bool IsKilled)
{
    private const int MaxCommandBytes = 1_000_000;

    /// <exception cref="InputException">A file is damaged.</exception>
    public static SavedCampaign Open(LabelledFolder folder, CancellationToken stop)
    {
        var path = folder.PathOf(CampaignFolder.SummaryName);
        if (SavedJson.Load(path, CampaignSummary.Format) is { } summary)
            return new(folder, summary, IsKilled: false);

        var tally = new CampaignTally();
        foreach (var row in Rows(folder, isKilled: true, stop))
            tally.Add(row);
        var source = ScenarioFile.Find(folder.ScenarioPath());
        var controller = folder.PathOf(CampaignFolder.ControllerName) is var named && File.Exists(named) ? new ControllerIdentity(TextFile.Read(named, MaxCommandBytes), Digest: "") : null;
        var rebuilt = CampaignSummary.Of(new Campaign(source, ScenarioFile.Load(source)) { Controller = controller }, tally.Runs, Shard.Whole, tally, runsDigest: "");
        return new(folder, SavedJson.Parse(JsonText.Of(rebuilt), path, CampaignSummary.Format), IsKilled: true);
    }

    /// <summary>The runs that were worst in an outcome, the worst first.</summary>
    public IEnumerable<int> WorstIn(string outcome) => Summary["outcomes"][outcome]["worst"].Items.Select(run => (int)(run["index"].Number ?? -1));

    /// <exception cref="InputException">A row is damaged, or some are missing.</exception>
    public IEnumerable<RunRow> Rows(CancellationToken stop)
    {
        var count = 0L;
        foreach (var row in Rows(Folder, IsKilled, stop))
        {
            count++;
            yield return row;
        }

        if (Summary["flown"].Number is { } flown && count < flown)
            throw new InputException($"{Folder.PathOf(CampaignFolder.RunsName)} is cut short: it has {count} of the {flown} runs in {CampaignFolder.SummaryName}.");
    }

    /// <param name="isKilled">Its last row may be cut.</param>
    private static IEnumerable<RunRow> Rows(LabelledFolder folder, bool isKilled, CancellationToken stop)
    {
        var path = folder.PathOf(CampaignFolder.RunsName);
        using var rows = RunsCsv.Read(path).GetEnumerator();
        for (var line = 2; ; line++)
        {
            stop.ThrowIfCancellationRequested();
            try
            {
                if (!rows.MoveNext())
                    yield break;
            }
            catch (Exception error) when (error is InvalidDataException or FormatException or OverflowException or KeyNotFoundException or IndexOutOfRangeException or ArgumentException or NotSupportedException)
            {
                if (isKilled && File.ReadLines(path).Count() == line)
                    yield break;
                throw new InputException($"{path}, line {line}: this is not a row of a campaign.");
            }

            yield return rows.Current;
        }
    }
}
