namespace Fsw.Harness.Flights.Campaigns;

/// <summary>One outcome over any number of runs, in bounded memory: a histogram and the worst few.</summary>
internal sealed class Spread(Worst worst)
{
    public const int WorstKept = 5;

    // The R10 preferred numbers, in hundredths: ten bins a decade, with round edges.
    private static readonly int[] Steps = [100, 125, 160, 200, 250, 315, 400, 500, 630, 800];
    private static readonly double[] PositiveEdges = [.. from exponent in Enumerable.Range(-6, 11) from step in Steps select double.Parse($"{step}e{exponent}", provider: null)];
    private static readonly double[] Edges = [double.NegativeInfinity, .. PositiveEdges.Reverse().Select(edge => -edge), 0, .. PositiveEdges, double.PositiveInfinity];

    private readonly int[] _counts = new int[Edges.Length - 1];
    private readonly List<(int Index, double Value)> _worst = [];
    private double _sum;

    public int Count { get; private set; }

    public double Min { get; private set; } = double.PositiveInfinity;

    public double Max { get; private set; } = double.NegativeInfinity;

    public double Mean => _sum / Count;

    /// <summary>The worst first. Of equals, the one that came first.</summary>
    public IReadOnlyList<(int Index, double Value)> WorstRuns => _worst;

    /// <summary>Those that are not empty. A bin holds its lower edge.</summary>
    public IEnumerable<(double From, double To, int Count)> Bins =>
        _counts.Select((count, bin) => (Edges[bin], Edges[bin + 1], count)).Where(bin => bin.count > 0);

    public void Add(int index, double value)
    {
        (Count, _sum, Min, Max) = (Count + 1, _sum + value, Math.Min(Min, value), Math.Max(Max, value));
        var found = Array.BinarySearch(Edges, value);
        _counts[found >= 0 ? found : ~found - 1]++;

        var place = _worst.FindIndex(kept => worst == Worst.Lowest ? value < kept.Value : value > kept.Value);
        _worst.Insert(place < 0 ? _worst.Count : place, (index, value));
        if (_worst.Count > WorstKept)
            _worst.RemoveAt(WorstKept);
    }
}
