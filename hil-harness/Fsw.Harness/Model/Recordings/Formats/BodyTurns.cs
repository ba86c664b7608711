using Fsw.Harness.Model.Recordings.Layouts;
using Fsw.Harness.Model.Recordings.Tables;

namespace Fsw.Harness.Model.Recordings.Formats;

/// <summary>Finds a column that names bodies which take turns. Its title cannot tell: an id may as well count rows or waypoints.</summary>
internal sealed class BodyTurns(TextTable table, TableHeader header, PoseColumns layout)
{
    private const double ApartM = 0.05;

    // The path through all rows is this many times longer than the bodies' own paths together.
    private const double Zigzag = 2;

    private static readonly string[] IdWords = ["", "tag", "marker", "aruco", "apriltag", "fiducial", "track", "tracker", "agent", "drone", "robot", "vehicle", "object", "body", "rigidbody", "rb", "childframe"];

    private readonly TextRow[] _rows = [.. table.Head.Where(row => row.Line > header.LastLine && row.IsData)];

    public static bool MayName(Column column) => column.Key != "" && IdWords.Any(word => column.Key == word || column.Key == $"{word}id" || column.Key == $"{word}name");

    /// <summary>Null if no column parts the first rows into paths that are far smoother than the whole.</summary>
    public Column? Find()
    {
        TextRow[] rows = [.. _rows.Where(row => At(row.Number).Length > 0)];
        int[] used = [layout.Time.Index, layout.X.Index, layout.Y.Index, layout.Z.Index, .. layout.Attitude.Columns];
        var wholeM = Path(rows);
        return layout.Validity.Any(flag => rows.DistinctBy(row => row[flag.Column]).Count() > 1) ? header.Columns.Where(MayName).FirstOrDefault(Parts)
            : header.Columns.Where(column => !used.Contains(column.Index)).OrderByDescending(MayName).FirstOrDefault(Parts);

        bool Parts(Column column)
        {
            var bodies = rows.GroupBy(row => row[column.Index]).ToArray();
            var turns = rows.Zip(rows.Skip(1)).Count(step => step.First[column.Index] != step.Second[column.Index]);
            return bodies.Length > 1 && bodies.Length <= rows.Length / 2 && bodies.All(body => body.Key != "") && (MayName(column) || (turns >= 8 && 3 * turns > rows.Length))
                && wholeM > turns * ApartM / 5 && wholeM > Zigzag * bodies.Sum(body => Path([.. body]));
        }
    }

    /// <summary>For an id that is the same in all the first rows: refuses a later row that has another, and is somewhere else.</summary>
    public Func<TextTable, bool>? Guard()
    {
        if (header.Columns.FirstOrDefault(column => MayName(column) && _rows.DistinctBy(row => row[column.Index]).Count() == 1) is not { } id)
            return null;

        var (name, lastM) = (_rows[0][id.Index], At(_rows[0].Number));
        return row =>
        {
            var atM = At(row.Number);
            if (!(atM.Length > 0))
                return true;
            if (!row[id.Index].SequenceEqual(name))
                name = (atM - lastM).Length > ApartM ? throw row.Error($"here is a second body, '{row[id.Index]}', after '{name}'. Choose one with --body.") : row[id.Index].ToString();
            lastM = atM;
            return true;
        };
    }

    private Vec3 At(Func<int, double> cell) => new(cell(layout.X.Index) * layout.X.InSi, layout.Up is UpAxis.Y or UpAxis.YDown ? cell(layout.Z.Index) * layout.Z.InSi : cell(layout.Y.Index) * layout.Y.InSi);

    private double Path(TextRow[] rows) => rows.Zip(rows.Skip(1)).Sum(step => (At(step.Second.Number) - At(step.First.Number)).Length);
}
