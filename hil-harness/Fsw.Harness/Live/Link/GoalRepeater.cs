using Fsw.Harness.Ground;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Live.Link;

/// <summary>Repeats the operator's goal until a report shows that it was taken, and no longer: each copy makes the vehicle plan its way anew.</summary>
internal sealed class GoalRepeater(VehicleLink link, Action<byte[]> send)
{
    private const int Tries = 12;

    private readonly Dictionary<uint, uint> _stampUsByChecksum = [];
    private int _tries;
    private long _dueUs;
    private bool _unheeded;

    /// <summary>The vehicle may still have the goal before this one.</summary>
    public bool IsUnconfirmed { get; private set; }

    /// <param name="goal">Null for the scenario's own.</param>
    public void Give(Waypoint? goal)
    {
        link.SetGoal(goal);
        Start(needed: true);
    }

    /// <summary>A new flight computer knows only the scenario's goals, and arming it must not send it back to those.</summary>
    public void Rebooted() => Start(needed: link.SentGoal is not null);

    /// <summary>A copy that was held up on its way is listed in the report too, though the vehicle ignored it.</summary>
    public void Hear(BoardReport report) => IsUnconfirmed = IsUnconfirmed && !report.Inputs.Any(cycle => cycle.Checksums.Any(checksum =>
        _stampUsByChecksum.TryGetValue(checksum, out var stampUs) && cycle.IsInTime(stampUs)));

    /// <param name="answerUs">How long an answer may take.</param>
    public void Serve(long nowUs, long answerUs)
    {
        if (!IsUnconfirmed || nowUs < _dueUs || _tries > Tries)
            return;
        if (_tries++ == Tries)
        {
            _unheeded = true;
            return;
        }

        var frame = link.EndReference(nowUs);
        _stampUsByChecksum[BoardReport.ChecksumOf(frame)] = link.Stamp(nowUs);
        _dueUs = nowUs + answerUs;
        send(frame);
    }

    /// <summary>Whether the goal was given up since the last call.</summary>
    public bool TakeUnheeded()
    {
        var unheeded = _unheeded;
        _unheeded = false;
        return unheeded;
    }

    private void Start(bool needed)
    {
        (IsUnconfirmed, _tries, _dueUs) = (needed, 0, 0);
        _stampUsByChecksum.Clear();
    }
}
