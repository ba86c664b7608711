using System.Buffers.Text;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;

namespace Fsw.Harness.Analysis.Reports.Page;

internal enum Layout
{
    /// <summary>Panels above one another, on the page's time axis.</summary>
    Time,

    /// <summary>On the time axis, a labelled strip to each trace.</summary>
    Lanes,

    /// <summary>Panels with an axis of their own, in a figure of half the page's width.</summary>
    Small,
}

internal enum Stroke
{
    Line,

    /// <summary>A thin dotted line, for a goal or a bound.</summary>
    Faint,

    /// <summary>A thin pale line, for one of very many. It has a gap where there is no value.</summary>
    Thread,
    Dots,

    /// <summary>Pale marks that run together into a band, and leave a gap where there is no value.</summary>
    Pale,

    /// <summary>Open marks that show around whatever is drawn over them.</summary>
    Rings,

    /// <summary>Large marks, with error bars if the trace has any.</summary>
    Marks,

    /// <summary>In a lane, filled steps up from zero, as a fraction of its height.</summary>
    Steps,

    /// <summary>In a lane, a bar from each x to its y.</summary>
    Bars,
}

/// <param name="Id">Names the saved SVG file.</param>
/// <param name="X">The label of the horizontal axis, with its unit.</param>
internal sealed record Figure(string Id, string Title, string Note, Layout Layout, string X, IReadOnlyList<Panel> Panels)
{
    public bool LogX { get; init; }

    /// <summary>The horizontal axis counts things.</summary>
    public bool WholeX { get; init; }

    /// <summary>A map of one panel: a unit is as long on one axis as on the other.</summary>
    public bool EqualAxes { get; init; }

    /// <summary>The requirement, as a line across the horizontal axis.</summary>
    public Limit? LimitX { get; init; }

    public JsonObject ToJson() => new()
    {
        ["id"] = Id,
        ["layout"] = Layout.ToString(),
        ["x"] = X,
        ["logX"] = LogX,
        ["wholeX"] = WholeX,
        ["equalAxes"] = EqualAxes,
        ["limit"] = LimitX?.ToJson(),
        ["panels"] = new JsonArray([.. Panels.Select(panel => panel.ToJson())]),
    };
}

internal sealed record Limit(double At, string Label)
{
    public JsonObject ToJson() => new() { ["at"] = At, ["label"] = Label };
}

/// <param name="Y">The label of the vertical axis, with its unit.</param>
internal sealed record Panel(string Y, IReadOnlyList<Trace> Traces, bool Log = false, Limit? Limit = null)
{
    public JsonObject ToJson() => new()
    {
        ["y"] = Y,
        ["log"] = Log,
        ["limit"] = Limit?.ToJson(),
        ["traces"] = new JsonArray([.. Traces.Select(trace => trace.ToJson())]),
    };
}

/// <param name="Actor">Its place in <see cref="ReportContent.Actors"/>.</param>
/// <param name="Name">What tells it from the actor's other traces in the panel. May be empty.</param>
internal sealed record Trace(int Actor, string Name, Stroke Stroke, PackedNumbers X, PackedNumbers Y, PackedNumbers? Error = null)
{
    public JsonObject ToJson() => new()
    {
        ["actor"] = Actor,
        ["name"] = Name,
        ["stroke"] = Stroke.ToString(),
        ["x"] = X.Packed,
        ["y"] = Y.Packed,
        ["error"] = Error?.Packed,
    };
}

/// <summary>Single-precision numbers in base 64, so that a page's size follows from their count alone.</summary>
internal sealed record PackedNumbers(string Packed)
{
    public static PackedNumbers Of(IReadOnlyList<double> si, DisplayUnit? unit = null)
    {
        var values = new float[si.Count];
        for (var i = 0; i < values.Length; i++)
            values[i] = (float)(si[i] * (unit?.PerSi ?? 1));
        return new(Base64Url.EncodeToString(MemoryMarshal.AsBytes(values.AsSpan())));
    }

    public double[] Unpack() => Array.ConvertAll(MemoryMarshal.Cast<byte, float>(Base64Url.DecodeFromChars(Packed)).ToArray(), value => (double)value);
}
