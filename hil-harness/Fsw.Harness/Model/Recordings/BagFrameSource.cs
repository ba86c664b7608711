using Fsw.Harness.Model.Recordings.Bags;
using Fsw.Harness.Model.Recordings.Bags.Containers;
using Fsw.Harness.Model.Recordings.Bags.Messages;
using Fsw.Harness.Model.Recordings.Layouts;
using Fsw.Harness.Model.Recordings.Tables;

namespace Fsw.Harness.Model.Recordings;

/// <summary>Frames from a ROS bag, MCAP or ULog. docs/bags.md has the rules.</summary>
internal sealed class BagFrameSource : IFrameSource
{
    private const string TimeOption = "--time-column";

    private readonly Bag _bag;
    private readonly BagSurvey _survey;
    private readonly List<BagBody> _chain;

    // The moving link nearest to the body, each of whose messages is a frame.
    private readonly BagBody _pacer;
    private readonly ColumnUnit _length;
    private readonly List<string> _choices = [];
    private readonly IEnumerator<RecordedFrame> _frames;
    private readonly OddRowCounter _upright = new("the body's x axis is nearly vertical, so its heading means little. Check --up.");
    private readonly OddRowCounter _resets = new("the estimator was reset, so the pose may jump.");
    private readonly OddRowCounter _moved = new("a frame of the chain has another parent than at first, which was taken for a dropout.");
    private readonly OddRowCounter _damaged = new("it does not fit its type, and was left out.");
    private readonly OddRowCounter _reframed = new("its frame_id or child_frame_id is not that of the first pose. The topic may mix several bodies, or several frames.");
    private readonly TiltWatch _tilt = new();
    private long _number;
    private (string?, string?)? _frameNames;

    public BagFrameSource(Bag bag, RecordingOptions options)
    {
        if ((options with { TimeColumn = null }).NamesColumns || options.FrameRateHz is not null || options.Rotation is not null)
            throw bag.Error($"a binary log has no columns. Of the options for a recording, it takes --body, --up, --units and {TimeOption}.");
        var asked = BagClock.AsksForReceiveTimes(TimeOption, options.TimeColumn);
        (_bag, _survey) = (bag, new(bag));
        _chain = _survey.Choose(options, _choices);
        _pacer = _chain.Find(link => !BagSurvey.IsStatic(link)) ?? _chain[0];
        if (_pacer.Fault is { } fault)
            throw bag.Error($"a message of '{Body}' cannot be decoded as {bag.Topics[_pacer.Topic].TypeName}: {fault}.");

        UsesReceiveTimes = asked ?? (Clock.Fault is not null && Clock.HasReceiveTimes);
        if (asked is null && UsesReceiveTimes && Clock.HasStamps)
            _choices.Add($"Receive times are used because {Clock.Fault}. To use the stamps, give {TimeOption} {BagClock.Stamp}.");
        if (_pacer.First.Parent is not null)
            _choices.Add($"The pose is in the frame '{_chain[^1].First.Parent}'{(_chain.Count > 1 ? $", through {string.Join(", ", _chain.Skip(1).Select(link => $"'{link.Member}'"))}" : "")}.");
        (Up, _length) = (options.Up ?? (_pacer.IsPx4 ? UpAxis.Ned : UpAxis.Z), options.UnitOf(Quantity.Length) ?? ColumnUnit.Metre);
        _frames = Frames().GetEnumerator();
    }

    public BagClock Clock => _pacer.Clock;

    /// <summary>It may be changed until the first frame is read.</summary>
    public bool UsesReceiveTimes { get; set; }

    public string Format => _bag.Format;

    public string Body => _chain[0].Name;

    public RecordedSubject Subject => _bag.IsExportedFlight ? RecordedSubject.CentreOnTable : RecordedSubject.BodyInTracker;

    public UpAxis Up { get; }

    public double? RateHz => null;

    public bool TrustsZeros => _pacer.IsPx4;

    public string Counted => "Message";

    public double FractionRead => _bag.FractionRead;

    public long? CutLine => null;

    public IEnumerable<string> Description =>
    [
        $"Read as {Format}, body '{Body}'. Time is from {(UsesReceiveTimes ? "the receive times" : "the messages' stamps")}.",
        $"Lengths are in {_length}. {Up.Description()}", .. _choices, .. _bag.NotesByPart.Values.SelectMany(notes => notes),
    ];

    public IEnumerable<string> Notes => new[] { _damaged, _moved, _reframed, _upright, _resets }.SelectMany(counter => counter.NotesBy(Counted)).Concat(_tilt.Notes(Up));

    public RecordedFrame? Next() => _frames.MoveNext() ? _frames.Current : null;

    public InputException Refusal(string cause, long? line = null) => new($"{_bag.Path}, message {line ?? _number} of '{_pacer.Topic}': {cause}");

    public void Dispose()
    {
        _frames.Dispose();
        _bag.Dispose();
    }

    private IEnumerable<RecordedFrame> Frames()
    {
        // A static link holds from the start, wherever it is in the log. A moving one holds until its next message.
        var links = _chain.ConvertAll(link => BagSurvey.IsStatic(link) ? link.First.Pose : null);
        var (pacer, resets) = (_chain.IndexOf(_pacer), double.NaN);
        foreach (var message in _bag.Messages(topic => _chain.Exists(link => link.Topic == topic.Name) && _survey.FieldsOf(topic).Any))
        {
            _number += message.Topic.Name == _pacer.Topic ? 1 : 0;
            if (Decoded(message) is not { } decoded)
                continue;
            List<BagPose> due = [];
            foreach (var seen in _survey.FieldsOf(message.Topic).In(decoded))
            {
                var place = _chain.FindIndex(link => link.Member == seen.Member && link.Topic == message.Topic.Name);
                if (place == pacer)
                    due.Add(seen);
                else if (place >= 0)
                    links[place] = PoseOf(seen, _chain[place]);
            }

            if (due is [{ Pose: not null, Parent: null }])
                WatchFrameNames(decoded);
            var count = decoded.Number("xy_reset_counter") + (decoded["heading_reset_counter"] as double? ?? 0);
            if (Math.Abs(count - resets) > 0 && due is [{ Pose: not null }])
                _resets.Add(_number);
            resets = due is [{ Pose: not null }] ? count : resets;

            // After the whole message, since it may also move the frames above.
            foreach (var seen in due)
            {
                links[pacer] = PoseOf(seen, _pacer);
                var timeS = (UsesReceiveTimes ? message.ReceivedS : seen.StampS) ?? (seen.Pose is null ? 0 : throw Refusal($"it has no {(UsesReceiveTimes ? "receive time" : "stamp")}."));
                yield return Frame(timeS, links.Aggregate((inner, outer) => inner is { } pose ? outer?.Then(pose) : null));
            }
        }
    }

    private void WatchFrameNames(DecodedMessage message)
    {
        var names = (message.Part("header")?["frame_id"] as string, message["child_frame_id"] as string);
        if ((_frameNames ??= names) != names)
            _reframed.Add(_number);
    }

    private RigidPose? PoseOf(BagPose seen, BagBody link)
    {
        if (seen.Parent == link.First.Parent)
            return seen.Pose;
        _moved.Add(_number);
        return null;
    }

    private DecodedMessage? Decoded(BagMessage message)
    {
        try
        {
            return message.Decode();
        }
        catch (InvalidDataException)
        {
            _damaged.Add(_number);
            return null;
        }
    }

    private RecordedFrame Frame(decimal timeS, RigidPose? found)
    {
        if (found is not { } pose)
            return new(_number, timeS, null, 0);
        var (positionM, xAxis) = (Up.ToZUp(pose.Position * (double)_length.InSi), Up.ToZUp(pose.Turn(new(1, 0, 0))));
        if (!(positionM.Length <= RecordingLimits.MaxPositionM))
            throw Refusal($"the position is more than {RecordingLimits.MaxPositionM:N0} m from the origin.");
        if (!(Math.Abs(pose.Norm - 1) <= 0.05))
            throw Refusal("the quaternion is not of unit length.");
        if (double.Hypot(xAxis.X, xAxis.Y) < RecordingLimits.LeastLevelPart)
            _upright.Add(_number);
        _tilt.Add(xAxis);
        return new(_number, timeS, positionM, xAxis.BearingRad);
    }
}
