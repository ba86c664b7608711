using System.CommandLine;
using System.Text.Json.Nodes;
using Fsw.Harness.Analysis.Reports;
using Fsw.Harness.Analysis.Reports.Paper;
using Fsw.Harness.Flights.Results;

namespace Fsw.Harness.Commands;

internal sealed class ReportCommand : FswCommand
{
    private readonly Argument<string[]> _folders = new("DIR") { Description = $"A folder of results. Up to {Report.MaxFolders} are overlaid.", Arity = ArgumentArity.OneOrMore };
    private readonly Option<string> _out = new("--out") { Description = "A folder for report.html, or a file that ends in .html. Default: DIR, or for an overlay a new folder under runs/.", HelpName = "PATH" };
    private readonly Option<string> _figures = new("--figures") { Description = "Also write every figure into this folder, as PDF and SVG at a journal's column width.", HelpName = "DIR" };
    private readonly Option<bool> _force = new("--force") { Description = "Replace an earlier report at --out, or earlier figures." };

    public ReportCommand()
        : base("report", "Rebuild report.html from saved results, or overlay several folders.", "fsw report runs/table-001", "fsw report runs/table-001 runs/table-hil-001 --out both.html")
    {
        Add(_folders);
        Add(_out);
        Add(_figures);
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
        var paper = arguments.GetValue(_figures);
        if (paper is not null && string.IsNullOrWhiteSpace(paper))
            throw new InputException("--figures needs the name of a folder.");

        string[] figures = [];
        try
        {
            var content = Report.Read(folders, stop);
            if (paper is not null)
                figures = PaperFigures.Save(PaperFigures.Of(content, stop), paper, arguments.GetValue(_force));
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
            terminal.Json(paper is null ? new() { ["file"] = path } : new() { ["file"] = path, ["figures"] = new JsonArray([.. figures]) });
        else
            terminal.Line($"Wrote {path}{(paper is null ? "" : figures.Length == 0 ? ". These results have no figures." : $", and {figures.Length / 2} figures as PDF and SVG in {paper}")}");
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
