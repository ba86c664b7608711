using System.CommandLine;
using Fsw.Harness.Analysis.Reports;
using Fsw.Harness.Flights.Results;

namespace Fsw.Harness.Commands;

internal sealed class ReportCommand : FswCommand
{
    private readonly Argument<string[]> _folders = new("DIR") { Description = $"A folder of results. Up to {Report.MaxFolders} are overlaid.", Arity = ArgumentArity.OneOrMore };
    private readonly Option<string> _out = new("--out") { Description = "A folder for report.html, or a file that ends in .html. Default: DIR, or for an overlay a new folder under runs/.", HelpName = "PATH" };
    private readonly Option<bool> _force = new("--force") { Description = "Replace an earlier report at --out." };

    public ReportCommand()
        : base("report", "Rebuild report.html from saved results, or overlay several folders.", "fsw report runs/table-001", "fsw report runs/table-001 runs/table-hil-001 --out both.html")
    {
        Add(_folders);
        Add(_out);
        Add(_force);
    }

    public override ExitStatus Execute(ParseResult arguments, Terminal terminal, CancellationToken stop)
    {
        var (folders, given) = (arguments.GetRequiredValue(_folders), arguments.GetValue(_out));
        var path = given is null || given.EndsWith(".html", StringComparison.OrdinalIgnoreCase) ? given : Path.Combine(given, Folders.ReportName);
        if (path != given && File.Exists(given))
            throw new InputException($"{given} is a file. --out needs a folder, or a name that ends in .html.");
        if (File.Exists(path) && !arguments.GetValue(_force))
            throw new InputException($"{path} exists already. Name another with --out, or add --force to replace it.");

        try
        {
            var content = Report.Read(folders, stop);
            path ??= folders is [var folder] ? Path.Combine(folder, Folders.ReportName) : Folders.Next("runs", "overlay", Folders.ReportName, Claim);
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            Report.Save(content, path);
        }
        catch (OperationCanceledException)
        {
            terminal.Note("Stopped. Nothing was written.");
            return ExitStatus.Failed;
        }

        if (arguments.GetValue(Json))
            terminal.Json(new() { ["file"] = path });
        else
            terminal.Line($"Wrote {path}");
        return ExitStatus.Success;
    }

    private static string Claim(string location)
    {
        var path = Path.Combine(location, Folders.ReportName);
        Directory.CreateDirectory(location);
        File.Open(path, FileMode.CreateNew).Dispose();
        return path;
    }
}
