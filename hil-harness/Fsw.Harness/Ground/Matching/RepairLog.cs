namespace Fsw.Harness.Ground.Matching;

/// <summary>The repairs of one flight, in bounded memory. Times are on the ground's clock.</summary>
internal sealed class RepairLog
{
    /// <summary>Beyond this many, a repair lengthens the vehicle's last one of its kind.</summary>
    public const int Capacity = 200;

    // A fault that comes back within this time is the same one, and is not told again.
    private const double FlickerS = 2, SameRad = 0.1, SameM = 0.05;

    private readonly List<PoseRepair> _repairs = [];
    private int _told;

    /// <returns>What <see cref="Close"/> takes.</returns>
    public int Open(PoseRepair repair)
    {
        var last = _repairs.FindLastIndex(each => each.Vehicle == repair.Vehicle && each.Kind == repair.Kind);
        if (last >= 0 && (_repairs.Count >= Capacity || Continues(_repairs[last], repair)))
        {
            _repairs[last] = _repairs[last] with { ToS = repair.ToS, End = repair.End };
            return last;
        }

        _repairs.Add(repair);
        return _repairs.Count - 1;
    }

    /// <summary>Ends a repair, if there is one.</summary>
    public void Close(int? entry, double timeS, RepairEnd end)
    {
        if (entry is { } index)
            _repairs[index] = _repairs[index] with { ToS = timeS, End = end };
    }

    public void Refute(int entry) => _repairs[entry] = _repairs[entry] with { IsRefuted = true };

    /// <summary>The oldest repair that the operator has not been told of.</summary>
    public PoseRepair? TakeNews() => _told < _repairs.Count ? _repairs[_told++] : null;

    /// <summary>On the flight's clock.</summary>
    public PoseRepair[] Records(double zeroS, double flownS) =>
        [.. _repairs.Select(repair => repair with { FromS = Math.Max(repair.FromS - zeroS, 0), ToS = repair.End == RepairEnd.None ? flownS : Math.Max(repair.ToS - zeroS, 0) })];

    private static bool Continues(PoseRepair last, PoseRepair next) =>
        last.End == RepairEnd.Returned && next.End == RepairEnd.None && next.FromS - last.ToS < FlickerS && last.Other == next.Other
        && Math.Abs(Math.IEEERemainder(last.TurnRad - next.TurnRad, Math.Tau)) < SameRad && Math.Abs(last.DistanceM - next.DistanceM) < SameM;
}
