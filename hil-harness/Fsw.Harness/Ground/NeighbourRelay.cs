using Fsw.Core.Link;

namespace Fsw.Harness.Ground;

/// <summary>
/// Tells each vehicle where the others are. Reading a report costs the board time, so a
/// neighbour that cannot matter soon is reported only once a second.
/// </summary>
internal sealed class NeighbourRelay(IReadOnlyList<VehicleLink> links)
{
    private const double FarIntervalS = 1;

    // Long enough for one far report to be lost.
    private const double LookAheadS = 3;

    private readonly BodyReport[] _reports = [.. links.Select(_ => new BodyReport())];

    /// <summary>Adds the frames that a vehicle is due in a cycle.</summary>
    public void AddFrames(int vehicle, long cycle, long nowUs, List<byte[]> frames)
    {
        var link = links[vehicle];
        var configuration = link.Plan.Configuration;
        var farCycles = Math.Max(1, (int)(FarIntervalS * 1e6 / configuration.PeriodUs));
        var count = 0;
        for (var neighbour = 0; neighbour < links.Count; neighbour++)
        {
            if (neighbour == vehicle || links[neighbour].WhereaboutsAt(nowUs) is not var (_, position, velocity))
                continue;

            var index = FlightPlan.BodyIndex(vehicle, neighbour);
            if ((cycle + neighbour) % farCycles != 0 && IsFar(link, index, position, velocity))
                continue;

            var report = _reports[count++];
            report.Index = index;
            report.PositionM.Set(position);
            report.VelocityMPerS.Set(velocity);
        }

        var perFrame = Uplink.ReportsPerFrame(configuration.Orbit is not null);
        for (var first = 0; first < count; first += perFrame)
            frames.Add(link.Bodies(nowUs, _reports[first..Math.Min(first + perFrame, count)]));
    }

    private static bool IsFar(VehicleLink link, int index, Vec3 positionM, Vec3 velocityMPerS)
    {
        var configuration = link.Plan.Configuration;
        var ownMPerS = link.Telemetry.VelocityMPerS.ToVec3();
        var speed = Math.Max((ownMPerS - velocityMPerS).Length, ownMPerS.Length);
        var brakingM = 2 * speed * speed / configuration.MaxAccelerationMPerS2;
        var body = configuration.Bodies[index];
        return (link.Telemetry.PositionM.ToVec3() - positionM).Length > Math.Max(body.FieldReachM, body.StandOffM + body.MarginM) + speed * LookAheadS + brakingM;
    }
}
