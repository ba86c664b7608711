namespace Fsw.Harness.Analysis.Reports.Reading;

/// <summary>
/// The share of any number of runs that lie at or below each value, in bounded memory. It steps a thousand times at most,
/// by equal widths, or by equal ratios if the values are positive and span more than two decades.
/// </summary>
internal sealed class CumulativeCurve(double least, double most)
{
    private const int Bins = 1000;

    // The largest value in each, so that a step stands at a value that some run had.
    private readonly SortedDictionary<int, (double Top, long Count)> _bins = [];
    private long _runs;

    public bool IsLogarithmic { get; } = least > 0 && most > 100 * least;

    /// <summary>The corners of its steps. It ends below one if some runs had no value.</summary>
    public IEnumerable<(double Value, double Share)> Corners
    {
        get
        {
            var below = 0.0;
            foreach (var (top, count) in _bins.Values)
            {
                yield return (top, below / _runs);
                yield return (top, (below += count) / _runs);
            }
        }
    }

    public void Add(double? value)
    {
        _runs++;
        if (value is not { } number || !double.IsFinite(number))
            return;

        // Zero is an edge, so that no step mixes contact with clearance.
        var place = IsLogarithmic ? Math.Log(number / least) / Math.Log(most / least) : most > least ? number / (most - least) : 0;
        var bin = (int)Math.Floor(Bins * (IsLogarithmic ? Math.Clamp(place, 0, 1) : Math.Clamp(place, -1e6, 1e6)));
        _bins[bin] = _bins.TryGetValue(bin, out var known) ? (Math.Max(known.Top, number), known.Count + 1) : (number, 1);
    }
}
