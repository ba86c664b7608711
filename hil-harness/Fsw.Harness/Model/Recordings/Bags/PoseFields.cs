using Fsw.Harness.Model.Recordings.Bags.Containers;
using Fsw.Harness.Model.Recordings.Bags.Messages;

namespace Fsw.Harness.Model.Recordings.Bags;

/// <summary>One pose in one message.</summary>
/// <param name="Member">Which of the topic's bodies. Empty if it has only one.</param>
/// <param name="Parent">In tf, the frame that the pose is given in.</param>
/// <param name="Pose">Null in a dropout.</param>
internal readonly record struct BagPose(string Member, string? Parent, decimal? StampS, RigidPose? Pose);

/// <summary>Finds the poses in a type of message by the names of its fields, so that a lab's own types serve too.</summary>
internal sealed class PoseFields
{
    private const int MaxDepth = 3;
    private const int MaxFields = 32;
    private const string ChildFrame = "child_frame_id";

    private static readonly string[] NameFields = [ChildFrame, "rigid_body_name", "name", "subject_name", "id", "ID"];
    private static readonly string[] TrackedFlags = ["xy_valid", "tracking_valid", "valid", "tracked", "is_tracked"];

    private readonly List<Func<DecodedMessage, IEnumerable<BagPose>>> _readers = [];

    public PoseFields(BagTopic topic)
    {
        // Drawings, maps and set points hold poses too, but not of a body.
        if (topic.Type is not { } type || type.Name.StartsWith("visualization_msgs/", StringComparison.Ordinal) || type.Name == "nav_msgs/MapMetaData")
            return;
        IsPx4 = type.HasNumbers("timestamp") && (topic.Format == WireFormat.Ulog || type.Name.StartsWith("px4_msgs/", StringComparison.Ordinal));
        if (IsPx4)
        {
            if (!type.Name.Contains("setpoint", StringComparison.OrdinalIgnoreCase) && Px4Reader(type) is { } read)
                _readers.Add(message => [new("", null, message.StampS, Checked(message, read(message)))]);
            return;
        }

        var singles = PosesIn(type, []).Take(MaxFields).ToArray();
        foreach (var (path, read) in singles)
        {
            var member = singles.Length == 1 ? "" : string.Join('.', path);
            _readers.Add(message => [new(member, null, message.StampS, Checked(message, read(message.At(path)!)))]);
        }

        foreach (var list in type.Fields.Where(field => field is { Count: not null, Nested: not null } && ReferenceEquals(type[field.Name], field)).Take(MaxFields))
        {
            if (PosesIn(list.Nested!, []).FirstOrDefault() is ({ } path, { } read))
                AddList(type, list, item => Checked(item, read(item.At(path)!)));
        }
    }

    /// <summary>PX4's axes are north, east and down.</summary>
    public bool IsPx4 { get; }

    public bool Any => _readers.Count > 0;

    public IEnumerable<BagPose> In(DecodedMessage message) => _readers is [var only] ? only(message) : _readers.SelectMany(read => read(message));

    private static Vec3 Vector(DecodedMessage part) => new(part.Number("x"), part.Number("y"), part.Number("z"));

    private static string? FirstOf(MessageType type, string[] names, params string[] parts) =>
        Array.Find(names, name => type[name] is { Count: null, Nested: { } nested } && nested.HasNumbers(parts));

    private static RigidPose? Checked(DecodedMessage owner, RigidPose pose) =>
        !pose.IsTracked || owner.Number("occluded") > 0 || Array.Exists(TrackedFlags, flag => owner.Number(flag) == 0) ? null
        : double.IsNaN(pose.Position.Z) ? pose with { Position = pose.Position with { Z = 0 } } : pose;

    private static IEnumerable<(string[] Path, Func<DecodedMessage, RigidPose> Read)> PosesIn(MessageType type, string[] path)
    {
        if (FirstOf(type, ["position", "translation"], "x", "y", "z") is { } at && FirstOf(type, ["orientation", "rotation"], "x", "y", "z", "w") is { } turn)
            return [(path, pose => new(Vector(pose.Part(at)!), Vector(pose.Part(turn)!), pose.Part(turn)!.Number("w")))];
        if (type.HasNumbers("x", "y", "theta"))
            return [(path, pose => RigidPose.Level(Vector(pose), pose.Number("theta")))];
        return path.Length == MaxDepth ? [] : type.Fields.Where(field => field is { Count: null, Nested.Name: not "nav_msgs/MapMetaData" } && ReferenceEquals(type[field.Name], field))
            .Take(MaxFields).SelectMany(field => PosesIn(field.Nested!, [.. path, field.Name]));
    }

    private static Func<DecodedMessage, RigidPose>? Px4Reader(MessageType type)
    {
        Func<DecodedMessage, Vec3>? position = type.HasNumbers("x", "y", "z") ? Vector
            : type["position"] is { IsNumber: true, Count: 3 } ? message => Three(message["position"], 0) : null;
        if (position is null)
            return null;
        if (type["q"] is { IsNumber: true, Count: 4 })
            return message => new(position(message), Three(message["q"], 1), (message["q"] as object[])?[0] as double? ?? double.NaN);
        var heading = type.HasNumbers("heading") ? "heading" : "yaw";
        return type.HasNumbers(heading) ? message => RigidPose.Level(position(message), message.Number(heading)) : null;

        static Vec3 Three(object? list, int from) => list is object[] items ? new((double)items[from], (double)items[from + 1], (double)items[from + 2]) : default;
    }

    /// <summary>Each item names itself, as in tf, or the names are in a list beside the poses, as in Gazebo. A path has no names.</summary>
    private void AddList(MessageType type, MessageField list, Func<DecodedMessage, RigidPose?> read)
    {
        var nameField = Array.Find(NameFields, name => list.Nested![name] is { Count: null, Nested: null });
        if (nameField is null && type["name"] is not { Kind: FieldKind.Text, Count: not null })
            return;
        _readers.Add(message => (message[list.Name] as object[] ?? []).OfType<DecodedMessage>().Select((item, index) => new BagPose(
            $"{(nameField is null ? (message["name"] as object[])?.ElementAtOrDefault(index) : item[nameField])}".TrimStart('/'),
            nameField == ChildFrame ? (item.Part("header")?["frame_id"] as string)?.TrimStart('/') : null,
            item.StampS ?? message.StampS,
            read(item))));
    }
}
