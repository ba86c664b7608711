using System.Text.Json;
using Fsw.Harness.Model.Recordings.Layouts;

namespace Fsw.Harness.Live.Poses;

/// <param name="TimeS">Of capture, on the sender's own clock.</param>
/// <param name="TiltRad">Between the body's up axis and the world's. Null if only a heading was sent.</param>
/// <param name="TiltAxis">The sender's level axis, "x", "y" or "z", if the whole attitude is a turn about that one.</param>
internal readonly record struct MeasuredPose(Vec3 PositionM, double HeadingRad, double? TimeS, double? TiltRad = null, string? TiltAxis = null);

/// <summary>What the user says of a tracker's units and axes. Where that is null, the tracker's own word or habit holds.</summary>
internal sealed record FormatOverride(double? MetresPerUnit = null, bool? YUp = null)
{
    public PoseFormat Over(PoseFormat usual) => new(MetresPerUnit ?? usual.MetresPerUnit, YUp ?? usual.YUp);
}

/// <summary>Takes a tracker's numbers to a level pose in metres. Whatever cannot be a pose is a <see cref="FormatException"/> that says why.</summary>
internal sealed record PoseFormat(double MetresPerUnit = 1, bool YUp = false)
{
    public static readonly IReadOnlyDictionary<string, double> Units = new Dictionary<string, double> { ["m"] = 1, ["cm"] = 0.01, ["mm"] = 0.001 };

    /// <param name="q">The quaternion's x, y and z.</param>
    public MeasuredPose FromQuaternion(Vec3 position, Vec3 q, double w, double? timeS)
    {
        var (positionM, axis) = (Level(position), Attitude.XAxisOf(q.X, q.Y, q.Z, w));
        if (!(Math.Abs(axis.Length - 1) <= 0.1))
            throw new FormatException("its quaternion is not of unit length");

        var (up, level) = YUp ? (q.Y, q.Z) : (q.Z, q.Y);
        var tiltRad = 2 * Math.Atan2(double.Hypot(q.X, level), double.Hypot(up, w));
        var tiltAxis = Math.Abs(level) > 0.95 * q.Length ? YUp ? "z" : "y" : Math.Abs(q.X) > 0.95 * q.Length ? "x" : null;
        return new(positionM, Math.Atan2(YUp ? -axis.Z : axis.Y, axis.X), timeS, tiltRad, tiltAxis);
    }

    /// <summary>From the body's three axes, which are the columns of its rotation matrix.</summary>
    public MeasuredPose FromAxes(Vec3 position, Vec3 x, Vec3 y, Vec3 z, double? timeS)
    {
        if (!(Math.Abs(x.Length - 1) + Math.Abs(y.Length - 1) + Math.Abs(x.Dot(y)) + (x.Cross(y) - z).Length <= 0.1))
            throw new FormatException("its matrix is not a rotation");

        // Each is the quaternion times one of its own parts, so the longest is the best conditioned.
        (Vec3 Q, double W)[] multiples =
        [
            (new(y.Z - z.Y, z.X - x.Z, x.Y - y.X), 1 + x.X + y.Y + z.Z),
            (new(1 + x.X - y.Y - z.Z, x.Y + y.X, z.X + x.Z), y.Z - z.Y),
            (new(x.Y + y.X, 1 - x.X + y.Y - z.Z, y.Z + z.Y), z.X - x.Z),
            (new(z.X + x.Z, y.Z + z.Y, 1 - x.X - y.Y + z.Z), x.Y - y.X),
        ];
        var (q, w) = multiples.MaxBy(each => double.Hypot(each.Q.Length, each.W));
        var length = double.Hypot(q.Length, w);
        return FromQuaternion(position, q / length, w / length, timeS);
    }

    /// <summary>From JSON, whose keys are in docs/trackers.md. Null for a pose that says that tracking is lost.</summary>
    public MeasuredPose? Read(byte[] message)
    {
        using var json = Parse(message);
        try
        {
            return Read(json.RootElement);
        }
        catch (InvalidOperationException)
        {
            // A key's escapes are decoded only when it is compared.
            throw new FormatException("one of its keys is not valid text");
        }
    }

    private MeasuredPose? Read(JsonElement pose)
    {
        if (pose.ValueKind != JsonValueKind.Object)
            throw new FormatException("it is not a JSON object");
        if (Number(pose, "format") > 1)
            throw new FormatException("its format is newer than this fsw reads");
        if (pose.TryGetProperty("valid", out var valid) && !Truth(valid))
            return null;

        var position = YUp ? new Vec3(Required(pose, "x"), 0, Required(pose, "z")) : new(Required(pose, "x"), Required(pose, "y"));
        if ((Number(pose, "heading_rad") ?? Number(pose, "heading_deg") / 180 * Math.PI) is { } headingRad)
            return new(Level(position), Math.IEEERemainder(headingRad, Math.Tau), Number(pose, "t_s"));
        if (Number(pose, "qw") is not { } w)
            throw new FormatException("it has no 'heading_rad', 'heading_deg' or quaternion ('qx', 'qy', 'qz', 'qw')");
        return FromQuaternion(position, new(Required(pose, "qx"), Required(pose, "qy"), Required(pose, "qz")), w, Number(pose, "t_s"));
    }

    private static JsonDocument Parse(byte[] message)
    {
        try
        {
            return JsonDocument.Parse(message);
        }
        catch (JsonException error)
        {
            throw new FormatException($"it is not JSON, at byte {error.BytePositionInLine}");
        }
    }

    private static bool Truth(JsonElement value) =>
        value.ValueKind is JsonValueKind.True or JsonValueKind.False ? value.GetBoolean() : throw new FormatException("'valid' must be true or false");

    private static double Required(JsonElement pose, string key) => Number(pose, key) ?? throw new FormatException($"it has no '{key}'");

    private static double? Number(JsonElement pose, string key) => !pose.TryGetProperty(key, out var value) ? null
        : value.ValueKind == JsonValueKind.Number && value.TryGetDouble(out var number) && double.IsFinite(number) ? number
        : throw new FormatException($"'{key}' is not a number");

    private Vec3 Level(Vec3 position)
    {
        var positionM = MetresPerUnit * new Vec3(position.X, YUp ? -position.Z : position.Y);
        return double.IsNaN(position.Length) ? throw new FormatException("its position is not a number")
            : positionM.Length > Core.Limits.PositionM ? throw new FormatException("its position is too far out. Check --units")
            : positionM;
    }
}
