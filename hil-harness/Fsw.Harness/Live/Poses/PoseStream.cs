using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Live.Poses;

/// <summary>One vehicle's poses from motion capture, put in the table's frame and on the ground's clock. Only the newest of each period is passed on.</summary>
/// <param name="latencyS">From capture to arrival, at best.</param>
internal sealed class PoseStream(Mocap mocap, double latencyS)
{
    // The sender's clock may run this much slower than the ground's.
    private const double Drift = 2e-4;

    // Poses that have all seemed this late for this long show that the sender's clock was reset.
    private const double ResetS = 1;

    private double _offsetS = double.PositiveInfinity;
    private double _lastArrivalS, _lastTimelyS;
    private double? _lastSentS;
    private bool _isNew;

    /// <summary>Raised on the flight's thread for every pose that is accepted, as <see cref="Newest"/> then has it.</summary>
    public event Action<TrueState>? Arrived;

    /// <summary>Of the tracked body, in the table's frame, with its time of capture on the ground's clock.</summary>
    public TrueState? Newest { get; private set; }

    /// <summary>Between the body's up axis and the world's, in the newest pose. Null if the source gives only a heading.</summary>
    public double? TiltRad { get; private set; }

    /// <summary>The source's level axis, "x", "y" or "z", if the newest attitude is all a turn about it. An attitude with another up axis than its position's is such a turn.</summary>
    public string? TiltAxis { get; private set; }

    public TrueState? Unsent => _isNew ? Newest : null;

    /// <summary>Why the last message could not be used, if it could not.</summary>
    public string? Fault { get; private set; }

    public void Add(Sighting sighting)
    {
        Fault = sighting.Fault;
        if (sighting.Pose is not { } pose)
            return;
        if (pose.TimeS is { } sentS && sentS == _lastSentS)
        {
            Fault = "its time does not advance";
            return;
        }

        _lastSentS = pose.TimeS;
        var timeS = OnGroundClock(pose.TimeS, sighting.ArrivalUs / 1e6) - latencyS;
        if (timeS <= Newest?.TimeS)
            return;
        (Newest, TiltRad, TiltAxis, _isNew) = (mocap.ToTable(new(timeS, pose.PositionM, Vec3.Zero, pose.HeadingRad, 0)), pose.TiltRad, pose.TiltAxis, true);
        Arrived?.Invoke(Newest.Value);
    }

    public TrueState? TakeNew()
    {
        var pose = Unsent;
        _isNew = false;
        return pose;
    }

    /// <summary>The quickest pose so far sets the offset, so a burst keeps its true spacing.</summary>
    private double OnGroundClock(double? sentS, double arrivalS)
    {
        if (sentS is null)
            return arrivalS;

        var offsetS = arrivalS - sentS.Value;
        if (offsetS - _offsetS < ResetS)
            _lastTimelyS = arrivalS;
        _offsetS = arrivalS - _lastTimelyS > ResetS && arrivalS - _lastArrivalS < ResetS ? offsetS : Math.Min(offsetS, _offsetS + Drift * (arrivalS - _lastArrivalS));
        _lastArrivalS = arrivalS;
        return sentS.Value + _offsetS;
    }
}
