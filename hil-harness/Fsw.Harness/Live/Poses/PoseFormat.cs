using System.Text.Json;
using Fsw.Harness.Model.Recordings.Layouts;

namespace Fsw.Harness.Live.Poses;

/// <param name="TimeS">Of capture, on the sender's own clock.</param>
/// <param name="TiltRad">Between the body's up axis and the world's. Null if only a heading was sent.</param>
/// <param name="TiltAxis">The sender's level axis, "x", "y" or "z", if the whole attitude is a turn about that one.</param>
internal readonly record struct MeasuredPose(Vec3 PositionM, double HeadingRad, double? TimeS, double? TiltRad = null, string? TiltAxis = null);

/// <summary>Reads a motion-capture system's JSON poses. docs/flying.md has the keys.</summary>
internal sealed record PoseFormat(double MetresPerUnit = 1, bool YUp = false)
{
    public static readonly IReadOnlyDictionary<string, double> Units = new Dictionary<string, double> { ["m"] = 1, ["cm"] = 0.01, ["mm"] = 0.001 };

    /// <summary>Null for a pose that says that tracking is lost.</summary>
    /// <exception cref="FormatException">Its message says what is wrong.</exception>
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

        var positionM = MetresPerUnit * new Vec3(Required(pose, "x"), YUp ? -Required(pose, "z") : Required(pose, "y"));
        if (positionM.Length > Core.Limits.PositionM)
            throw new FormatException("its position is too far out. Check --units");
        if ((Number(pose, "heading_rad") ?? Number(pose, "heading_deg") / 180 * Math.PI) is { } headingRad)
            return new(positionM, Math.IEEERemainder(headingRad, Math.Tau), Number(pose, "t_s"));
        if (Number(pose, "qw") is not { } w)
            throw new FormatException("it has no 'heading_rad', 'heading_deg' or quaternion ('qx', 'qy', 'qz', 'qw')");
        return WithAttitude(positionM, new(Required(pose, "qx"), Required(pose, "qy"), Required(pose, "qz")), w, Number(pose, "t_s"));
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

    private MeasuredPose WithAttitude(Vec3 positionM, Vec3 q, double w, double? timeS)
    {
        var axis = Attitude.XAxisOf(q.X, q.Y, q.Z, w);
        if (!(Math.Abs(axis.Length - 1) <= 0.1))
            throw new FormatException("its quaternion is not of unit length");

        var (up, level) = YUp ? (q.Y, q.Z) : (q.Z, q.Y);
        var tiltRad = 2 * Math.Atan2(double.Hypot(q.X, level), double.Hypot(up, w));
        var tiltAxis = Math.Abs(level) > 0.95 * q.Length ? YUp ? "z" : "y" : Math.Abs(q.X) > 0.95 * q.Length ? "x" : null;
        return new(positionM, Math.Atan2(YUp ? -axis.Z : axis.Y, axis.X), timeS, tiltRad, tiltAxis);
    }
}
