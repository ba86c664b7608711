using Fsw.Harness.Analysis.Reports.Page;

namespace Fsw.Harness.Analysis.Reports.Paper;

/// <summary>A report's figures as files for a paper.</summary>
internal static class PaperFigures
{
    private const int MaxName = 80;

    /// <summary>Each with the name of its files, less their endings. No two names are alike.</summary>
    public static (string Name, Sheet Sheet)[] Of(ReportContent content, CancellationToken stop = default)
    {
        var looks = LineLook.Of(content.Actors);
        var time = AxisScale.Around(content.Figures.Where(figure => figure.Layout != Layout.Small).SelectMany(figure => figure.Panels).SelectMany(panel => panel.Traces).SelectMany(trace => trace.X.Unpack()), false, 0);
        List<Sheet> sheets = content.Scene is { } scene ? [PathSheet.Of(scene, looks)] : [];
        foreach (var figure in content.Figures)
        {
            stop.ThrowIfCancellationRequested();
            sheets.AddRange(PanelSheets.Of(figure, looks, time));
        }

        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        string NameOf(Sheet sheet)
        {
            var name = string.Concat(sheet.Id.Take(MaxName).Select(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_' ? letter : '-')).Trim('-') is [_, ..] safe ? safe : "figure";
            return Enumerable.Range(1, sheets.Count).Select(i => i == 1 ? name : $"{name}-{i}").First(taken.Add);
        }

        return [.. sheets.Select(sheet => (NameOf(sheet), sheet))];
    }

    /// <returns>The files. None is written if one of them exists and may not be replaced.</returns>
    public static string[] Save((string Name, Sheet Sheet)[] figures, string folder, bool replace)
    {
        (string Ending, Action<Sheet, string> Write)[] formats = [("pdf", SheetFormats.WritePdf), ("svg", SheetFormats.WriteSvg)];
        var files = figures.SelectMany(_ => formats, (figure, format) => (Path: Path.Combine(folder, $"{figure.Name}.{format.Ending}"), figure.Sheet, format.Write)).ToArray();
        if (File.Exists(folder))
            throw new InputException($"{folder} is a file. --figures needs a folder.");
        if (!replace && files.Select(file => file.Path).FirstOrDefault(File.Exists) is { } earlier)
            throw new InputException($"{earlier} exists already. Name another folder with --figures, or add --force to replace its figures.");

        Directory.CreateDirectory(folder);
        foreach (var (path, sheet, write) in files)
            write(sheet, path);
        return [.. files.Select(file => file.Path)];
    }
}
