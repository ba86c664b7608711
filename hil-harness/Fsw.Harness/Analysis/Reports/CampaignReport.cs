using Fsw.Harness.Analysis.Reports.Page;
using Fsw.Harness.Analysis.Reports.Reading;
using Fsw.Harness.Flights.Campaigns;
using Fsw.Harness.Flights.Campaigns.Storage;
using Fsw.Harness.Flights.Controllers;
using Fsw.Harness.Flights.Results;
using Fsw.Harness.Laws;

namespace Fsw.Harness.Analysis.Reports;

/// <summary>The report of one campaign, or of several overlaid.</summary>
internal static class CampaignReport
{
    private const int MaxCommandBytes = 1_000_000;

    private static readonly DisplayUnit Percent = new("%", 100);

    private static readonly Dictionary<string, string> Titles = new()
    {
        ["min_clearance_m"] = "Least clearance",
        ["min_edge_clearance_m"] = "Least clearance to the edge",
        ["arrival_s"] = "Arrival",
        ["final_error_m"] = "Final error",
        ["delta_v_m_s"] = "Delta-v",
        ["port_miss_m"] = "Miss at the port",
        ["touch_speed_m_s"] = "Touch speed",
        ["capture_angle_rad"] = "Capture angle",
        ["retreats"] = "Retreats",
        ["worst_pointing_rad"] = "Worst pointing error",
        ["path_error_m"] = "RMS path error",
    };

    private static readonly (string Key, string Requirement, string Counted, bool IsGood)[] Rates =
    [
        ("contact", "Clear of keep-out zones", "made contact", false),
        ("off_table", "Stays on the table", "left it", false),
        ("arrival", "Ends at its goal", "arrived", true),
        ("capture", "Docks", "were captured", true),
        ("requirements_met", "Does all that was asked", "met their requirements", true),
    ];

    /// <param name="IsKilled">The summary was rebuilt from the rows.</param>
    private sealed record SavedCampaign(LabelledFolder Folder, SavedJson Summary, bool IsKilled);

    public static ReportContent Of(IReadOnlyList<LabelledFolder> folders, CancellationToken stop)
    {
        SavedCampaign[] campaigns = [.. folders.Select(folder => Open(folder, stop))];
        var units = LabelledFolder.CommonUnits(campaigns.Select(each => (each.Folder, each.Summary["world"].Text)));
        ReportTable Across(string title, string[] headings, Func<SavedJson, IEnumerable<Cell[]>> rows) =>
            ReportTable.Across(campaigns, each => each.Folder.Label, title, headings, each => each.Summary["flown"].Number > 0 ? rows(each.Summary) : []);

        return new(string.Join(" / ", campaigns.Select(each => each.Summary["name"].Text).Distinct()), [.. campaigns.Select(Verdict)])
        {
            Tables = [Across("Requirements", ["Requirement", "Result", "Measured", "Rate", $"{Percent.Text(Rate.Confidence)} bounds"], Requirements)],
            Actors = [.. campaigns.Select((each, i) => new Actor(each.Folder.Label is "" ? "runs" : each.Folder.Label, Palette.Colour(i), Palette.Pattern(i)))],
            Figures = [.. Distributions(campaigns, units, stop)],
            Details =
            [
                .. campaigns.Any(each => each.Summary["hazards"].Exists) ? [Across("Hazards", ["Hazard", "Runs", "Contact", "Off the table", "Arrived", "Failed"], Hazards)] : (ReportTable[])[],
                Across("Worst cases", ["Outcome", "Mean", "Worst", "To repeat it, in its folder", "Next worst"], summary => WorstCases(summary, units)),
                Across("First failures", ["Case", "Why", "File"], summary =>
                    summary["first_failures"].Items.Select(run => (Cell[])[$"{run["index"].Number}", run["failures"].Text, run["file"].Text])),
            ],
        };
    }

    private static SavedCampaign Open(LabelledFolder folder, CancellationToken stop)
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

    private static VerdictLine Verdict(SavedCampaign campaign)
    {
        var summary = campaign.Summary;
        var (flown, failed, passed) = (summary["flown"].Number, summary["failed"].Number, summary["passed"].Flag);
        var shard = summary["shard"].Text == $"{Shard.Whole}" ? "" : $" (shard {summary["shard"].Text} of {summary["runs"].Number})";
        var flownBy = summary["controller"].Exists ? $"the controller '{summary["controller"].Text}'" : summary["law"].Text;
        var about = $"Campaign of {flown} runs{shard}, {flownBy}{(summary["safety"].Flag ? "" : " without the safety filter")}, seed {summary["seed"].Number}";
        List<string> reasons = failed > 0 ? [$"{failed} of {flown} runs failed. {CampaignFolder.FailuresName} lists them all."] : [];
        if (campaign.IsKilled)
            reasons.Add($"There is no {CampaignFolder.SummaryName}: the campaign was killed, or is still under way. Write a case that has no file with `fsw campaign --case`.");
        else if (!summary["completed"].Flag)
            reasons.Add($"It was stopped, and the results cover the first {flown} runs.");
        string[] notes = summary["too_weak_draws"].Number is > 0 and var weak ? [$"{weak} fleets were drawn again, because a vehicle had too little thrust. The rates leave them out."] : [];
        if (summary["left_out_draws"].Number is > 0 and var leftOut)
            notes = [.. notes, $"{leftOut} draws of hazards failed a physical test. The rates leave them out."];
        notes = [.. Phrases("Kept", summary["kept"]), .. Phrases("Dispersed", summary["dispersed"]), .. notes];
        return new(campaign.IsKilled ? null : passed, campaign.IsKilled ? "UNFINISHED" : passed ? "PASSED" : failed > 0 ? "FAILED" : "STOPPED", campaign.Folder.Qualify(about), reasons, notes);
    }

    /// <summary>A few to a line, since the page cuts a long text short.</summary>
    private static IEnumerable<string> Phrases(string label, SavedJson phrases) => phrases.Texts.Chunk(5).Select(some => $"{label}: {string.Join("; ", some)}.");

    private static IEnumerable<Cell[]> Requirements(SavedJson summary) =>
        from each in Rates
        let rate = summary["rates"][each.Key]
        where rate.Exists
        select (Cell[])
        [
            each.Requirement, Cell.Met(rate["count"].Number == (each.IsGood ? summary["flown"].Number : 0)), $"{rate["count"].Number} of {summary["flown"].Number} {each.Counted}",
            Percent.Text(rate["rate"].Number), $"{Percent.Text(rate["lower"].Number)} to {Percent.Text(rate["upper"].Number)}",
        ];

    private static IEnumerable<Cell[]> Hazards(SavedJson summary) =>
        from kind in summary["hazards"].Keys
        let counts = summary["hazards"][kind]
        select (Cell[])[kind, $"{counts["runs"].Number}", $"{counts["contact"].Number}", $"{counts["off_table"].Number}", $"{counts["arrival"].Number}", $"{counts["failed"].Number}"];

    private static IEnumerable<Cell[]> WorstCases(SavedJson summary, DisplayUnits units) =>
        from key in summary["outcomes"].Keys
        let worst = summary["outcomes"][key]["worst"].Items
        where worst.Length > 0
        select (Cell[])
        [
            Titles.GetValueOrDefault(key, key), units.Text(key, summary["outcomes"][key]["mean"].Number), units.Text(key, worst[0]["value"].Number),
            $"fsw run {worst[0]["file"].Text}{ControllerIdentity.OptionFor(summary["controller"].Text)}",
            string.Join(", ", worst.Skip(1).Select(run => $"case {run["index"].Number}: {units.Text(key, run["value"].Number)}".Replace(' ', '\u00a0'))),
        ];

    private static IEnumerable<Figure> Distributions(SavedCampaign[] campaigns, DisplayUnits units, CancellationToken stop)
    {
        var outcomes = (
            from each in RunMeasure.All.Index()
            let saved = campaigns.Select(campaign => campaign.Summary["outcomes"][each.Item.Name]).ToArray()
            let least = saved.Min(outcome => outcome["min"].Number)
            let most = saved.Max(outcome => outcome["max"].Number)
            where least is not null && most is not null && (least, most) is not (0, 0)
            select (each.Index, each.Item, Saved: saved, Histograms: campaigns.Select(_ => new Histogram(least.Value, most.Value)).ToArray())).ToArray();
        foreach (var (actor, campaign) in campaigns.Index())
        {
            var rows = 0L;
            foreach (var row in Rows(campaign.Folder, campaign.IsKilled, stop))
            {
                rows++;
                foreach (var outcome in outcomes)
                    outcome.Histograms[actor].Add(row.Values[outcome.Index]);
            }

            if (campaign.Summary["flown"].Number is { } flown && rows < flown)
                throw new InputException($"{campaign.Folder.PathOf(CampaignFolder.RunsName)} is cut short: it has {rows} of the {flown} runs in {CampaignFolder.SummaryName}.");
        }

        foreach (var (_, measure, saved, histograms) in outcomes)
        {
            var (title, unit) = (Titles.GetValueOrDefault(measure.Name, measure.Name), units.For(measure.Name));
            var worst = saved.SelectMany((outcome, actor) => outcome["worst"].Items.Select(run => new Trace(
                actor, $"case {run["index"].Number}", Stroke.Marks, PackedNumbers.Of([run["value"].Number ?? double.NaN], unit), PackedNumbers.Of([1]))));
            var steps = histograms.Select((histogram, actor) => new Trace(actor, "", Stroke.Steps, PackedNumbers.Of(histogram.Edges, unit), PackedNumbers.Of(histogram.Counts)));
            yield return new(
                measure.Name, title, "Of each run's worst vehicle. Marks are the worst cases.", Layout.Small, unit.Label(title.ToLowerInvariant()), [new("runs", [.. steps, .. worst], Log: true)])
            {
                LogX = histograms[0].IsLogarithmic,
                LimitX = measure.Worst == Worst.Lowest && !histograms[0].IsLogarithmic ? new(0, "contact") : null,
            };
        }
    }
}
