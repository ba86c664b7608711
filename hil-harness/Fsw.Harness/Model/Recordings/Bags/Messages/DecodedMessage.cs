namespace Fsw.Harness.Model.Recordings.Bags.Messages;

/// <summary>A message's values: a double, a string, another message, or an array of one of these.</summary>
internal sealed class DecodedMessage(MessageType type, object?[] values)
{
    // Some thirty thousand years, which keeps sums of stamps within a decimal.
    private const double MaxStampS = 1e12;

    public MessageType Type => type;

    /// <summary>From its ROS header, or PX4's microseconds. Null if it has neither.</summary>
    public decimal? StampS => (Part("header") ?? this).Part("stamp") is { } stamp
        ? Whole(stamp.Number("sec")) + Whole(stamp.Number("nanosec")) * 1e-9m
        : type["timestamp"] is { Kind: FieldKind.Unsigned, Bytes: 8, Count: null } && Number("timestamp") < MaxStampS * 1e6 ? (long)Number("timestamp") * 1e-6m : null;

    public object? this[string field] => type.PlaceOf(field) is >= 0 and var place ? values[place] : null;

    public double Number(string field) => this[field] as double? ?? double.NaN;

    public DecodedMessage? Part(string field) => this[field] as DecodedMessage;

    public DecodedMessage? At(string[] path)
    {
        var part = this;
        foreach (var field in path)
            part = part?.Part(field);
        return part;
    }

    private static decimal? Whole(double value) => Math.Abs(value) < MaxStampS ? (long)value : null;
}
