using Fsw.Harness.Analysis.Identification.Output;
using Fsw.Harness.Analysis.Reports.Campaigns;
using Fsw.Harness.Analysis.Reports.Flights;
using Fsw.Harness.Analysis.Reports.Page;
using Fsw.Harness.Analysis.Reports.Reading;
using Fsw.Harness.Flights.Campaigns.Storage;
using Fsw.Harness.Flights.Results;

namespace Fsw.Harness.Analysis.Reports;

internal enum ResultKind
{
    Flight,
    Campaign,
    Fit,
}

/// <summary>From folders of results to report.html.</summary>
internal static class Report
{
    public const int MaxFolders = 5;

    /// <summary>For a command that has just written its results. They stand even if the report cannot be written.</summary>
    /// <returns>A warning, if it could not.</returns>
    public static string[] WriteInto(string location, ResultKind kind)
    {
        try
        {
            Save(Read(kind, [new(location, "")], CancellationToken.None), Path.Combine(location, Folders.ReportName));
            return [];
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            return [$"No report was written: {error.Message}"];
        }
    }

    public static ReportContent Read(IReadOnlyList<string> locations, CancellationToken stop = default)
    {
        if (locations.Count > MaxFolders)
            throw new InputException($"An overlay takes at most {MaxFolders} folders, not {locations.Count}.");
        var kind = KindOf(locations[0]);
        if (locations.FirstOrDefault(location => KindOf(location) != kind) is { } other)
            throw new InputException($"{locations[0]} holds a {NameOf(kind)} and {other} a {NameOf(KindOf(other))}. Only results of one kind can be overlaid.");

        string[] names = [.. locations.Select(location => Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(location))))];
        string LabelOf(int i) => names.Length == 1 ? "" : names.Count(name => name == names[i]) > 1 ? $"{names[i]} ({i + 1})" : names[i];
        return Read(kind, [.. locations.Select((location, i) => new LabelledFolder(location, LabelOf(i)))], stop);
    }

    /// <summary>An earlier report stays until the new one is whole.</summary>
    public static void Save(ReportContent content, string path)
    {
        var draft = $"{path}.{Path.GetRandomFileName()}";
        try
        {
            using (var stream = File.Create(draft))
                Html.Write(content, stream);
            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private static ReportContent Read(ResultKind kind, LabelledFolder[] folders, CancellationToken stop) => kind switch
    {
        ResultKind.Flight => FlightReport.Of(folders, stop),
        ResultKind.Campaign => CampaignReport.Of(folders, stop),
        _ => FitReport.Of(folders, stop),
    };

    private static string NameOf(ResultKind kind) => kind.ToString().ToLowerInvariant();

    private static ResultKind KindOf(string location)
    {
        bool Has(params string[] names) => names.Any(name => File.Exists(Path.Combine(location, name)));
        return !Directory.Exists(location) ? throw new InputException($"{location}: there is no such folder. Name a folder of results.")
            : Has(ResultFolder.SummaryName, ResultFolder.LogName) ? ResultKind.Flight
            : Has(CampaignFolder.SummaryName, CampaignFolder.RunsName) ? ResultKind.Campaign
            : Has(IdentifyFolder.SummaryName, IdentifyFolder.MotionName) ? ResultKind.Fit
            : Has(ResultFolder.ScenarioPath("")) ? ResultKind.Flight
            : throw new InputException($"{location} holds no results: it has no {ResultFolder.SummaryName}, {CampaignFolder.SummaryName} or {IdentifyFolder.SummaryName}.");
    }
}
