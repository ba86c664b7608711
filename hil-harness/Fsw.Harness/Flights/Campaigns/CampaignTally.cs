namespace Fsw.Harness.Flights.Campaigns;

/// <summary>Sums a campaign's rows in bounded memory. The same rows in the same order give the same bits.</summary>
internal sealed class CampaignTally
{
    public const int FailuresKept = 50;

    private readonly Spread?[] _spreads = [.. RunMeasure.All.Select(measure => measure.Worst is { } worst ? new Spread(worst) : null)];
    private readonly List<RunRow> _firstFailures = [];
    private readonly SortedDictionary<string, HazardTally> _hazards = new(StringComparer.Ordinal);
    private int _contacts, _offTable, _arrivals;
    private (int Count, int Runs) _captures, _met;

    public int Runs { get; private set; }

    public int Failed { get; private set; }

    /// <summary>Fleets that were drawn and not flown, and so are in no rate.</summary>
    public long TooWeakDraws { get; private set; }

    /// <summary>Draws of hazards that failed a physical test, and so are in no rate.</summary>
    public long LeftOutDraws { get; private set; }

    /// <summary>By the name of each kind that was drawn.</summary>
    public IReadOnlyDictionary<string, HazardTally> Hazards => _hazards;

    public Rate Contact => new(_contacts, Runs);

    public Rate OffTable => new(_offTable, Runs);

    public Rate Arrival => new(_arrivals, Runs);

    /// <summary>Null if nothing docks.</summary>
    public Rate? Capture => RateOf(_captures);

    /// <summary>Null if nothing is asked besides keeping clear and arriving.</summary>
    public Rate? RequirementsMet => RateOf(_met);

    public IReadOnlyList<RunRow> FirstFailures => _firstFailures;

    /// <summary>The outcomes that some run had.</summary>
    public IEnumerable<(string Name, Spread Spread)> Outcomes =>
        RunMeasure.All.Zip(_spreads).Where(each => each.Second?.Count > 0).Select(each => (each.First.Name, each.Second!));

    /// <summary>The indices of the runs that are among the worst in some outcome.</summary>
    public IEnumerable<int> WorstRuns => Outcomes.SelectMany(outcome => outcome.Spread.WorstRuns).Select(run => run.Index).Distinct();

    public void Add(RunRow row)
    {
        Runs++;
        _contacts += row.Contact ? 1 : 0;
        _offTable += row.OffTable ? 1 : 0;
        _arrivals += row.Arrived ? 1 : 0;
        (_captures, _met) = (With(_captures, row.Captured), With(_met, row.MetRequirements));
        LeftOutDraws += row.LeftOut;
        foreach (var kind in row.Hazards.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            _hazards[kind] = _hazards.GetValueOrDefault(kind, new()).With(row);
        if (!row.Passed && ++Failed <= FailuresKept)
            _firstFailures.Add(row);
        foreach (var (measure, spread, value) in RunMeasure.All.Zip(_spreads, row.Values))
        {
            if (value is not null)
                spread?.Add(row.Index, value.Value);
            if (measure == RunMeasure.TooWeak)
                TooWeakDraws += (long)(value ?? 0);
        }
    }

    private static (int, int) With((int Count, int Runs) sum, bool? flag) => (sum.Count + (flag is true ? 1 : 0), sum.Runs + (flag is null ? 0 : 1));

    private static Rate? RateOf((int Count, int Runs) sum) => sum.Runs == 0 ? null : new(sum.Count, sum.Runs);
}
