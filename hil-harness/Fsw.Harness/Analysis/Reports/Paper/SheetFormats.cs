using System.Globalization;
using System.Xml.Linq;
using PdfSharp.Drawing;
using PdfSharp.Pdf;

namespace Fsw.Harness.Analysis.Reports.Paper;

/// <summary>Writes a sheet as vectors.</summary>
internal static class SheetFormats
{
    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    public static void WriteSvg(Sheet sheet, string path) => new XElement(
        Svg + "svg",
        Attributes(
            ("width", $"{Number(Sheet.Width * 25.4 / 72)}mm"), ("height", $"{Number(sheet.Height * 25.4 / 72)}mm"), ("viewBox", $"0 0 {Number(Sheet.Width)} {Number(sheet.Height)}"),
            ("font-family", "Helvetica, Arial, 'Liberation Sans', 'Open Sans', sans-serif"), ("stroke-linejoin", "round")),
        new XElement(Svg + "title", sheet.Title),
        new XElement(Svg + "rect", Attributes(("width", "100%"), ("height", "100%"), ("fill", Ink.White))),
        sheet.Lines.Select(line => new XElement(Svg + "path", Attributes(
            ("d", $"M{string.Join(' ', line.Points.Select(point => $"{Number(point.X)},{Number(point.Y)}"))}{(IsClosed(line) ? "Z" : "")}"), ("fill", line.Ink.Fill ?? "none"), ("stroke", line.Ink.Colour),
            ("stroke-width", Number(line.Ink.Width)), ("stroke-dasharray", line.Ink.Dash is [_, ..] dash ? string.Join(' ', dash.Select(Number)) : null)))),
        sheet.Texts.Select(text => new XElement(Svg + "text", Spans(text), Attributes(
            ("x", Number(text.Baseline.X)), ("y", Number(text.Baseline.Y)), ("font-size", Number(text.Size)), ("text-anchor", text.Anchor switch { 0 => null, 1 => "end", _ => "middle" }),
            ("transform", text.IsTurned ? $"rotate(-90 {Number(text.Baseline.X)} {Number(text.Baseline.Y)})" : null))))).Save(path);

    public static void WritePdf(Sheet sheet, string path)
    {
        using var document = new PdfDocument();
        (document.Info.Title, document.Info.Creator, document.Options.CompressContentStreams) = (sheet.Title, "fsw report", true);
        var page = document.AddPage();
        (page.Width, page.Height) = (XUnit.FromPoint(Sheet.Width), XUnit.FromPoint(sheet.Height));
        using (var canvas = XGraphics.FromPdfPage(page))
        {
            foreach (var line in sheet.Lines)
                Draw(canvas, line);
            foreach (var text in sheet.Texts)
            {
                var (before, at) = (canvas.Save(), new XPoint(text.Baseline.X, text.Baseline.Y));
                if (text.IsTurned)
                    canvas.RotateAtTransform(-90, at);
                var left = at.X - text.Anchor * text.Width;
                foreach (var (words, size, rise) in text.Runs)
                {
                    canvas.DrawString(words, PaperFont.At(size), XBrushes.Black, left, at.Y - rise);
                    left += PaperFont.Width(words, size);
                }

                canvas.Restore(before);
            }
        }

        document.Save(path);
    }

    private static object[] Spans(SheetText text) => text.Runs is [var before, var script, var after]
        ? [before.Text, Span(script.Text, script.Size, -script.Rise), Span(after.Text.Replace(' ', '\u00a0'), after.Size, script.Rise)]
        : [text.Text];

    private static XElement Span(string words, double size, double down) => new(Svg + "tspan", words, Attributes(("font-size", Number(size)), ("dy", Number(down))));

    private static void Draw(XGraphics canvas, SheetLine line)
    {
        XPoint[] points = [.. line.Points.Select(point => new XPoint(Math.Round(point.X, 2), Math.Round(point.Y, 2)))];
        if (line.Ink.Fill is { } fill)
            canvas.DrawPolygon(new XSolidBrush(Colour(fill)), points, XFillMode.Winding);
        if (line.Ink.Colour is not { } colour)
            return;

        var pen = new XPen(Colour(colour), line.Ink.Width) { LineJoin = XLineJoin.Round };
        if (line.Ink.Dash is [_, ..] dash)
            pen.DashPattern = [.. dash.Select(length => length / line.Ink.Width)];
        if (IsClosed(line))
            canvas.DrawPolygon(pen, points);
        else
            canvas.DrawLines(pen, points);
    }

    private static bool IsClosed(SheetLine line) => line.Points[0].DistanceTo(line.Points[^1]) < 0.01;

    private static XColor Colour(string hex) => XColor.FromArgb(Convert.ToInt32($"ff{hex[1..]}", 16));

    private static string Number(double value) => value.ToString("0.##", CultureInfo.InvariantCulture);

    private static IEnumerable<XAttribute> Attributes(params (string Name, string? Value)[] all) => all.Where(each => each.Value is not null).Select(each => new XAttribute(each.Name, each.Value!));
}
