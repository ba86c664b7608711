using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Laws.Pursuit;

/// <summary>The fly-around plane, by right-handed unit axes.</summary>
internal sealed record Plane(Vec3 First, Vec3 Second, Vec3 Normal)
{
    // Below this share of the most that it could be, a sum of cross products is rounding.
    private const double Degenerate = 1e-6;

    public static Plane Level { get; } = new(new(1, 0), new(0, 1), new(0, 0, 1));

    /// <summary>The plane in which the vehicles circle their centroid, anticlockwise about the normal. At rest, one that holds their starts.</summary>
    public static Plane Through(IReadOnlyList<Vehicle> vehicles)
    {
        var (centreM, driftMPerS) = (Mean(vehicles.Select(vehicle => vehicle.StartM)), Mean(vehicles.Select(vehicle => vehicle.StartVelocityMPerS)));
        Vec3[] armsM = [.. vehicles.Select(vehicle => vehicle.StartM - centreM)];
        var longestM = armsM.MaxBy(arm => arm.Length);
        var normal = Spin(armsM.Zip(vehicles, (arm, vehicle) => (arm, vehicle.StartVelocityMPerS - driftMPerS)))
            ?? Spin([(longestM, armsM.MaxBy(arm => longestM.Cross(arm).Length))])
            ?? Across(longestM.Direction);
        var first = Across(normal);
        return new(first, normal.Cross(first), normal);
    }

    public static Vec3 Mean(IEnumerable<Vec3> vectors) => vectors.Aggregate((Sum: Vec3.Zero, Count: 0), (total, each) => (total.Sum + each, total.Count + 1), total => total.Sum / total.Count);

    /// <summary>A vector's parts on the first two axes.</summary>
    public Vec3 Flat(Vec3 vector) => new(vector.Dot(First), vector.Dot(Second));

    public Vec3 InWorld(Vec3 flat) => First * flat.X + Second * flat.Y;

    private static Vec3? Spin(IEnumerable<(Vec3 From, Vec3 Towards)> pairs)
    {
        var (sum, most) = pairs.Aggregate((Sum: Vec3.Zero, Most: 0.0), (total, pair) => (total.Sum + pair.From.Cross(pair.Towards), total.Most + pair.From.Length * pair.Towards.Length));
        return sum.Length > Degenerate * most ? sum.Direction : null;
    }

    private static Vec3 Across(Vec3 direction) => direction.Cross(Math.Abs(direction.Y) < 0.9 ? new(0, 1) : new(1, 0)).Direction is { Length: > 0 } across ? across : new(0, 0, 1);
}
