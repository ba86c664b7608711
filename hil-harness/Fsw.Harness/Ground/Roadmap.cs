namespace Fsw.Harness.Ground;

/// <summary>A ball that a vehicle's centre must stay out of.</summary>
internal readonly record struct Zone(Vec3 CentreM, double RadiusM);

/// <summary>Short paths round zones: A* over points set just outside each, joined where the line between them is free.</summary>
internal static class Roadmap
{
    private const int RingPoints = 16;
    private const int SpherePoints = 40;

    // Far enough out that the line between neighbouring points clears the zone.
    private const double RingScale = 1.025;
    private const double SphereScale = 1.12;

    // Of the smaller radius: far enough from a gap's middle to see the points round that zone.
    private const double MouthShare = 0.3;

    private static readonly Vec3[] Ring = [.. Enumerable.Range(0, RingPoints).Select(i => new Vec3(RingScale, 0).RotatedAboutZ(Math.Tau * i / RingPoints))];

    // A Fibonacci spiral spreads points evenly.
    private static readonly Vec3[] Sphere =
    [
        .. Enumerable.Range(0, SpherePoints).Select(i => (Index: i, Z: 1 - (2 * i + 1.0) / SpherePoints))
            .Select(point => SphereScale * new Vec3(Math.Sqrt(1 - point.Z * point.Z), 0, point.Z).RotatedAboutZ(point.Index * Math.PI * (3 - Math.Sqrt(5)))),
    ];

    /// <summary>The corners of a path, with both ends; null if there is none. An end that lies in a zone may leave it, but go no deeper.</summary>
    /// <param name="reachM">On the table, how far the centre may go from the origin in x and y. Null in orbit.</param>
    public static Vec3[]? Path(Vec3 fromM, Vec3 toM, IReadOnlyList<Zone> zones, Vec3? reachM)
    {
        Vec3[] points = [fromM, toM, .. Candidates(zones, reachM).Where(point => IsOpen(point, zones, reachM))];
        var previous = new int[points.Length];
        var settled = new bool[points.Length];
        var lengthM = Enumerable.Repeat(double.PositiveInfinity, points.Length).ToArray();
        var frontier = new PriorityQueue<int, double>([(0, 0)]);
        lengthM[0] = 0;
        while (frontier.TryDequeue(out var at, out _))
        {
            if (at == 1)
                return Trace(points, previous);
            if (settled[at])
                continue;

            settled[at] = true;
            for (var next = 1; next < points.Length; next++)
            {
                var viaM = lengthM[at] + (points[next] - points[at]).Length;
                if (settled[next] || viaM >= lengthM[next] || !IsFree(points[at], points[next], zones))
                    continue;
                (lengthM[next], previous[next]) = (viaM, at);
                frontier.Enqueue(next, viaM + (toM - points[next]).Length);
            }
        }

        return null;
    }

    private static IEnumerable<Vec3> Candidates(IReadOnlyList<Zone> zones, Vec3? reachM)
    {
        foreach (var (index, zone) in zones.Index())
        {
            foreach (var direction in reachM is null ? Sphere : Ring)
            {
                // Moved in from beyond the edge, a point may serve a narrow way along it.
                var point = zone.CentreM + zone.RadiusM * direction;
                yield return reachM is { } reach ? new(Math.Clamp(point.X, -reach.X, reach.X), Math.Clamp(point.Y, -reach.Y, reach.Y)) : point;
            }

            // The middle of a narrow gap, which the points round either zone may miss, and on the table its two mouths.
            foreach (var other in zones.Take(index))
            {
                var between = other.CentreM - zone.CentreM;
                var gapM = between.Length - zone.RadiusM - other.RadiusM;
                if (gapM <= 0 || gapM >= (SphereScale - 1) * (zone.RadiusM + other.RadiusM))
                    continue;
                var middleM = zone.CentreM + between.Direction * (zone.RadiusM + gapM / 2);
                yield return middleM;
                if (reachM is null)
                    continue;
                var throughM = between.Direction.RotatedAboutZ(Math.PI / 2) * (MouthShare * Math.Min(zone.RadiusM, other.RadiusM));
                yield return middleM + throughM;
                yield return middleM - throughM;
            }
        }
    }

    public static bool IsOpen(Vec3 point, IReadOnlyList<Zone> zones, Vec3? reachM) =>
        (reachM is not { } reach || (Math.Abs(point.X) <= reach.X && Math.Abs(point.Y) <= reach.Y))
        && zones.All(zone => (point - zone.CentreM).Length >= zone.RadiusM);

    public static bool IsFree(Vec3 fromM, Vec3 toM, IReadOnlyList<Zone> zones)
    {
        var line = toM - fromM;
        var lengthSquared = line.Dot(line);
        for (var i = 0; i < zones.Count; i++)
        {
            // Only a nearest point between the ends counts: at an end, the line leads away from the zone.
            var toCentre = zones[i].CentreM - fromM;
            var along = toCentre.Dot(line);
            if (along > 0 && along < lengthSquared && toCentre.Dot(toCentre) - along * along / lengthSquared < zones[i].RadiusM * zones[i].RadiusM)
                return false;
        }

        return true;
    }

    private static Vec3[] Trace(Vec3[] points, int[] previous)
    {
        var path = new Stack<Vec3>();
        for (var at = 1; at != 0; at = previous[at])
            path.Push(points[at]);
        return [points[0], .. path];
    }
}
