using System.Text.Json;
using Fsw.Harness.Model.Recordings.Layouts;

namespace Fsw.Harness.Live.Poses;

/// <param name="TimeS">Of capture, on the sender's own clock.</param>
internal readonly record struct MeasuredPose(Vec3 PositionM, double HeadingRad, double? TimeS);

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
        return new(positionM, Math.IEEERemainder(HeadingRad(pose), Math.Tau), Number(pose, "t_s"));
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

    private double HeadingRad(JsonElement pose)
    {
        if ((Number(pose, "heading_rad") ?? Number(pose, "heading_deg") / 180 * Math.PI) is { } headingRad)
            return headingRad;
        if (Number(pose, "qw") is not { } w)
            throw new FormatException("it has no 'heading_rad', 'heading_deg' or quaternion ('qx', 'qy', 'qz', 'qw')");

        var axis = Attitude.XAxisOf(Required(pose, "qx"), Required(pose, "qy"), Required(pose, "qz"), w);
        return Math.Abs(axis.Length - 1) <= 0.1 ? Math.Atan2(YUp ? -axis.Z : axis.Y, axis.X) : throw new FormatException("its quaternion is not of unit length");
    }
}
