using Fsw.Core;

namespace Fsw.Harness.Ground.Timetables;

/// <summary>Sends each vehicle its timetable as references, until that ends, the goal changes or the vehicle stops flying.</summary>
internal sealed class TimetableGuide(IReadOnlyList<VehicleLink> links)
{
    private readonly Timetable?[] _timetables = new Timetable?[links.Count];
    private readonly bool[] _isLed = new bool[links.Count];

    public bool HasAny => _timetables.Any(timetable => timetable is not null);

    public Timetable? this[int vehicle] => _timetables[vehicle];

    public void Adopt(IReadOnlyList<Timetable?> timetables)
    {
        for (var vehicle = 0; vehicle < links.Count; vehicle++)
            _timetables[vehicle] = timetables[vehicle];
    }

    /// <summary>The frame that a vehicle is due in this cycle, if any.</summary>
    public byte[]? Update(int vehicle, long nowUs)
    {
        var link = links[vehicle];
        if (_timetables[vehicle] is { } timetable)
        {
            var (goal, flies) = (link.GoalAt(nowUs), link.Telemetry.Mode == Mode.Flying);
            var hasNewGoal = timetable.Course is null ? goal.PositionM != timetable.GoalM : link.SentGoal is not null;
            if (nowUs > timetable.EndUs || hasNewGoal || (_isLed[vehicle] && !flies))
            {
                _timetables[vehicle] = null;
            }
            else if (flies && timetable.HasBegunAt(nowUs))
            {
                _isLed[vehicle] = true;
                return link.Reference(timetable.At(nowUs), goal.HeadingRad);
            }
        }

        if (!_isLed[vehicle])
            return null;
        _isLed[vehicle] = false;
        return link.PathReference(nowUs) ?? link.EndReference(nowUs);
    }
}
