using System.Globalization;
using nietras.SeparatedValues;

namespace Fsw.Harness.Flights.Campaigns.Storage;

/// <summary>The flown paths of a campaign's first runs, its first failures and its worst cases: a row to a point.</summary>
internal sealed class PathsCsv
{
    public const int FirstKept = 100;

    private const int MaxBytes = 64 << 20;
    private const string Header = "index,vehicle,x_m,y_m,z_m";

    private readonly SortedDictionary<int, Vec3[][]> _kept = [], _worst = [];

    /// <summary>Each vehicle's path, by the run's index. Empty for a campaign that was killed, or flown by release 1.0.</summary>
    /// <exception cref="InputException">The file is damaged.</exception>
    public static Dictionary<int, Vec3[][]> Read(string path)
    {
        if (!File.Exists(path))
            return [];
        using var reader = Sep.New(',').Reader(options => options with { CultureInfo = CultureInfo.InvariantCulture, HasHeader = false, DisableColCountCheck = true, DisableQuotesParsing = true })
            .FromText(TextFile.Read(path, MaxBytes));
        if (!reader.MoveNext() || reader.Current.Span is not Header)
            throw new InputException($"{path}, line 1: the columns are not {Header}.");

        List<(int Index, int Vehicle, Vec3 PointM)> points = [];
        while (reader.MoveNext())
        {
            var row = reader.Current;
            points.Add(row.ColCount == 5 && (row[0].TryParse<int>(), row[1].TryParse<int>(), row[2].TryParse<double>(), row[3].TryParse<double>(), row[4].TryParse<double>()) is ({ } index, { } vehicle, { } x, { } y, { } z)
                && double.IsFinite(x + y + z) ? (index, vehicle, new(x, y, z)) : throw new InputException($"{path}, line {row.LineNumberFrom}: this is not a point of a path."));
        }

        return points.GroupBy(point => point.Index).ToDictionary(run => run.Key, run => run.GroupBy(point => point.Vehicle, point => point.PointM).Select(each => each.ToArray()).ToArray());
    }

    /// <param name="tally">It has just been given this row.</param>
    public void Offer(RunRow row, CampaignTally tally)
    {
        if (row.Paths is not { } paths)
            return;
        if (tally.Runs <= FirstKept || (!row.Passed && tally.Failed <= CampaignTally.FailuresKept))
        {
            _kept[row.Index] = paths;
        }
        else if (tally.WorstRuns.Contains(row.Index))
        {
            _worst[row.Index] = paths;
            foreach (var outdone in _worst.Keys.Except(tally.WorstRuns).ToArray())
                _worst.Remove(outdone);
        }
    }

    public void Write(string path, CampaignTally tally)
    {
        using var file = new StreamWriter(path) { NewLine = "\n" };
        file.WriteLine(Header);
        foreach (var (index, paths) in _kept.Concat(_worst.Where(run => tally.WorstRuns.Contains(run.Key))).OrderBy(run => run.Key))
        {
            foreach (var (vehicle, point) in paths.SelectMany((each, vehicle) => each.Select(point => (vehicle, point))))
                file.WriteLine(FormattableString.Invariant($"{index},{vehicle + 1},{point.X + 0},{point.Y + 0},{point.Z + 0}"));
        }
    }
}
