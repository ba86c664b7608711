using System.Net;
using System.Reflection;
using System.Text;
using System.Text.Json.Nodes;

namespace Fsw.Harness.Analysis.Reports.Page;

/// <summary>Writes a report as one page that needs nothing else. The verdict and the tables need no script either.</summary>
internal static class Html
{
    private const int Format = 1;

    // These bound the page whatever its folders hold.
    private const int MaxText = 400;
    private const int MaxFirstItem = 6000;
    private const int MaxItems = 20;
    private const int MaxRows = 200;

    private static readonly string[] Scripts = ["figures.js", "scene.js", "page.js"];

    public static void Write(ReportContent content, Stream stream)
    {
        using var page = new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true) { NewLine = "\n" };
        void Copy(Assembly assembly, string resource)
        {
            page.Flush();
            using var source = assembly.GetManifestResourceStream(resource)!;
            source.CopyTo(stream);
        }

        page.WriteLine($"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta name="generator" content="fsw report, format {Format}">
            <link rel="icon" href="data:,"><title>{Text(content.Title)}</title><style>
            """);
        Copy(typeof(Html).Assembly, "report/page.css");
        page.WriteLine($"</style></head><body><h1>{Text(content.Title)}</h1>");
        WriteBody(page, content);
        if (content.Scene is not null || content.Figures.Count > 0)
        {
            // The default encoder escapes <, so no text can end the element.
            page.WriteLine($"<script id=\"data\" type=\"application/json\">{Data(content).ToJsonString()}</script><script>");

            // Plotly.NET ships plotly.js and its licences. Drawing in the browser gives zooming and playback.
            var plotly = Assembly.Load("Plotly.NET");
            foreach (var resource in plotly.GetManifestResourceNames().Where(name => name.Contains(".min.js", StringComparison.Ordinal)).OrderDescending(StringComparer.Ordinal))
                Copy(plotly, resource);
            page.WriteLine("\n</script><script>\n\"use strict\";");
            foreach (var script in Scripts)
                Copy(typeof(Html).Assembly, $"report/{script}");
            page.WriteLine("</script>");
        }

        page.WriteLine("</body></html>");
    }

    private static string Text(string text, int most = MaxText) => WebUtility.HtmlEncode(text.Length > most ? text[..most] + "…" : text);

    private static string Class(bool? good) => good switch { true => "good", false => "bad", null => "plain" };

    private static JsonObject Data(ReportContent content) => new()
    {
        ["actors"] = new JsonArray([.. content.Actors.Select(actor => new JsonObject { ["name"] = actor.Name, ["colour"] = actor.Colour, ["dash"] = actor.Dash, ["marker"] = actor.Marker })]),
        ["scene"] = content.Scene?.ToJson(),
        ["figures"] = new JsonArray([.. content.Figures.Select(figure => figure.ToJson())]),
    };

    private static void WriteBody(TextWriter page, ReportContent content)
    {
        foreach (var verdict in content.Verdicts)
        {
            page.WriteLine($"<section class=\"verdict {Class(verdict.Good)}\"><p><strong>{Text(verdict.Word)}</strong> {Text(verdict.About)}</p>");
            WriteList(page, "reasons", [.. verdict.Reasons]);
            WriteList(page, "notes", [.. verdict.Notes]);
            page.WriteLine("</section>");
        }

        WriteContents(page, content);
        foreach (var table in content.Tables)
            WriteTable(page, table);
        if (content.Scene is not null || content.Figures.Count > 0)
            WriteFigures(page, content);
        foreach (var table in content.Details)
            WriteTable(page, table);
    }

    private static string TitleOf(PlaybackScene scene) => scene.Units.AxisNames.Length == 2 ? "Paths, from above" : "Paths, in 3-D";

    private static string IdOf(ReportTable table) => "table-" + string.Concat(table.Title.ToLowerInvariant().Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '-'));

    private static void WriteContents(TextWriter page, ReportContent content)
    {
        static IEnumerable<(string, string)> Listed(IEnumerable<ReportTable> tables) => tables.Where(table => table.Rows.Count > 0).Select(table => (IdOf(table), table.Title));
        (string, string)[] paths = content.Scene is { } scene ? [("paths", TitleOf(scene))] : [];
        (string Id, string Title)[] parts = [.. Listed(content.Tables), .. paths, .. content.Figures.Select(figure => (figure.Id, figure.Title)), .. Listed(content.Details)];
        if (parts.Length > 1)
            page.WriteLine($"<section id=\"contents\" role=\"navigation\"><h2>Contents</h2><ol>{string.Concat(parts.Select(part => $"<li><a href=\"#{Text(part.Id)}\">{Text(part.Title)}</a></li>"))}</ol></section>");
    }

    private static void WriteFigures(TextWriter page, ReportContent content)
    {
        page.WriteLine("<main><nav>");
        if (content.Scene is not null)
            page.WriteLine("""<div id="player"><button id="play">Play</button><input id="time" type="range" step="any" aria-label="Time"><output id="clock"></output></div>""");
        page.WriteLine("""<div id="actors" title="Click to hide or show. Double-click to show one alone."></div></nav><noscript>The figures need JavaScript.</noscript>""");
        if (content.Scene is { } scene)
            WriteFigure(page, "paths", TitleOf(scene), "Scene", scene.Key);
        foreach (var figure in content.Figures)
            WriteFigure(page, figure.Id, figure.Title, figure.Layout.ToString(), figure.Note);
        page.WriteLine("</main>");
    }

    private static void WriteFigure(TextWriter page, string id, string title, string layout, string note) => page.WriteLine(
        $"""<figure id="{Text(id)}" class="{layout}"><figcaption><h2>{Text(title)}</h2><button class="save">Save SVG</button><p>{Text(note)}</p></figcaption><div class="frame"><div class="plot"></div></div></figure>""");

    private static void WriteList(TextWriter page, string name, string[] items)
    {
        // The first may be a controller's failure, which ends in what matters most.
        var shown = items.Take(MaxItems).Concat(items.Length > MaxItems ? [$"… and {items.Length - MaxItems} more."] : []);
        if (items.Length > 0)
            page.WriteLine($"<ul class=\"{name}\">{string.Concat(shown.Select((item, i) => $"<li>{Text(item, i == 0 ? MaxFirstItem : MaxText)}</li>"))}</ul>");
    }

    private static void WriteTable(TextWriter page, ReportTable table)
    {
        if (table.Rows.Count == 0)
            return;

        page.WriteLine($"<section class=\"table\" id=\"{IdOf(table)}\"><h2>{Text(table.Title)}</h2><div><table><thead><tr>{string.Concat(table.Headings.Select(heading => $"<th>{Text(heading)}</th>"))}</tr></thead><tbody>");
        foreach (var row in table.Rows.Take(MaxRows))
            page.WriteLine($"<tr>{string.Concat(row.Select(cell => $"<td class=\"{Class(cell.Good)}{(cell.Text.Length > 32 ? " long" : "")}\">{Text(cell.Text)}</td>"))}</tr>");
        page.WriteLine($"</tbody></table></div>{(table.Rows.Count > MaxRows ? $"<p>… and {table.Rows.Count - MaxRows} more rows.</p>" : "")}</section>");
    }
}
