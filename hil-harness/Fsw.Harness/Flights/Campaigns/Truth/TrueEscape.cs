using Fsw.Harness.Ground;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Campaigns.Truth;

/// <summary>A body that will not give way, from one time to another.</summary>
internal sealed record Intruder(Func<double, Vec3> PositionAt, double RadiusM, double FromS, double ToS);

/// <summary>The manoeuvre that shows an intruder can be dodged: stay put, or make one straight move from rest to rest with half the true authority.</summary>
internal static class TrueEscape
{
    private const double ShareOfAuthority = 0.5;
    private const int Directions = 24, Steps = 200;

    // In the two bodies' radii together.
    private static readonly double[] Ranges = [0.25, 0.5, 1, 1.5, 2.2, 3, 4.5];

    /// <param name="placesM">Where each vehicle stands. Null for the intruder itself.</param>
    /// <param name="readyS">When each vehicle is at rest there.</param>
    public static bool AllHaveOne(Scenario scenario, Intruder intruder, IReadOnlyList<Vec3?> placesM, Func<int, double> readyS) => scenario.Vehicles.Index().All(each =>
    {
        if (placesM[each.Index] is not { } fromM)
            return true;
        var widthM = each.Item.Craft.RadiusM + scenario.Dispersions.RoomM;
        Zone[] standing =
        [
            .. FixedZones(scenario, widthM),
            .. scenario.Vehicles.Index().Where(other => other.Index != each.Index && placesM[other.Index] is not null)
                .Select(other => new Zone(placesM[other.Index]!.Value, other.Item.Craft.RadiusM + widthM)),
        ];
        var authority = TrueAuthority.Of(scenario, each.Item);
        var (startS, keepOutM) = (Math.Max(readyS(each.Index), intruder.FromS) + authority.ReactionS, each.Item.Craft.RadiusM + intruder.RadiusM);
        var (accelerationMPerS2, reachM) = (ShareOfAuthority * authority.WeakestMPerS2(fromM), ReachM(scenario, widthM));
        return Refuges(fromM, keepOutM, scenario.World is TableWorld)
            .Where(toM => Roadmap.IsOpen(toM, standing, reachM) && Roadmap.IsFree(fromM, toM, standing)).Prepend(fromM)
            .Any(toM => StaysClear(Move(fromM, toM, startS, accelerationMPerS2), startS, intruder, widthM + intruder.RadiusM));
    });

    /// <summary>The fixed obstacles, each widened by a vehicle's radius and room.</summary>
    public static IEnumerable<Zone> FixedZones(Scenario scenario, double widthM) =>
        scenario.Obstacles.Where(obstacle => obstacle.VelocityMPerS == Vec3.Zero).Select(obstacle => new Zone(obstacle.PositionM, obstacle.RadiusM + widthM));

    /// <summary>As the <see cref="Roadmap"/> takes the table's edges.</summary>
    public static Vec3? ReachM(Scenario scenario, double widthM) => (scenario.World as TableWorld)?.SizeM / 2 - new Vec3(widthM, widthM);

    private static IEnumerable<Vec3> Refuges(Vec3 fromM, double keepOutM, bool isPlanar)
    {
        var directions = Enumerable.Range(0, Directions).Select(i => new Vec3(1, 0).RotatedAboutZ(Math.Tau * i / Directions)).Concat(isPlanar ? [] : [new(0, 0, 1), new(0, 0, -1)]);
        return Ranges.SelectMany(range => directions.Select(direction => fromM + direction * (range * keepOutM)));
    }

    private static Func<double, Vec3> Move(Vec3 fromM, Vec3 toM, double startS, double accelerationMPerS2)
    {
        var lastsS = Math.Max(2 * Math.Sqrt((toM - fromM).Length / Math.Max(accelerationMPerS2, 1e-12)), 1e-9);
        return timeS => Math.Clamp((timeS - startS) / lastsS, 0, 1) is var part && part < 0.5
            ? fromM + (toM - fromM) * (2 * part * part)
            : toM - (toM - fromM) * (2 * (1 - part) * (1 - part));
    }

    private static bool StaysClear(Func<double, Vec3> positionAt, double fromS, Intruder intruder, double clearM)
    {
        var lastM = positionAt(fromS) - intruder.PositionAt(fromS);
        for (var step = 1; step <= Steps && fromS < intruder.ToS; step++)
        {
            var timeS = double.Lerp(fromS, intruder.ToS, (double)step / Steps);
            var apartM = positionAt(timeS) - intruder.PositionAt(timeS);
            if (new Segment(lastM, apartM).DistanceTo(Vec3.Zero) < clearM)
                return false;
            lastM = apartM;
        }

        return true;
    }
}
