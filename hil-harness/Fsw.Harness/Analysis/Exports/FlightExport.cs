using Fsw.Harness.Analysis.Reports.Flights;
using Fsw.Harness.Flights.Campaigns.Storage;
using Fsw.Harness.Flights.Results;

namespace Fsw.Harness.Analysis.Exports;

/// <summary>From a flight's folder of results to one file for other tools.</summary>
internal static class FlightExport
{
    public static bool HoldsFlight(string location) => File.Exists(ResultFolder.ScenarioPath(location)) && File.Exists(Path.Combine(location, ResultFolder.LogName));

    /// <summary>The file appears only once it is whole, and never in place of another.</summary>
    public static (ExportedVehicle[] Vehicles, List<string> Notes) Save(string location, string path, Action<double> report, CancellationToken stop)
    {
        var isMcap = path.EndsWith(".mcap", StringComparison.OrdinalIgnoreCase);
        if (!isMcap && !path.EndsWith(".mat", StringComparison.OrdinalIgnoreCase))
            throw new InputException($"{path}: --out needs a name that ends in .mcap or .mat.");
        if (!File.Exists(ResultFolder.ScenarioPath(location)) || File.Exists(Path.Combine(location, CampaignFolder.RunsName)))
            throw new InputException($"{location} is not the folder of one flight's results, which --out needs. To save a recording as CSV, leave out --out and add > FILE.");
        if (Path.Exists(path))
            throw new InputException($"{path} exists already. Name another file with --out.");

        var flight = SavedFlight.Open(new(location, ""));
        var names = isMcap ? ExportNames.ForRos(flight.Scenario.Vehicles.Select(vehicle => vehicle.Name)) : ExportNames.ForMatlab(flight.Scenario.Vehicles.Select(vehicle => vehicle.Name));
        ExportedVehicle[] all = [.. flight.Scenario.Vehicles.Select((vehicle, index) => ExportedVehicle.Survey(index, vehicle, names[index], flight.Folder.PathOf($"{vehicle.Name}.csv"), stop))];
        ExportedVehicle[] vehicles = [.. all.Where(vehicle => vehicle.Rows > 0)];
        if (vehicles.Length == 0)
            throw new InputException($"{location}: no vehicle's CSV file has a row, so there is nothing to save.");

        var folder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!).FullName;
        var draft = Path.Combine(folder, $".fsw-{Path.GetRandomFileName()}");
        var (written, total) = (0L, vehicles.Sum(vehicle => vehicle.Rows));
        void CountRow()
        {
            if (++written % 1024 == 0)
                report((double)written / total);
        }

        try
        {
            using (var stream = File.Open(draft, FileMode.CreateNew))
            {
                if (isMcap)
                    RosFlight.Write(stream, flight.Scenario, vehicles, CountRow, stop);
                else
                    MatFile.Write(stream, vehicles, CountRow, stop);
                stream.Flush(flushToDisk: true);
            }

            File.Move(draft, path, overwrite: false);
        }
        finally
        {
            File.Delete(draft);
        }

        List<string> notes = [.. all.Select(vehicle => vehicle.Note).OfType<string>()];
        if (flight.Summary is null)
            notes.Add($"There is no {ResultFolder.SummaryName}: the flight was killed, or is still under way.");
        notes.AddRange(vehicles.Where(each => each.SavedAs != each.Vehicle.Name).Select(each => $"{each.Vehicle.Name} is saved as {each.SavedAs}, as {(isMcap ? "ROS" : "MATLAB")} does not take its name."));
        return (vehicles, notes);
    }
}
