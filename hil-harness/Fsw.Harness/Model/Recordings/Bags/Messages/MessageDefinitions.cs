using System.Globalization;
using System.Text.RegularExpressions;

namespace Fsw.Harness.Model.Recordings.Bags.Messages;

/// <summary>Builds message types from the text that logs carry: ROS's .msg files, and ULog's formats.</summary>
internal sealed partial class MessageDefinitions
{
    private const int MaxDepth = 16;

    private static readonly MessageType Ros1Time = new("time", [new("sec", FieldKind.Unsigned, 4, null, null), new("nanosec", FieldKind.Unsigned, 4, null, null)]);

    private readonly Dictionary<string, string[]> _lines = [];
    private readonly Dictionary<string, MessageType?> _built = [];

    /// <summary>Without the /msg/ that ROS 2 puts in some places and not in others.</summary>
    public static string Plain(string type) => type.Replace("/msg/", "/", StringComparison.Ordinal);

    /// <summary>A type's own fields, and then each type that it uses, under a line such as "MSG: std_msgs/Header".</summary>
    public static MessageDefinitions OfRos(string type, string text)
    {
        var (definitions, lines) = (new MessageDefinitions(), new List<string>());
        foreach (var line in text.Split('\n').Select(line => line.Split('#')[0].Trim()).Append("MSG:"))
        {
            if (line.StartsWith("MSG:", StringComparison.Ordinal))
            {
                definitions._lines.TryAdd(Plain(type), [.. lines]);
                (type, lines) = (line[4..].Trim(), []);
            }
            else if (line is not ("" or ['=', ..]) && !Constant().IsMatch(line))
            {
                lines.Add(line);
            }
        }

        return definitions;
    }

    /// <param name="format">As in "name:uint64_t timestamp;float[4] q;".</param>
    public void AddUlog(string format)
    {
        if (format.Split(':', 2) is [var name, var fields])
            _lines.TryAdd(name, fields.Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries));
    }

    /// <summary>Null if its definition, or one that it needs, is missing or cannot be understood.</summary>
    public MessageType? Find(string type) => Find(Plain(type), 0);

    private static (FieldKind Kind, int Bytes)? Primitive(string type) => (type.EndsWith("_t", StringComparison.Ordinal) ? type[..^2] : type) switch
    {
        "bool" => (FieldKind.Bool, 1),
        "int8" => (FieldKind.Signed, 1),
        "int16" => (FieldKind.Signed, 2),
        "int32" => (FieldKind.Signed, 4),
        "int64" => (FieldKind.Signed, 8),
        "uint8" or "byte" or "char" => (FieldKind.Unsigned, 1),
        "uint16" => (FieldKind.Unsigned, 2),
        "uint32" => (FieldKind.Unsigned, 4),
        "uint64" => (FieldKind.Unsigned, 8),
        "float32" or "float" => (FieldKind.Real, 4),
        "float64" or "double" => (FieldKind.Real, 8),
        "string" => (FieldKind.Text, 0),
        _ => null,
    };

    [GeneratedRegex(@"^\S+\s+\w+\s*=", RegexOptions.NonBacktracking)]
    private static partial Regex Constant();

    [GeneratedRegex(@"^(?<type>[\w/]+)(<=[0-9]+)?(?<array>\[(<=[0-9]+|(?<count>[0-9]{1,9}))?\])?\s+(?<name>\w+)")]
    private static partial Regex Declaration();

    private MessageType? Find(string type, int depth)
    {
        // The null stands while the type is built, so one that holds itself is not understood.
        if (depth > MaxDepth || !_built.TryAdd(type, null) || !_lines.TryGetValue(type, out var lines))
            return _built.GetValueOrDefault(type);
        var fields = Array.ConvertAll(lines, line => FieldOf(line, type[..(type.IndexOf('/') + 1)], depth));
        return _built[type] = fields.Contains(null) ? null : new(type, [.. fields.OfType<MessageField>()]);
    }

    private MessageField? FieldOf(string line, string package, int depth)
    {
        if (Declaration().Match(line) is not { Success: true, Groups: var parts })
            return null;
        var (type, name) = (Plain(parts["type"].Value), parts["name"].Value);
        int? count = parts["count"].Success ? int.Parse(parts["count"].Value, CultureInfo.InvariantCulture) : parts["array"].Success ? MessageField.Counted : null;
        if (Primitive(type) is var (kind, bytes))
            return new(name, kind, bytes, null, count);

        // Writers often leave out the two types that ROS 2 has in place of ROS 1's time and duration.
        var nested = type is "time" or "duration" or "builtin_interfaces/Time" or "builtin_interfaces/Duration" ? Ros1Time
            : Find(type == "Header" && !_lines.ContainsKey(package + type) ? "std_msgs/Header" : type.Contains('/') ? type : package + type, depth + 1);
        return nested is null ? null : new(name, FieldKind.Nested, 0, nested, count);
    }
}
