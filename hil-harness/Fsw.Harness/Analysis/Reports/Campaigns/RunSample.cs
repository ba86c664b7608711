using Fsw.Harness.Flights.Campaigns;

namespace Fsw.Harness.Analysis.Reports.Campaigns;

/// <summary>The rows of one campaign that are drawn one by one. Its first runs are a fair sample, since every case is drawn alike.</summary>
internal sealed class RunSample(SavedCampaign campaign)
{
    public const int FirstKept = 500;

    // A draw stands out if it lies within this share of either end.
    private const double Tail = 0.1;

    private readonly HashSet<int> _worst = [.. campaign.Summary["outcomes"].Keys.SelectMany(campaign.WorstIn)];
    private readonly List<RunRow> _first = [];
    private readonly SortedDictionary<int, RunRow> _notable = [];
    private int _failures;

    public SavedCampaign Campaign => campaign;

    public IReadOnlyList<RunRow> First => _first;

    /// <summary>The first failures and the worst cases, by their index.</summary>
    public IReadOnlyDictionary<int, RunRow> Notable => _notable;

    public void Add(RunRow row)
    {
        if (_first.Count < FirstKept)
            _first.Add(row);
        if ((!row.Passed && ++_failures <= CampaignTally.FailuresKept) || _worst.Contains(row.Index))
            _notable[row.Index] = row;
    }

    /// <param name="measure">Its place in <see cref="RunMeasure.All"/>.</param>
    public bool Varies(int measure) => _first.Select(row => row.Values[measure]).OfType<double>().Distinct().Skip(1).Any();

    /// <summary>A run's hazards and vehicles, and its draws that are extreme.</summary>
    public string WhatStandsOut(int index, DisplayUnits units)
    {
        if (!_notable.TryGetValue(index, out var row))
            return "";
        var extremes =
            from each in RunMeasure.All.Index()
            where MeasureTitles.Draws.ContainsKey(each.Item.Name) && Varies(each.Index) && row.Values[each.Index] is not null
            let value = row.Values[each.Index]
            let end = _first.Count(other => other.Values[each.Index] >= value) <= Tail * _first.Count ? "high" : _first.Count(other => other.Values[each.Index] <= value) <= Tail * _first.Count ? "low" : null
            where end is not null
            select $"{MeasureTitles.Of(each.Item.Name).ToLowerInvariant()} {units.For(each.Item.Name).Text(value, digits: 2)} ({end})";
        return string.Join("; ", new[] { row.Hazards, row.Models }.Where(text => text != "").Select(names => names.Replace(" ", ", ", StringComparison.Ordinal)).Concat(extremes));
    }
}
