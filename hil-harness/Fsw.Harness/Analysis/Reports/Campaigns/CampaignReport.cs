using Fsw.Harness.Analysis.Reports.Page;
using Fsw.Harness.Analysis.Reports.Reading;
using Fsw.Harness.Flights.Campaigns;
using Fsw.Harness.Flights.Campaigns.Storage;
using Fsw.Harness.Flights.Controllers;
using Fsw.Harness.Flights.Results;

namespace Fsw.Harness.Analysis.Reports.Campaigns;

/// <summary>The report of one campaign, or of several overlaid.</summary>
internal static class CampaignReport
{
    private static readonly DisplayUnit Percent = new("%", 100);

    private static readonly (string Key, string Requirement, string Counted, bool IsGood)[] Rates =
    [
        ("contact", "Clear of keep-out zones", "made contact", false),
        ("off_table", "Stays on the table", "left it", false),
        ("arrival", "Ends at its goal", "arrived", true),
        ("capture", "Docks", "were captured", true),
        ("requirements_met", "Does all that was asked", "met their requirements", true),
    ];

    public static ReportContent Of(IReadOnlyList<LabelledFolder> folders, CancellationToken stop)
    {
        SavedCampaign[] campaigns = [.. folders.Select(folder => SavedCampaign.Open(folder, stop))];
        var units = LabelledFolder.CommonUnits(campaigns.Select(each => (each.Folder, each.Summary["world"].Text)));
        var figures = new CampaignFigures(campaigns, units, stop);
        ReportTable Across(string title, string[] headings, Func<SavedJson, RunSample, IEnumerable<Cell[]>> rows) =>
            ReportTable.Across(figures.Samples, each => each.Campaign.Folder.Label, title, headings, each => each.Campaign.Summary["flown"].Number > 0 ? rows(each.Campaign.Summary, each) : []);

        return new(string.Join(" / ", campaigns.Select(each => each.Summary["name"].Text).Distinct()), [.. campaigns.Select(Verdict)])
        {
            Tables = [Across("Requirements", ["Requirement", "Result", "Measured", "Rate", $"{Percent.Text(Rate.Confidence)} bounds"], (summary, _) => Requirements(summary))],
            Actors = [.. campaigns.Select((each, i) => new Actor(each.Folder.Label is "" ? "runs" : each.Folder.Label, Palette.Colour(i), Palette.Pattern(i)))],
            Figures = [.. figures.All()],
            Details =
            [
                .. campaigns.Any(each => each.Summary["hazards"].Exists) ? [Across("Hazards", ["Hazard", "Runs", "Contact", "Off the table", "Arrived", "Failed"], (summary, _) => Hazards(summary))] : (ReportTable[])[],
                Across("Worst cases", ["Outcome", "Mean", "Worst", "What stands out in its draw", "To repeat it, in its folder", "Next worst"], (summary, sample) => WorstCases(summary, sample, units)),
                Across("First failures", ["Case", "Why", "What stands out in its draw", "File"], (summary, sample) =>
                    summary["first_failures"].Items.Select(run => (Cell[])[$"{run["index"].Number}", run["failures"].Text, sample.WhatStandsOut((int)(run["index"].Number ?? -1), units), run["file"].Text])),
            ],
        };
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

    private static IEnumerable<Cell[]> WorstCases(SavedJson summary, RunSample sample, DisplayUnits units) =>
        from key in summary["outcomes"].Keys
        let worst = summary["outcomes"][key]["worst"].Items
        where worst.Length > 0
        select (Cell[])
        [
            MeasureTitles.Of(key), units.Text(key, summary["outcomes"][key]["mean"].Number), units.Text(key, worst[0]["value"].Number),
            sample.WhatStandsOut(sample.Campaign.WorstIn(key).First(), units),
            $"fsw run {worst[0]["file"].Text}{ControllerIdentity.OptionFor(summary["controller"].Text)}",
            string.Join(", ", worst.Skip(1).Select(run => $"case {run["index"].Number}: {units.Text(key, run["value"].Number)}".Replace(' ', '\u00a0'))),
        ];
}
