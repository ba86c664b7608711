namespace Fsw.Harness.Analysis.Reports.Reading;

/// <summary>Counts values in bins of equal width, or of equal ratio if they are positive and span more than two decades.</summary>
internal sealed class Histogram
{
    private const int Bins = 40;

    private readonly double[] _edges;
    private readonly double[] _counts;

    public Histogram(double least, double most)
    {
        IsLogarithmic = least > 0 && most > 100 * least;
        var (from, to) = IsLogarithmic ? (Math.Log10(least), Math.Log10(most)) : (least, most);
        var width = to > from ? (to - from) / Bins : Math.Max(Math.Abs(from), 1e-3) / Bins;

        // Zero is an edge, so that no bin mixes contact with clearance.
        var first = Math.Floor(from / width);
        _edges = [.. Enumerable.Range(0, to > from ? Bins + 2 : 2).Select(bin => (first + bin) * width).Select(edge => IsLogarithmic ? Math.Pow(10, edge) : edge)];
        _counts = new double[_edges.Length];
    }

    public bool IsLogarithmic { get; }

    public IReadOnlyList<double> Edges => _edges;

    /// <summary>From each edge to the next, so the last is zero.</summary>
    public IReadOnlyList<double> Counts => _counts;

    public void Add(double? value)
    {
        if (value is not { } number || !double.IsFinite(number))
            return;
        var found = Array.BinarySearch(_edges, number);
        _counts[Math.Clamp(found >= 0 ? found : ~found - 1, 0, _edges.Length - 2)]++;
    }
}
