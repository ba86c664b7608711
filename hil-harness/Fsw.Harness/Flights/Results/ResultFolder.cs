using System.Text.Json.Nodes;
using Fsw.Harness.Flights.Logs;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Results;

/// <summary>The folder that one flight's results go to. Whoever creates its log owns it, so runs started together never share one.</summary>
internal sealed class ResultFolder
{
    public const string LogName = LogFormat.FileName;
    public const string SummaryName = "summary.json";
    public const string ScenarioFolderName = "as-flown";

    // Every vehicle has booted within this many, even where boards came online minutes apart.
    private const int OpeningCycles = 50_000;

    private ResultFolder(string location)
    {
        Location = location;
        Directory.CreateDirectory(location);
        File.Open(LogPath, FileMode.CreateNew).Dispose();
    }

    public string Location { get; }

    public string LogPath => Path.Combine(Location, LogName);

    public static ResultFolder NewUnder(string parent, string stem) => Folders.Next(parent, stem, LogName, location => new ResultFolder(location));

    /// <param name="replace">Whether to remove earlier results. Other files always stay.</param>
    public static ResultFolder At(string location, Scenario scenario, bool replace)
    {
        if (File.Exists(location))
            throw new InputException($"{location} is a file. --out needs a folder.");

        string[] names = [SummaryName, LogName, Folders.ReportName, ScenarioPath(""), .. scenario.Vehicles.Select(vehicle => CsvName(vehicle.Name))];
        Folders.Clear([.. names.Select(name => Path.Combine(location, name)), .. LoggedCsvPaths(location)], replace);
        return new(location);
    }

    /// <summary>The scenario as it was flown, in a folder of results.</summary>
    public static string ScenarioPath(string location) => Path.Combine(location, ScenarioFolderName, ScenarioCopy.FileName);

    public string CsvPath(string vehicle) => Path.Combine(Location, CsvName(vehicle));

    public void WriteScenario(IReadOnlyDictionary<string, string> files) => Folders.Fill(Path.Combine(Location, ScenarioFolderName), files);

    public void WriteSummary(JsonObject summary) => File.WriteAllText(Path.Combine(Location, SummaryName), JsonText.Of(summary));

    private static string CsvName(string vehicle) => $"{vehicle}.csv";

    /// <summary>An earlier flight may have had other vehicles, whose files would pass for this flight's.</summary>
    private static string[] LoggedCsvPaths(string location)
    {
        try
        {
            using var log = FlightLogReader.Open(Path.Combine(location, LogName));
            var names = log.Cycles().Take(OpeningCycles).Select(cycle => CsvName(cycle.Vehicle.Name)).ToHashSet();
            return [.. Directory.EnumerateFiles(location).Where(path => names.Contains(Path.GetFileName(path)))];
        }
        catch (InputException)
        {
            return [];
        }
    }
}
