using System.Text.RegularExpressions;

namespace Fsw.Harness.Analysis.Reports.Paper;

/// <summary>A place on a sheet, in points from its top left corner.</summary>
internal readonly record struct SheetPoint(double X, double Y)
{
    /// <summary>Breaks a line.</summary>
    public static SheetPoint Gap => new(double.NaN, double.NaN);

    public bool IsFinite => double.IsFinite(X + Y);

    public SheetPoint Moved(double right, double down) => new(X + right, Y + down);

    public double DistanceTo(SheetPoint other) => double.Hypot(X - other.X, Y - other.Y);

    public SheetPoint Toward(SheetPoint other, double share) => Moved((other.X - X) * share, (other.Y - Y) * share);
}

internal readonly record struct SheetBox(double Left, double Top, double Right, double Bottom)
{
    public SheetPoint[] Outline => [new(Left, Top), new(Right, Top), new(Right, Bottom), new(Left, Bottom), new(Left, Top)];

    public bool Holds(SheetPoint point) => point.X >= Left && point.X <= Right && point.Y >= Top && point.Y <= Bottom;

    public bool Overlaps(SheetBox other) => Left < other.Right && other.Left < Right && Top < other.Bottom && other.Top < Bottom;

    public SheetBox Grown(double by) => new(Left - by, Top - by, Right + by, Bottom + by);
}

/// <summary>Colours are #rrggbb and opaque, as some journals refuse transparency.</summary>
/// <param name="Colour">Null for no outline.</param>
internal sealed record Ink(string? Colour, double Width = 0.8, double[]? Dash = null, string? Fill = null)
{
    public const string Black = "#000000", White = "#ffffff", Alert = "#b3400a";

    public static Ink Frame { get; } = new(Black, 0.5);

    public static Ink Grid { get; } = new("#e2e2e2", 0.3);

    public static Ink Dotted(string colour) => new(colour, 0.6, [0.7, 1.3]);

    public static string Paled(string colour, double strength) =>
        "#" + Convert.ToHexStringLower([.. Convert.FromHexString(colour[1..]).Select(part => (byte)(255 - strength * (255 - part)))]);
}

/// <param name="IsBackdrop">A label may stand on it.</param>
internal sealed record SheetLine(SheetPoint[] Points, Ink Ink, bool IsBackdrop);

/// <summary>One line of text, which reads upward if it is turned.</summary>
/// <param name="At">Half way up the letters.</param>
/// <param name="Anchor">Where <paramref name="At"/> is along the text: 0 at its start, 0.5 in its middle, 1 at its end.</param>
internal sealed partial record SheetText(string Text, SheetPoint At, double Anchor = 0.5, double Size = SheetText.Small, bool IsTurned = false)
{
    public const double Small = 7, Large = 8;

    public SheetPoint Baseline => IsTurned ? At.Moved(0.36 * Size, 0) : At.Moved(0, 0.36 * Size);

    /// <summary>Set for an axis's own words, never a user's: "a_x" then has a subscript, and "10^4" a power.</summary>
    public bool HasScripts { get; init; }

    /// <summary>Its parts in turn, each with its size and its height above the baseline.</summary>
    public (string Text, double Size, double Rise)[] Runs => HasScripts && Script().Match(Text) is { Success: true } script
        ? [(Text[..script.Index], Size, 0), (script.Value[1..], Size - 1.5, script.Value[0] == '_' ? -1.5 : 2.5), (Text[(script.Index + script.Length)..], Size, 0)]
        : [(Text, Size, 0)];

    public double Width => Runs.Sum(run => PaperFont.Width(run.Text, run.Size));

    public SheetBox Box => IsTurned
        ? new(At.X - Size / 2, At.Y - (1 - Anchor) * Width, At.X + Size / 2, At.Y + Anchor * Width)
        : new(At.X - Anchor * Width, At.Y - Size / 2, At.X + (1 - Anchor) * Width, At.Y + Size / 2);

    [GeneratedRegex(@"_[xyz]\b|\^−?\d+$")]
    private static partial Regex Script();
}

/// <summary>A figure as lines and text, from which both the PDF and the SVG are written.</summary>
internal sealed class Sheet(string id, string title)
{
    /// <summary>A journal's column: 88 mm.</summary>
    public const double Width = 88 / 25.4 * 72;

    public const double Margin = 2;

    public string Id => id;

    public string Title => PaperFont.Printable(title);

    /// <summary>How far down it is filled.</summary>
    public double Height { get; set; } = Margin;

    public List<SheetLine> Lines { get; } = [];

    public List<SheetText> Texts { get; } = [];

    /// <summary>A point that is not finite breaks the line.</summary>
    public void Draw(IEnumerable<SheetPoint> points, Ink ink, bool isBackdrop = false)
    {
        List<SheetPoint> run = [];
        foreach (var point in points.Append(SheetPoint.Gap))
        {
            if (point.IsFinite)
            {
                if (run.Count == 0 || run[^1].DistanceTo(point) > 0.02)
                    run.Add(point);
                continue;
            }

            if (run.Count > 1)
                Lines.Add(new([.. run], ink, isBackdrop));
            run.Clear();
        }
    }

    public void Write(SheetText text) => Texts.Add(text with { Text = PaperFont.Printable(text.Text) });
}
