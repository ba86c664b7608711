using System.Text.Json.Nodes;
using Fsw.Harness.Flights.Campaigns;
using Fsw.Harness.Flights.Campaigns.Storage;
using Fsw.Harness.Flights.Controllers;
using Fsw.Harness.Laws;

namespace Fsw.Harness.Commands;

/// <summary>A campaign's result, for a person to read or as JSON.</summary>
internal static class CampaignTable
{
    private const int FailuresShown = 5;

    public static ExitStatus Print(Terminal terminal, (CampaignTally Tally, JsonObject Summary) results, CampaignFolder folder, bool asJson)
    {
        var (tally, summary) = results;
        if (tally.TooWeakDraws > 0)
            terminal.Warn([$"{tally.TooWeakDraws} fleets were drawn again, because a vehicle had too little thrust to hold its place and move. The rates leave them out."]);
        if (asJson)
        {
            summary["folder"] = folder.Location;
            terminal.Json(summary);
        }
        else
        {
            PrintFigures(terminal, tally, summary);
            PrintVerdict(terminal, tally, summary, folder);
            terminal.Line($"Results are in {folder.Location}");
        }

        return (bool)summary["passed"]! ? ExitStatus.Success : ExitStatus.Failed;
    }

    private static void PrintFigures(Terminal terminal, CampaignTally tally, JsonObject summary)
    {
        var shard = $"{summary["shard"]}" == $"{Shard.Whole}" ? "" : $" (shard {summary["shard"]} of {summary["runs"]})";
        var flownBy = summary["controller"] is { } controller ? $"the controller '{controller}'" : $"{summary["law"]}";
        terminal.Line($"{summary["name"]}: {tally.Runs} runs{shard}, {flownBy}{((bool)summary["safety"]! ? "" : " alone")}, seed {summary["seed"]}");
        foreach (var (key, label) in new[] { ("kept", "Kept"), ("dispersed", "Dispersed") })
        {
            if (summary[key] is JsonArray { Count: > 0 } phrases)
                terminal.Line($"{label}: {string.Join("; ", phrases.Select(phrase => (string?)phrase))}.");
        }

        if (tally.Runs == 0)
            return;

        List<(string Name, Rate Rate)> rates = [("Contact", tally.Contact), ("Arrival", tally.Arrival)];
        if (summary["rates"]!["off_table"] is not null)
            rates.Insert(1, ("Off the table", tally.OffTable));
        if (tally.Capture is { } capture)
            rates.Add(("Capture", capture));
        if (tally.RequirementsMet is { } met)
            rates.Add(("Requirements met", met));
        terminal.Table(
            ["", "Runs", "Rate", $"{Rate.Confidence * 100:0} % bounds"],
            rates.Select(each => new[] { each.Name, $"{each.Rate.Count}", $"{each.Rate.Fraction * 100:0.###} %", $"{each.Rate.Lower * 100:0.###} to {each.Rate.Upper * 100:0.###} %" }));
        terminal.Table(["Worst vehicle's", "Mean", "Worst", "In case"], tally.Outcomes.Select(each =>
        {
            var unit = each.Name is "arrival_s" or "min_clearance_m" ? Catalogue.WorldNamed((string)summary["world"]!).Units.For(each.Name) : null;
            var (name, perSi) = each.Name.EndsWith("_rad", StringComparison.Ordinal) ? (each.Name[..^3] + "deg", DisplayUnit.Degrees.PerSi)
                : unit is null ? (each.Name, 1) : (each.Name[..^1] + unit.Name, unit.PerSi);
            return new[] { name, $"{each.Spread.Mean * perSi:0.0000}", $"{each.Spread.WorstRuns[0].Value * perSi:0.0000}", $"{each.Spread.WorstRuns[0].Index}" };
        }));
        if (tally.Hazards.Count == 0)
            return;
        terminal.Table(
            ["Hazard", "Runs", "Contact", "Off the table", "Arrived", "Failed"],
            tally.Hazards.Select(kind => new[] { kind.Key, $"{kind.Value.Runs}", $"{kind.Value.Contacts}", $"{kind.Value.OffTable}", $"{kind.Value.Arrivals}", $"{kind.Value.Failed}" }));
        terminal.Line($"{tally.LeftOutDraws} more draws of these hazards failed a physical test, and were not flown.");
    }

    private static void PrintVerdict(Terminal terminal, CampaignTally tally, JsonObject summary, CampaignFolder folder)
    {
        if ((bool)summary["passed"]!)
            terminal.Verdict(good: true, "PASSED", $"no contact, and every vehicle arrived{(tally.RequirementsMet is null ? "" : " and met its requirements")} in every run.");
        if (!(bool)summary["completed"]!)
            terminal.Verdict(good: false, "STOPPED", $"the results cover the first {tally.Runs} runs.");
        if (tally.Failed == 0)
            return;

        terminal.Verdict(good: false, "FAILED", $"{tally.Failed} of {tally.Runs} runs. {CampaignFolder.FailuresName} lists them all.");
        foreach (var run in tally.FirstFailures.Take(FailuresShown))
            terminal.Line($"  case {run.Index}: {run.Failures}");
        terminal.Line($"To repeat the first: fsw run {folder.CasePath(tally.FirstFailures[0].Index)}{ControllerIdentity.OptionFor((string?)summary["controller"])}");
    }
}
