using Fsw.Harness.Ground;
using Fsw.Harness.Ground.Timetables;
using Fsw.Harness.Ground.Transfers;

namespace Fsw.Harness.Flights.Cycle;

internal static class PlannedWay
{
    private const int Steps = 48;

    /// <summary>Points along what is left of the timetable, transfer, detour or path that leads a vehicle. Empty if none does.</summary>
    public static IEnumerable<Vec3> Of(VehicleLink link, Timetable? timetable, Transfer? transfer, Detour? detour, long nowUs) =>
        timetable is not null ? Along(nowUs, timetable.EndUs, timeUs => timetable.At((long)timeUs).PositionM)
        : transfer is not null ? Along(link.MissionS(nowUs), transfer.EndS, timeS => transfer.At(timeS).PositionM)
        : detour is not null ? detour.AheadM
        : link is { SentGoal: null, Plan.Vehicle.Path: { } path } ? Along(link.MissionS(nowUs), path.DurationS, timeS => path.At(timeS).PositionM)
        : [];

    private static IEnumerable<Vec3> Along(double start, double end, Func<double, Vec3> positionM) =>
        start < end ? Enumerable.Range(0, Steps + 1).Select(step => positionM(double.Lerp(start, end, (double)step / Steps))) : [];
}
