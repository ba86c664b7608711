using Fsw.Core.Link;

namespace Fsw.Harness.Ground;

/// <summary>
/// Tells each vehicle where the others are. Reading a report costs the board time, so a neighbour
/// is reported about once a second, and besides that only when it is near and has strayed from its last report.
/// </summary>
/// <param name="asSeenBy">Turns a neighbour's state into what a vehicle is told of it.</param>
internal sealed class NeighbourRelay(IReadOnlyList<VehicleLink> links, Func<int, int, Whereabouts, Whereabouts>? asSeenBy = null)
{
    private const double IntervalS = 0.9;

    // Long enough for one report to be lost.
    private const double LookAheadS = 3;

    // A neighbour may stray by this share of the safety margin, or of the gap beyond it.
    private const double MarginShare = 0.1, GapShare = 0.25;

    private readonly BodyReport[] _reports = [.. links.Select(_ => new BodyReport())];
    private readonly Whereabouts?[][] _told = [.. links.Select(_ => new Whereabouts?[links.Count])];

    /// <summary>Adds the frames that a vehicle is due in a cycle.</summary>
    public void AddFrames(int vehicle, long cycle, long nowUs, List<byte[]> frames)
    {
        var link = links[vehicle];
        var configuration = link.Plan.Configuration;
        var intervalCycles = Math.Max(1, (int)(IntervalS * 1e6 / configuration.PeriodUs));
        var count = 0;
        for (var neighbour = 0; neighbour < links.Count; neighbour++)
        {
            if (neighbour == vehicle || links[neighbour].WhereaboutsAt(nowUs) is not { } now)
                continue;

            now = asSeenBy?.Invoke(vehicle, neighbour, now) ?? now;
            var index = FlightPlan.BodyIndex(vehicle, neighbour);
            var due = (cycle + 1 + index * intervalCycles / (links.Count - 1)) % intervalCycles == 0;
            if (!due && _told[vehicle][neighbour] is { } told && !HasStrayed(link, index, told.At(nowUs), now))
                continue;

            _told[vehicle][neighbour] = now;
            var report = _reports[count++];
            report.Index = index;
            report.PositionM.Set(now.PositionM);
            report.VelocityMPerS.Set(now.VelocityMPerS);
        }

        var perFrame = Uplink.ReportsPerFrame(configuration.Orbit is not null);
        for (var first = 0; first < count; first += perFrame)
            frames.Add(link.Bodies(nowUs, _reports[first..Math.Min(first + perFrame, count)]));
    }

    /// <summary>A wrong velocity counts as the error that it makes in the distance needed to stop.</summary>
    private static bool HasStrayed(VehicleLink link, int index, in Whereabouts told, in Whereabouts now)
    {
        var configuration = link.Plan.Configuration;
        var body = configuration.Bodies[index];
        var ownMPerS = link.Telemetry.VelocityMPerS.ToVec3();
        var speed = Math.Max((ownMPerS - now.VelocityMPerS).Length, ownMPerS.Length);
        var stopS = 2 * speed / configuration.MaxAccelerationMPerS2;
        var gapM = (link.Telemetry.PositionM.ToVec3() - now.PositionM).Length - body.KeepOutM - speed * (LookAheadS + stopS / 2);
        var errorM = (now.PositionM - told.PositionM).Length + (now.VelocityMPerS - told.VelocityMPerS).Length * (1 / configuration.BarrierPerS + stopS);
        return errorM > Math.Max(MarginShare * body.MarginM, GapShare * gapM);
    }
}
