namespace Fsw.Harness.Analysis.Reports.Reading;

/// <summary>When something held, in bounded memory. No spell is dropped: past the limit, the shortest breaks between them close.</summary>
internal sealed class IntervalList(int limit)
{
    private readonly List<double> _starts = [];
    private readonly List<double> _ends = [];
    private double _closedBreak;

    public IReadOnlyList<double> Starts => _starts;

    public IReadOnlyList<double> Ends => _ends;

    /// <summary>Takes spells in order of time.</summary>
    public void Add(double start, double end)
    {
        Join(start, end);
        if (_starts.Count <= limit)
            return;

        var (starts, ends) = (_starts.ToArray(), _ends.ToArray());
        _closedBreak = starts.Skip(1).Zip(ends, (next, last) => next - last).Order().ElementAt(limit / 4);
        _starts.Clear();
        _ends.Clear();
        for (var i = 0; i < starts.Length; i++)
            Join(starts[i], ends[i]);
    }

    private void Join(double start, double end)
    {
        if (_ends.Count > 0 && start - _ends[^1] <= _closedBreak)
        {
            _ends[^1] = Math.Max(end, _ends[^1]);
            return;
        }

        _starts.Add(start);
        _ends.Add(end);
    }
}
