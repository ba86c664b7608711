using Fsw.Harness.Model.Recordings.Bags.Containers;
using Fsw.Harness.Model.Recordings.Layouts;

namespace Fsw.Harness.Model.Recordings.Bags;

/// <summary>A body whose poses a log holds: a topic, or one member of a topic that has many.</summary>
internal sealed record BagBody(string Topic, string Member, bool IsPx4, BagPose First)
{
    public string Name => Member == "" ? Topic : $"{Topic}:{Member}";

    public BagClock Clock { get; } = new();

    /// <summary>Why its messages could not be decoded, if none could.</summary>
    public string? Fault { get; init; }
}

/// <summary>A first pass through a log, which finds its bodies and judges their stamps.</summary>
internal sealed class BagSurvey
{
    private const int MaxBodies = 10_000;
    private const int MaxListed = 30;
    private const string StaticEnding = "_static";

    private readonly Bag _bag;
    private readonly Dictionary<BagTopic, PoseFields> _fields = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<(string Topic, string Member), BagBody> _bodies = [];

    public BagSurvey(Bag bag)
    {
        _bag = bag;
        foreach (var message in bag.Messages(topic => FieldsOf(topic).Any))
        {
            var (topic, fields) = (message.Topic.Name, FieldsOf(message.Topic));
            try
            {
                foreach (var seen in fields.In(message.Decode()))
                {
                    if (!_bodies.TryGetValue((topic, seen.Member), out var body) || body.Fault is not null)
                        _bodies[(topic, seen.Member)] = body = new(topic, seen.Member, fields.IsPx4, seen);

                    // A lost frame's stamp may be anything.
                    if (seen.Pose is not null)
                        body.Clock.Add(seen.StampS, message.ReceivedS);
                }
            }
            catch (InvalidDataException error)
            {
                // It matters only if this topic is chosen.
                _bodies.TryAdd((topic, ""), new(topic, "", fields.IsPx4, default) { Fault = error.Message });
            }

            if (_bodies.Count > MaxBodies)
                throw bag.Error($"it has more than the limit of {MaxBodies:N0} bodies.");
        }
    }

    public static string Listing(IEnumerable<string> names) => string.Join(", ", names.Take(MaxListed + 1).Select((name, index) => index < MaxListed ? name : "..."));

    public static bool IsStatic(BagBody body) => body.Topic.EndsWith(StaticEnding, StringComparison.Ordinal) && body.First.Parent is not null;

    public PoseFields FieldsOf(BagTopic topic) => _fields.TryGetValue(topic, out var fields) ? fields : _fields[topic] = new(topic);

    /// <summary>The body, and in tf the frames above it, up to the root or to the frame that is named.</summary>
    public List<BagBody> Chain(BagBody body, string? upTo = null)
    {
        var (tree, chain) = (IsStatic(body) ? body.Topic[..^StaticEnding.Length] : body.Topic, new List<BagBody> { body });
        while (chain[^1].First.Parent is { } parent && parent != upTo
            && (_bodies.GetValueOrDefault((tree, parent)) ?? _bodies.GetValueOrDefault((tree + StaticEnding, parent))) is { Fault: null } above && !chain.Contains(above))
        {
            chain.Add(above);
        }

        return chain;
    }

    /// <returns>The chain of the body that is asked for, or else of the only one.</returns>
    public List<BagBody> Choose(RecordingOptions options, List<string> notes)
    {
        BagBody[] all = [.. _bodies.Values.OrderBy(IsStatic).ThenBy(body => body.Name, StringComparer.Ordinal)];
        BagBody[] moving = [.. all.Where(body => !IsStatic(body))];
        var listing = Listing(moving.Select(body => $"'{body.Name}' ({body.Clock.Count} pose{(body.Clock.Count == 1 ? "" : "s")})"))
            + (all.Length > moving.Length ? $", and {all.Length - moving.Length} static in tf" : "");
        if (moving.Length == 0)
            throw Refusal($"it has no poses. {Others()}");
        if (options.Body is not { } wanted)
        {
            var usual = moving.Length == 1 ? moving : Answering(all, options.UsualBody ?? "") is [var named] ? [named] : Array.FindAll(all, body => body.Name == "vehicle_local_position");
            if (usual is not [var only])
                throw Refusal($"there are {moving.Length} bodies: {listing}. Choose one with --body.");
            if (moving.Length > 1)
                notes.Add($"The log has {listing}. To choose another, give --body.");
            return Chain(only);
        }

        var found = Answering(all, wanted);
        if (found.Length == 0 && wanted.Split(':')[^1].Split('.') is [var frame, var child]
            && Answering([.. all.Where(body => body.First.Parent is not null)], child) is [var inTree] && Chain(inTree, frame) is var part && part[^1].First.Parent == frame)
        {
            return part;
        }

        return found switch
        {
            [var only] => Chain(only),
            [] when _bag.Topics.Values.FirstOrDefault(topic => Same(topic.Name, wanted)) is { } topic =>
                throw Refusal($"'{topic.Name}' is of type {topic.TypeName}, {(topic.Type is null ? "which is not a common type, and the log has no definition of it in .msg form" : "and holds no poses")}. The log has {listing}."),
            [] => throw Refusal($"there is no body '{wanted}'. The log has {listing}."),
            _ => throw Refusal($"more than one body answers to '{wanted}': {Listing(found.Select(body => $"'{body.Name}'"))}. Choose one with --body."),
        };
    }

    private static bool Same(string name, string wanted) => Names.Match(name.TrimStart('/'), wanted.Trim().TrimStart('/'));

    /// <summary>Those that pass the strictest test that any passes.</summary>
    private static BagBody[] Answering(BagBody[] all, string wanted)
    {
        var stem = $"/{wanted.Trim().Trim('/')}/";
        Predicate<BagBody>[] tests =
        [
            body => body.Name == wanted,
            body => Same(body.Name, wanted) || Same(body.Name.Replace($"{StaticEnding}:", ":", StringComparison.Ordinal), wanted),
            body => Same(body.Topic, wanted),
            body => $"/{body.Name}".EndsWith($"{stem}pose", StringComparison.Ordinal),
            body => $"/{body.Name}".EndsWith($"{stem}pose", StringComparison.OrdinalIgnoreCase),
            body => body.Member == wanted && !IsStatic(body),
            body => Same(body.Member, wanted) && !IsStatic(body),
            body => Same(body.Member, wanted),
            body => $"/{body.Name}".EndsWith($"{stem}odom", StringComparison.OrdinalIgnoreCase),
            body => $"/{body.Topic}/{body.Member}/".Replace('_', ' ').Contains(stem.Replace('_', ' '), StringComparison.OrdinalIgnoreCase),
        ];
        return stem == "//" ? [] : tests.Select(test => Array.FindAll(all, test)).FirstOrDefault(found => found.Length > 0) ?? [];
    }

    private InputException Refusal(string cause) => _bag.Error(string.Join(' ', [cause, .. _bag.NotesByPart.Values.SelectMany(notes => notes)]));

    private string Others() => _bag.Topics.Count == 0 ? "It has no topics."
        : $"Its topics are {Listing(_bag.Topics.Values.Select(topic => $"'{topic.Name}' ({topic.TypeName}{(topic.Type is null ? ", not decoded" : "")})"))}.";
}
