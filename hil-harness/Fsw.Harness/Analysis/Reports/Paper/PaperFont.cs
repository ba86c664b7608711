using System.Xml;
using PdfSharp.Drawing;
using PdfSharp.Fonts;

namespace Fsw.Harness.Analysis.Reports.Paper;

/// <summary>Open Sans, which the tool carries, so that a figure is the same on every machine.</summary>
internal sealed class PaperFont : IFontResolver
{
    private const string Name = "Open Sans";

    private static readonly XGraphics Ruler = Install();

    public static XFont At(double size)
    {
        lock (Ruler)
            return new(Name, size, XFontStyleEx.Regular, new XPdfFontOptions(PdfSharp.Pdf.PdfFontEncoding.Unicode));
    }

    public static double Width(string text, double size = SheetText.Small)
    {
        lock (Ruler)
            return Ruler.MeasureString(Printable(text), At(size)).Width;
    }

    /// <summary>A control code or half a surrogate pair would make an SVG file unreadable.</summary>
    public static string Printable(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : XmlConvert.IsXmlChar(letter) ? letter : '?'));

    /// <summary>The middle gives way, as names tend to differ at their ends.</summary>
    public static string Shortened(string text, double width, double size = SheetText.Small)
    {
        var shown = text;
        for (var kept = Math.Min(text.Length / 2, 60); kept > 0 && Width(shown, size) > width; kept--)
            shown = $"{text[..kept]}…{text[^kept..]}";
        return shown;
    }

    public FontResolverInfo ResolveTypeface(string familyName, bool bold, bool italic) => new(Name);

    public byte[] GetFont(string faceName)
    {
        using var font = typeof(PaperFont).Assembly.GetManifestResourceStream("report/OpenSans.ttf")!;
        var bytes = new byte[font.Length];
        font.ReadExactly(bytes);
        return bytes;
    }

    private static XGraphics Install()
    {
        GlobalFontSettings.FontResolver = new PaperFont();
        return XGraphics.CreateMeasureContext(new(Sheet.Width, Sheet.Width), XGraphicsUnit.Point, XPageDirection.Downwards);
    }
}
