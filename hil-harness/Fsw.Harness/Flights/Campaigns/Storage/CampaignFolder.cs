using System.Security.Cryptography;
using System.Text.Json.Nodes;
using Fsw.Harness.Flights.Results;

namespace Fsw.Harness.Flights.Campaigns.Storage;

/// <summary>The folder that a campaign's results go to. Whoever creates its runs.csv owns it.</summary>
internal sealed class CampaignFolder
{
    public const string SummaryName = "campaign.json";
    public const string RunsName = "runs.csv";
    public const string FailuresName = "failures.csv";
    public const string PathsName = "paths.csv";
    public const string CasesName = "cases";

    /// <summary>Names a user's controller from the start, as a campaign that is killed has no summary.</summary>
    public const string ControllerName = "controller.txt";

    private CampaignFolder(string location)
    {
        Location = location;
        Directory.CreateDirectory(location);
        File.Open(PathOf(RunsName), FileMode.CreateNew).Dispose();
    }

    public string Location { get; }

    public static CampaignFolder NewUnder(string parent, string stem) => Folders.Next(parent, stem, RunsName, location => new CampaignFolder(location));

    /// <param name="replace">Whether to remove an earlier campaign's results. Other files always stay.</param>
    public static CampaignFolder At(string location, bool replace)
    {
        if (File.Exists(location))
            throw new InputException($"{location} is a file. --out needs a folder.");
        if (File.Exists(Path.Combine(location, ResultFolder.LogName)))
            throw new InputException($"{location} holds the results of a single flight. Name another folder with --out.");

        var cases = Path.Combine(location, CasesName);
        string[] names = [SummaryName, RunsName, FailuresName, PathsName, ControllerName, Folders.ReportName, ResultFolder.ScenarioPath("")];
        Folders.Clear([.. names.Select(name => Path.Combine(location, name)), .. Directory.Exists(cases) ? Directory.GetFiles(cases, "case-*.toml") : []], replace);
        return new(location);
    }

    public static string DigestOf(string path)
    {
        using var file = File.OpenRead(path);
        return Convert.ToHexStringLower(SHA256.HashData(file));
    }

    public string CasePath(int index) => Path.Combine(Location, CasesName, Campaign.FileNameOf(index));

    /// <summary>Writes each row as it comes, and then the summary.</summary>
    /// <param name="runs">Of the whole campaign.</param>
    /// <param name="report">Takes the fraction that is done.</param>
    public (CampaignTally Tally, JsonObject Summary) Record(Campaign campaign, int runs, Shard shard, IEnumerable<RunRow> rows, Action<double> report)
    {
        Folders.Fill(PathOf(ResultFolder.ScenarioFolderName), campaign.Files);
        Folders.Fill(PathOf(CasesName), campaign.SideFiles);
        if (campaign.Controller is { } controller)
            File.WriteAllText(PathOf(ControllerName), controller.Name);
        void WriteCase(int index) => File.WriteAllText(CasePath(index), campaign.CaseAt(index).Text);

        var (tally, paths) = (new CampaignTally(), new PathsCsv());
        using (RunsCsv all = Create(RunsName), failures = Create(FailuresName))
        {
            foreach (var row in rows)
            {
                all.Add(row);
                tally.Add(row);
                paths.Offer(row, tally);
                if (!row.Passed)
                    failures.Add(row);
                if (!row.Passed && tally.Failed <= CampaignTally.FailuresKept)
                    WriteCase(row.Index);
                report((double)tally.Runs / shard.CasesOf(runs).Count);
            }
        }

        foreach (var index in tally.WorstRuns)
            WriteCase(index);
        paths.Write(PathOf(PathsName), tally);
        var summary = CampaignSummary.Of(campaign, runs, shard, tally, DigestOf(PathOf(RunsName)));
        File.WriteAllText(PathOf(SummaryName), JsonText.Of(summary));
        return (tally, summary);
    }

    private RunsCsv Create(string name) => new(File.Open(PathOf(name), FileMode.Create, FileAccess.Write, FileShare.Read));

    private string PathOf(string name) => Path.Combine(Location, name);
}
