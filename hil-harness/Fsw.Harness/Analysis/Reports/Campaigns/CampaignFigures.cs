using Fsw.Harness.Analysis.Reports.Page;
using Fsw.Harness.Analysis.Reports.Reading;
using Fsw.Harness.Flights.Campaigns;
using Fsw.Harness.Flights.Campaigns.Storage;

namespace Fsw.Harness.Analysis.Reports.Campaigns;

/// <summary>A campaign's figures: the paths flown, how each outcome is spread, and the outcomes against what was drawn. An actor is a campaign.</summary>
internal sealed class CampaignFigures
{
    private static readonly DisplayUnit Percent = new("%", 100);

    // More would make a figure taller than a page.
    private const int MaxPanels = 6;

    private readonly DisplayUnits _units;
    private readonly Outcome[] _outcomes;

    /// <summary>Reads every row once.</summary>
    public CampaignFigures(IReadOnlyList<SavedCampaign> campaigns, DisplayUnits units, CancellationToken stop)
    {
        (_units, Samples) = (units, [.. campaigns.Select(campaign => new RunSample(campaign))]);
        _outcomes =
        [
            .. from each in RunMeasure.All.Index()
               let saved = campaigns.Select(campaign => campaign.Summary["outcomes"][each.Item.Name]).ToArray()
               let least = saved.Min(outcome => outcome["min"].Number)
               let most = saved.Max(outcome => outcome["max"].Number)
               where least is not null && most is not null && (least, most) is not (0, 0)
               select new Outcome(each.Index, each.Item, [.. campaigns.Select(_ => new CumulativeCurve(least.Value, most.Value))]),
        ];
        foreach (var (actor, sample) in Samples.Index())
        {
            foreach (var row in sample.Campaign.Rows(stop))
            {
                sample.Add(row);
                foreach (var outcome in _outcomes)
                    outcome.Curves[actor].Add(row.Values[outcome.Index]);
            }
        }
    }

    public IReadOnlyList<RunSample> Samples { get; }

    public IEnumerable<Figure> All() =>
    [
        .. Paths(),
        .. _outcomes.Select(Spread),
        .. from each in RunMeasure.All.Index()
           where MeasureTitles.Draws.ContainsKey(each.Item.Name) && Samples.Any(sample => sample.Varies(each.Index))
           from part in _outcomes.Chunk(_outcomes.Length > MaxPanels ? (_outcomes.Length + 1) / 2 : MaxPanels).Index()
           select Against(each.Index, each.Item.Name, part.Item, part.Index),
    ];

    private IEnumerable<Figure> Paths()
    {
        Trace Lines(int actor, string name, Stroke stroke, IEnumerable<Vec3[]> paths)
        {
            Vec3[] points = [.. paths.SelectMany(path => path.Append(new(double.NaN, double.NaN)))];
            return new(actor, name, stroke, PackedNumbers.Of([.. points.Select(point => point.X)], _units.Length), PackedNumbers.Of([.. points.Select(point => point.Y)], _units.Length));
        }

        var flown = Samples.Select(sample => PathsCsv.Read(sample.Campaign.Folder.PathOf(CampaignFolder.PathsName))).ToArray();
        if (flown.All(runs => runs.Count == 0))
            yield break;

        var first = _outcomes.FirstOrDefault()?.Measure.Name ?? "";
        var worst =
            from each in Samples.Index()
            from index in each.Item.Campaign.WorstIn(first).Take(1)
            where flown[each.Index].ContainsKey(index)
            select (Actor: each.Index, Name: $"case {index}", Paths: flown[each.Index][index]);
        Trace[] traces =
        [
            .. flown.Select((runs, actor) => Lines(actor, "", Stroke.Thread, runs.Values.SelectMany(paths => paths))),
            .. worst.SelectMany(run => new[] { Lines(run.Actor, run.Name, Stroke.Line, run.Paths), Lines(run.Actor, $"{run.Name}, ends", Stroke.Marks, run.Paths.Select(path => path[^1..])) }),
        ];
        var note = $"Of the first {PathsCsv.FirstKept} runs, the first failures and the worst cases. The bold run is the worst for {MeasureTitles.Of(first).ToLowerInvariant()}, and marks are its ends.";
        yield return new("paths", "Flown paths", note, Layout.Small, _units.Length.Label(_units.AxisNames[0]), [new(_units.Length.Label(_units.AxisNames[1]), traces)]) { EqualAxes = true };
    }

    private Figure Spread(Outcome outcome)
    {
        var (name, isLogarithmic) = (outcome.Measure.Name, outcome.Curves[0].IsLogarithmic);
        var (title, unit) = (MeasureTitles.Of(name), _units.For(name));
        var curves = outcome.Curves.Select(curve => curve.Corners.ToArray()).Select((corners, actor) =>
            new Trace(actor, "", Stroke.Line, PackedNumbers.Of([.. corners.Select(corner => corner.Value)], unit), PackedNumbers.Of([.. corners.Select(corner => corner.Share)], Percent)));
        const string Note = "Of each run's worst vehicle. A curve that ends below 100 % lacks the runs that have no such figure.";
        return new(name, title, Note, Layout.Small, unit.Label(title.ToLowerInvariant()), [new(Percent.Label("runs at or below"), [.. curves])])
        {
            LogX = isLogarithmic,
            LimitX = outcome.Measure.Worst == Worst.Lowest && !isLogarithmic ? new(0, "contact") : null,
        };
    }

    private Figure Against(int draw, string name, Outcome[] outcomes, int part)
    {
        var (title, unit) = (MeasureTitles.Of(name), name == "tilt_rad" ? new("mrad", 1e3) : _units.For(name));
        Panel PanelOf(Outcome outcome)
        {
            var (measure, isLogarithmic) = (outcome.Measure, outcome.Curves[0].IsLogarithmic);
            var outcomeUnit = _units.For(measure.Name);
            Trace Points(int actor, string label, Stroke stroke, IEnumerable<RunRow> rows)
            {
                RunRow[] known = [.. rows.Where(row => row.Values[draw] is not null && row.Values[outcome.Index] is not null)];
                return new(actor, label, stroke, PackedNumbers.Of([.. known.Select(row => row.Values[draw]!.Value)], unit), PackedNumbers.Of([.. known.Select(row => row.Values[outcome.Index]!.Value)], outcomeUnit));
            }

            IEnumerable<Trace> TracesOf(RunSample sample, int actor) =>
            [
                Points(actor, "", Stroke.Dots, sample.First),
                Points(actor, "failed", Stroke.Rings, sample.Notable.Values.Where(row => !row.Passed)),
                Points(actor, "worst", Stroke.Marks, sample.Campaign.WorstIn(measure.Name).Where(sample.Notable.ContainsKey).Select(index => sample.Notable[index])),
            ];
            return new(outcomeUnit.Label(MeasureTitles.Short(measure.Name)), [.. Samples.SelectMany(TracesOf).Where(trace => trace.X.Packed != "")], isLogarithmic);
        }

        var note = $"Dots are the first {RunSample.FirstKept} runs, rings are failures, and diamonds are the worst cases of each outcome.";
        return new($"against_{name}{(part == 0 ? "" : $"_{part + 1}")}", $"Outcomes against {title.ToLowerInvariant()}{(part == 0 ? "" : ", continued")}", note, Layout.Small, unit.Label(title.ToLowerInvariant()), [.. outcomes.Select(PanelOf)]);
    }

    /// <param name="Index">Its place in <see cref="RunMeasure.All"/>.</param>
    /// <param name="Curves">One for each campaign.</param>
    private sealed record Outcome(int Index, RunMeasure Measure, CumulativeCurve[] Curves);
}
