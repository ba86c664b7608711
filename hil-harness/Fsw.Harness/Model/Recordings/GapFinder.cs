namespace Fsw.Harness.Model.Recordings;

/// <summary>Finds the gaps between poses: where frames were marked as lost, and where frames are simply missing.</summary>
/// <param name="rateHz">Null if the file gives none. A step is then judged against the steps around it.</param>
/// <param name="counted">What a line is called in the notes.</param>
internal sealed class GapFinder(double? rateHz, string counted = "Line")
{
    public const int MaxKept = 1000;

    private const int MaxTold = 10;
    private const int BlockSteps = 256;
    private const double TypicalSteps = 4;

    // Stamps that come in bursts have no typical step.
    private const double LeastGapS = 0.1;

    private readonly List<(double FromS, double ToS, long Line, long Lost)> _steps = [];
    private readonly List<(double FromS, double ToS)> _gaps = [];
    private readonly List<string> _told = [];
    private double _medianS;
    private double _totalS;
    private (double FromS, double ToS) _longest;

    /// <summary>The first <see cref="MaxKept"/>.</summary>
    public IReadOnlyList<(double FromS, double ToS)> Gaps => _gaps;

    public long Count { get; private set; }

    public IEnumerable<string> Notes => Count <= MaxTold ? _told
        : [.. _told, $"In all there are {Count} gaps, of {_totalS:0.###} s together. The longest is {_longest.ToS - _longest.FromS:0.###} s, from {_longest.FromS:0.###} s."];

    /// <param name="line">Of the first frame after <paramref name="fromS"/>.</param>
    /// <param name="lost">Frames marked as lost in between.</param>
    public void Step(double fromS, double toS, long line, long lost)
    {
        _steps.Add((fromS, toS, line, lost));
        if (_steps.Count == BlockSteps)
            Flush();
    }

    public void Flush()
    {
        if (_steps.Count == 0)
            return;
        if (rateHz is null && (_medianS == 0 || _steps.Count == BlockSteps))
            _medianS = _steps.Select(step => step.ToS - step.FromS).Order().ElementAt((_steps.Count - 1) / 2);

        var limitS = 1.5 / rateHz ?? Math.Max(LeastGapS, TypicalSteps * _medianS);
        foreach (var (fromS, toS, line, lost) in _steps.Where(step => step.Lost > 0 || step.ToS - step.FromS > limitS + 1e-6))
        {
            _totalS += toS - fromS;
            if (toS - fromS > _longest.ToS - _longest.FromS)
                _longest = (fromS, toS);
            if (++Count <= MaxKept)
                _gaps.Add((fromS, toS));
            if (Count <= MaxTold)
                _told.Add($"{counted} {line}: a gap of {toS - fromS:0.###} s, from {fromS:0.###} s to {toS:0.###} s ({(lost > 0 ? $"a dropout of {lost} frame{(lost == 1 ? "" : "s")}" : "no frames")}).");
        }

        _steps.Clear();
    }
}
