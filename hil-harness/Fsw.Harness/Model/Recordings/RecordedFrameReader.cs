using Fsw.Harness.Model.Recordings.Layouts;
using Fsw.Harness.Model.Recordings.Tables;

namespace Fsw.Harness.Model.Recordings;

/// <param name="StampS">On the file's own clock, to the nanosecond.</param>
/// <param name="PositionM">With Z up. Null in a dropout.</param>
internal readonly record struct RecordedFrame(long Line, decimal StampS, Vec3? PositionM, double HeadingRad);

/// <summary>Turns a table's rows into frames, and refuses a row that is damaged.</summary>
internal sealed class RecordedFrameReader
{
    private readonly TextTable _table;
    private readonly PoseColumns _layout;
    private readonly int[] _poseColumns;
    private readonly int _minCells;
    private readonly LastCell _lastCell;
    private readonly double[] _attitude;
    private readonly double[] _resetCounts;
    private readonly OddRowCounter _comments = new("a comment among the rows was passed over.");
    private readonly OddRowCounter _cut = new("the last line is cut short, and was left out.");
    private readonly OddRowCounter _unended = new("the last line has no line end. If the file was cut there, its last number is wrong.");
    private readonly OddRowCounter _upright = new("the body's x axis is nearly vertical, so its heading means little. Check --up.");
    private readonly OddRowCounter _resets = new("the estimator was reset, so the pose may jump.");
    private readonly OddRowCounter _uncounted = new("the empty line above was not counted as a frame. If it is one, the times from here on are early.");
    private readonly TiltWatch _tilt = new();
    private long _rows;
    private bool _ended;

    public RecordedFrameReader(TextTable table, PoseColumns layout)
    {
        (_table, _layout) = (table, layout);
        _poseColumns = [.. new[] { layout.X.Index, layout.Y.Index, layout.Z.Index }.Where(index => index >= 0), .. layout.Attitude.Columns];
        var lastUsed = layout.Validity.Select(flag => flag.Column).Concat(_poseColumns).Append(layout.Time.Index).Append(layout.Time.Fraction?.Index ?? -1).Max();
        _minCells = Math.Max(layout.MinCells, lastUsed + 1);
        _lastCell = new(lastUsed);
        _attitude = new double[layout.Attitude.Columns.Length];
        _resetCounts = [.. layout.ResetCounters.Select(_ => double.NaN)];
    }

    public IEnumerable<string> Notes =>
        [.. _comments.Notes, .. _cut.Notes, .. _unended.Notes, .. _upright.Notes, .. _tilt.Notes(_layout.Up), .. _resets.Notes, .. _uncounted.Notes];

    /// <summary>The line that was left out as cut short, if any.</summary>
    public long? CutLine => _cut.FirstLine;

    public RecordedFrame? Next()
    {
        while (!_ended && _table.Read())
        {
            if (_table.IsComment)
            {
                _comments.Add(_table.Line);
                continue;
            }

            if (_layout.EndsAt?.Invoke(_table) is true || IsCut())
                break;
            if (_table.Filled > _layout.MaxCells)
                throw _table.Error($"the row has {_table.Filled} cells, where there are {_layout.MaxCells} columns. Two lines may have run together, or a number may hold the delimiter.");
            if (_layout.Owns?.Invoke(_table) is false || (_layout.Time.Index >= 0 && _table[_layout.Time.Index].IsEmpty && HasNoPose()))
                continue;
            if (!_layout.SharesRows || !Array.TrueForAll(_poseColumns, column => _table[column].IsEmpty))
                return Frame();
        }

        _ended = true;
        return null;
    }

    private bool HasNoPose() => Array.TrueForAll(_poseColumns, _table.IsMissing);

    private bool IsCut()
    {
        var (line, count) = (_table.Line, _table.Count);

        // Some writers leave out the blank cells that end a dropout's row.
        if (count < _minCells && !(_table.LineEnded && HasNoPose()))
        {
            if (_table.Read())
                throw _table.Error(line, $"the row is cut short: it has {count} cells, where {_minCells} are needed.");
        }
        else if (!_lastCell.IsCut(_table))
        {
            if (_lastCell.IsInDoubt(_table))
                _unended.Add(line);
            return false;
        }

        _cut.Add(line);
        return true;
    }

    private RecordedFrame Frame()
    {
        var time = _layout.Time;
        if (time.Index < 0 && _rows > 0 && _table.EmptyLinesBefore > 0)
            _uncounted.Add(_table.Line);

        var stampS = Math.Round(time.Index < 0 ? _rows++ * time.SecondsPerUnit : time.SecondsIn(_table), 9);
        var dropout = new RecordedFrame(_table.Line, stampS, null, 0);
        for (var i = 0; i < _layout.Validity.Count; i++)
        {
            if (!_layout.Validity[i].IsTracked(_table))
                return dropout;
        }

        var positionM = _layout.Up.ToZUp(new(Metres(_layout.X), Metres(_layout.Y), Metres(_layout.Z)));
        for (var i = 0; i < _attitude.Length; i++)
            _attitude[i] = _table.Number(_layout.Attitude.Columns[i]);
        if (double.IsNaN(positionM.X) || double.IsNaN(positionM.Y) || _attitude.Contains(double.NaN))
            return dropout;

        // A pose on the table needs no height.
        if (double.IsNaN(positionM.Z))
            positionM = positionM with { Z = 0 };
        if (positionM.Length > RecordingLimits.MaxPositionM)
            throw _table.Error($"the position is more than {RecordingLimits.MaxPositionM:N0} m from the origin.");

        var xAxis = _layout.Up.ToZUp(_layout.Attitude.XAxis(_attitude, _layout.Up));
        if (xAxis == Vec3.Zero)
            return dropout;
        if (!(Math.Abs(xAxis.Length - 1) <= 0.1))
            throw _table.Error($"columns {string.Join(", ", _layout.Attitude.Columns.Select(index => index + 1))} should hold {_layout.Attitude.Description}, but are not of unit length.");
        if (double.Hypot(xAxis.X, xAxis.Y) < RecordingLimits.LeastLevelPart)
            _upright.Add(_table.Line);

        _tilt.Add(xAxis);
        WatchResets();
        return dropout with { PositionM = positionM, HeadingRad = Math.Atan2(xAxis.Y, xAxis.X) };
    }

    private double Metres(MeasuredColumn axis) => axis.Index < 0 ? 0 : _table.Number(axis.Index) * axis.InSi;

    private void WatchResets()
    {
        var stepped = false;
        for (var i = 0; i < _resetCounts.Length; i++)
        {
            var count = _table.Number(_layout.ResetCounters[i]);
            stepped |= Math.Abs(count - _resetCounts[i]) > 0;
            _resetCounts[i] = count;
        }

        if (stepped)
            _resets.Add(_table.Line);
    }
}
