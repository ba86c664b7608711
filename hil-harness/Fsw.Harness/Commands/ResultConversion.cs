using System.Text.Json.Nodes;
using Fsw.Harness.Analysis.Exports;

namespace Fsw.Harness.Commands;

/// <summary>What `fsw convert` does with --out.</summary>
internal static class ResultConversion
{
    public static ExitStatus Execute(string location, string? path, bool hasReadingOptions, bool asJson, Terminal terminal, CancellationToken stop)
    {
        if (path is null)
            throw new InputException($"{location} holds a flight's results. Add --out FILE.mcap or --out FILE.mat to save it, or name one vehicle's CSV file.");
        if (hasReadingOptions)
            throw new InputException("--out saves a whole flight as it is, and takes none of the options for reading a recording.");

        try
        {
            var (vehicles, notes) = terminal.WithProgress("Saving", report => FlightExport.Save(location, path, report, stop));
            notes.ForEach(terminal.Note);
            var described = vehicles.Select(each => new JsonObject { ["name"] = each.Vehicle.Name, ["saved_as"] = each.SavedAs, ["rows"] = each.Rows });
            if (asJson)
                terminal.Json(new() { ["file"] = path, ["vehicles"] = new JsonArray([.. described]), ["notes"] = new JsonArray([.. notes]) });
            else
                terminal.Line($"Wrote {path}, with {string.Join(", ", vehicles.Select(each => each.SavedAs))}.");
            return ExitStatus.Success;
        }
        catch (OperationCanceledException)
        {
            terminal.Note("Stopped. Nothing was written.");
            return ExitStatus.Failed;
        }
    }
}
