using Fsw.Harness.Model.Recordings.Bags.Containers;
using Fsw.Harness.Model.Recordings.Layouts;
using Fsw.Harness.Model.Recordings.Tables;

namespace Fsw.Harness.Model.Recordings;

/// <summary>One body's poses from a file in any known format, streamed. docs/recordings.md has the rules.</summary>
internal sealed class Recording : IDisposable
{
    // Nothing on a table covers this distance at this speed.
    private const double LeapM = 0.05;
    private const double LeapMPerS = 5;

    private readonly IFrameSource _source;
    private readonly FrameScreen _screen;
    private readonly RecordedFrame _first;
    private readonly GapFinder _gaps;
    private readonly OddRowCounter _leading = new("a dropout before the first tracked frame, from which time is counted.");
    private readonly OddRowCounter _repeated = new("the stamp repeats the one before, so the row was left out.");
    private readonly OddRowCounter _rivals = new("the same stamp has another position. If the rows are of several bodies, title their names' column 'body'.");
    private readonly OddRowCounter _late = new("the stamp is out of order, so the row was left out.");
    private readonly OddRowCounter _zeros = new("the pose leaps to exact zeros, which were taken for a dropout.");
    private readonly OddRowCounter _leadingZeros = new("the pose leaps from exact zeros. If those were a dropout, delete their rows.");
    private Vec3 _leastM;
    private Vec3 _mostM;
    private bool _started;

    private Recording(IFrameSource source)
    {
        (_source, _screen) = (source, new(source));
        _gaps = new(source.RateHz, source.Counted);
        while ((_first = _screen.Next() ?? throw NoPose()).PositionM is null)
            _leading.Add(_first.Line);
        _leastM = _mostM = _first.PositionM.Value;
    }

    public string Format => _source.Format;

    public RecordedSubject Subject => _source.Subject;

    /// <summary>Null if the file names none.</summary>
    public string? Body => _source.Body;

    /// <summary>The first tracked frame's stamp on the file's own clock.</summary>
    public decimal OriginS => _first.StampS;

    public double FractionRead => _source.FractionRead;

    /// <summary>From the last pose before each to the first after it. Complete once the poses are read, up to <see cref="GapFinder.MaxKept"/>.</summary>
    public IReadOnlyList<(double FromS, double ToS)> Gaps => _gaps.Gaps;

    public long GapCount => _gaps.Count;

    public long? CutLine => _source.CutLine;

    /// <summary>The first row that was left out for repeating a stamp, though it was somewhere else.</summary>
    public long? RivalLine => _rivals.FirstLine;

    /// <summary>What was detected and assumed, and once the poses are read, the gaps and all that was left out.</summary>
    public IReadOnlyList<string> Notes =>
    [
        .. _source.Description, .. _leading.NotesBy(_source.Counted), .. _screen.Notes, .. _gaps.Notes,
        .. new[] { _zeros, _leadingZeros, _repeated, _rivals, _late }.SelectMany(counter => counter.NotesBy(_source.Counted)), .. _source.Notes, .. UpAxisDoubt(),
    ];

    /// <param name="prepare">Sees the source before any frame is read.</param>
    /// <exception cref="InputException">The file is not a recording, is ambiguous or has no pose.</exception>
    public static Recording Open(string path, RecordingOptions options, Action<IFrameSource>? prepare = null)
    {
        IDisposable opened = Bag.IsAt(path) ? new Bag(path) : TextTable.Open(path);
        try
        {
            IFrameSource source = opened is Bag bag ? new BagFrameSource(bag, options) : new TextFrameSource((TextTable)opened, options);
            opened = source;
            prepare?.Invoke(source);
            return new(source);
        }
        catch
        {
            opened.Dispose();
            throw;
        }
    }

    /// <summary>At least one, in strictly increasing time from zero. Dropouts are absent. They can be read once.</summary>
    /// <exception cref="InputException">Thrown on reaching a damaged row.</exception>
    public IEnumerable<RecordedPose> Poses()
    {
        if (_started)
            throw new InvalidOperationException("A recording can be read only once.");
        _started = true;

        var last = new RecordedPose(0, _first.PositionM!.Value, _first.HeadingRad);
        yield return last;

        var (lastStampS, latestStampS, lost, lostLine, inZeros) = (OriginS, OriginS, 0L, 0L, false);
        while (_screen.Next() is { } frame)
        {
            if (frame.StampS - OriginS > RecordingLimits.MaxDurationS)
                throw _source.Refusal($"this row is more than the limit of {RecordingLimits.MaxDurationS:N0} s after the first. Check the stamp, and its unit (--units).");
            if (frame.PositionM is not { } positionM || (inZeros = IsZeroDropout(frame, last, inZeros)))
            {
                // A lost frame's stamp may be zero too.
                if (frame.StampS > lastStampS && lost++ == 0)
                    lostLine = frame.Line;
                latestStampS = Math.Max(latestStampS, frame.StampS);
            }
            else if (Advances(frame, lastStampS, (positionM - last.PositionM).Length))
            {
                var pose = new RecordedPose(Seconds(frame.StampS), positionM, frame.HeadingRad);
                _gaps.Step(last.TimeS, pose.TimeS, lost > 0 ? lostLine : frame.Line, lost);
                Watch(last, pose, frame.Line);
                (last, lastStampS, lost) = (pose, frame.StampS, 0);
                yield return pose;
            }
        }

        if (lost > 0)
            _gaps.Step(last.TimeS, Seconds(latestStampS), lostLine, lost);
        _gaps.Flush();
        if (last.TimeS == 0 && _repeated.Count > 1)
            throw _source.Refusal("every row has this row's stamp. A spreadsheet may have rounded the stamps, or the time is in another column (--time-column).", _first.Line);
    }

    /// <summary>Few formats record which way is up, but motion on a table shows it. North-east-down is no guess.</summary>
    public IEnumerable<string> UpAxisDoubt()
    {
        var spanM = _mostM - _leastM;
        if (_source.Up != UpAxis.Ned && spanM.Z > LeapM && spanM.Z > 10 * spanM.Y)
            yield return $"The height changes by {spanM.Z:0.###} m and y by only {spanM.Y:0.###} m. If the body was on a table, give --up {(_source.Up == UpAxis.Y ? "z" : "y")}.";
    }

    public void Dispose() => _source.Dispose();

    private static bool IsLeap(double distanceM, double stepS) => distanceM > LeapM && distanceM > LeapMPerS * stepS;

    private InputException NoPose() => _leading.Count > 0
        ? _source.Refusal($"{(Body is null ? "the body" : $"'{Body}'")} is not tracked in any of the {_leading.Count} frames up to here, so there is no pose.")
        : _source.Refusal($"the file ends with no whole row of poses{(Body is null ? "" : $" for '{Body}'")}.");

    // Through whole nanoseconds, which gives the double nearest to the stamp.
    private double Seconds(decimal stampS) => (double)(Math.Max(0, stampS - OriginS) * 1e9m) / 1e9;

    /// <summary>Some trackers write zeros for a lost body, with no flag. A body may also truly be at the origin, but it cannot leap there.</summary>
    private bool IsZeroDropout(RecordedFrame frame, RecordedPose last, bool inZeros)
    {
        if (_source.TrustsZeros || frame.PositionM != Vec3.Zero || frame.HeadingRad != 0 || !(inZeros || IsLeap(last.PositionM.Length, Seconds(frame.StampS) - last.TimeS)))
            return false;
        _zeros.Add(frame.Line);
        return true;
    }

    private bool Advances(RecordedFrame frame, decimal lastStampS, double movedM)
    {
        if (frame.StampS > lastStampS)
            return true;
        if (lastStampS - frame.StampS > RecordingLimits.MaxStepBackS)
            throw _source.Refusal($"time runs backwards, by {lastStampS - frame.StampS:0.######} s. Sort the rows, or split the file if it holds two runs.");

        (frame.StampS == lastStampS ? _repeated : _late).Add(frame.Line);
        if (frame.StampS == lastStampS && movedM > LeapM)
            _rivals.Add(frame.Line);
        return false;
    }

    private void Watch(RecordedPose last, RecordedPose pose, long line)
    {
        var at = pose.PositionM;
        if (!_source.TrustsZeros && _leastM == Vec3.Zero && _mostM == Vec3.Zero && IsLeap(at.Length, pose.TimeS - last.TimeS))
            _leadingZeros.Add(line);
        _leastM = new(Math.Min(_leastM.X, at.X), Math.Min(_leastM.Y, at.Y), Math.Min(_leastM.Z, at.Z));
        _mostM = new(Math.Max(_mostM.X, at.X), Math.Max(_mostM.Y, at.Y), Math.Max(_mostM.Z, at.Z));
    }
}
