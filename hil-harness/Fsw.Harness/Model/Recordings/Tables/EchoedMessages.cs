using System.Text.RegularExpressions;

namespace Fsw.Harness.Model.Recordings.Tables;

/// <summary>Turns the YAML that `ros2 topic echo` and `rostopic echo` print into a table, with a row for each pose.</summary>
/// <remarks>A YAML library would refuse the warnings between messages, and a last message that Ctrl-C has cut.</remarks>
internal sealed partial class EchoedMessages(string path, Func<TextLine?> source)
{
    private const int MaxFields = 100_000;
    private const int MaxDepth = 32;
    private const string PoseTitles = "child_frame_id,pose.position.x,pose.position.y,pose.position.z,pose.orientation.x,pose.orientation.y,pose.orientation.z,pose.orientation.w";

    private static readonly string[] NameFields = ["child_frame_id", "rigid_body_name", "name", "id"];

    private readonly Dictionary<string, (string Value, long Line)> _fields = [];

    /// <summary>Whether a file starts with nested fields, and not with rows.</summary>
    public static bool Match(IReadOnlyList<TextLine> head) =>
        head.Any(line => line.Text.Span.Trim() is "position:" or "translation:" or "stamp:") && 2 * head.Count(line => Field().IsMatch(line.Text.Span) || line.Text.Span.TrimStart().StartsWith('-')) > head.Count;

    public IEnumerable<TextLine> Rows()
    {
        bool? stamped = null;
        for (var more = true; more;)
        {
            more = ReadMessage(out var last);
            foreach (var (key, (_, line)) in _fields.Where(field => field.Key.EndsWith(".position.x", StringComparison.Ordinal) || field.Key.EndsWith(".translation.x", StringComparison.Ordinal)))
            {
                var (position, pose) = (key[..^1], key[..(key.LastIndexOf('.', key.Length - 3) + 1)]);
                var rotation = pose + (position.EndsWith(".position.", StringComparison.Ordinal) ? "orientation." : "rotation.");
                string?[] stamp = [Beside(pose, "header.stamp.sec", "header.stamp.secs"), Beside(pose, "header.stamp.nanosec", "header.stamp.nsecs")];
                if (stamped is null)
                {
                    stamped = stamp[0] is not null;
                    yield return new(line - 1, $"{(stamped.Value ? "header.stamp.sec,header.stamp.nanosec," : "")}{PoseTitles}".AsMemory(), Ended: true);
                }

                var name = Beside(pose, NameFields) ?? (pose.Any(char.IsAsciiDigit) ? pose.Trim('.') : "");
                string?[] cells = [.. stamped.Value ? stamp : [], name, .. "xyz".Select(axis => Value(position + axis)), .. "xyzw".Select(axis => Value(rotation + axis))];
                if (more && cells.Contains(null))
                    throw new InputException($"{path}, line {line}: this message lacks a part of its stamp, position or orientation.");
                var row = string.Join(',', cells.TakeWhile(cell => cell is not null).Select(cell => $"\"{cell!.Replace("\"", "\"\"")}\""));
                yield return new(line, row.AsMemory(), !cells.Contains(null) && (last.Ended || _fields[rotation + 'w'].Line < last.Number));
            }
        }

        if (stamped is null)
            throw new InputException($"{path}: these are echoed ROS messages, and none holds a pose. Echo a topic of poses, odometry or transforms.");
    }

    [GeneratedRegex(@"^(?<indent>\s*)(?<item>-(\s+|$))?((?<key>\w{1,100}):(\s+(?<value>.*))?)?$")]
    private static partial Regex Field();

    private string? Value(string key) => _fields.TryGetValue(key, out var field) ? field.Value : null;

    /// <summary>The nearest such field in the messages that enclose the pose.</summary>
    private string? Beside(string pose, params string[] keys) =>
        pose.Index().Where(letter => letter.Item == '.').Reverse().SelectMany(dot => keys.Select(key => Value(pose[..(dot.Index + 1)] + key))).FirstOrDefault(value => value is not null);

    /// <summary>False if the file ends in it.</summary>
    private bool ReadMessage(out TextLine last)
    {
        _fields.Clear();
        last = default;
        Stack<(int Depth, string Path, int Items)> parents = new([(-1, ".", 0)]);
        while (source() is { } line)
        {
            last = line;
            if (line.Text.Span.Trim() is "---")
                return true;
            if (Field().Match(line.Text.ToString().Split(" #")[0].TrimEnd()) is not { Success: true, Length: > 0, Groups: var parts })
                continue;

            // A list's dash may stand level with its key, and is still inside it.
            var depth = 2 * parts["indent"].Length;
            if (parts["item"].Success)
            {
                Leave(depth + 1);
                var list = parents.Pop();
                parents.Push(list with { Items = list.Items + 1 });
                parents.Push((depth + 1, $"{list.Path}{list.Items}.", 0));
                depth += 2 * parts["item"].Length;
            }

            if (!parts["key"].Success)
                continue;
            Leave(depth);
            var key = parents.Peek().Path + parts["key"].Value;
            if (!parts["value"].Success)
                parents.Push((depth, $"{key}.", 0));
            else if (!_fields.TryAdd(key, (parts["value"].Value is ".nan" ? "nan" : parts["value"].Value.Trim('"', '\''), line.Number)))
                throw new InputException($"{path}, line {line.Number}: '{key[1..]}' comes twice in one message. A line of --- must part each message from the next.");
            if (_fields.Count > MaxFields || parents.Count > MaxDepth)
                throw new InputException($"{path}, line {line.Number}: the message is past the limit of {MaxFields:N0} fields, or of {MaxDepth} levels.");
        }

        return false;

        void Leave(int depth)
        {
            while (parents.Peek().Depth >= depth)
                parents.Pop();
        }
    }
}
