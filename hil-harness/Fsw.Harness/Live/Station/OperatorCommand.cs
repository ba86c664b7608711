using System.Globalization;
using Fsw.Core.Link;

namespace Fsw.Harness.Live.Station;

/// <param name="Order">Null for a goal, for an acceptance, and for the end of the flight.</param>
/// <param name="Vehicle">Null for all.</param>
internal sealed record OperatorCommand(Order? Order, string? Vehicle = null)
{
    public const string Help = "Type arm|hold|resume|disarm|clear|accept [NAME], jets NAME, goal NAME X Y, abort, quit.";

    private const string GoalHelp = "Type goal NAME X Y, in metres, then perhaps a heading in degrees (in orbit, Z); or goal NAME planned.";

    private static readonly Dictionary<string, Order?> Words = new(StringComparer.OrdinalIgnoreCase)
    {
        ["arm"] = Core.Link.Order.Arm,
        ["hold"] = Core.Link.Order.Hold,
        ["resume"] = Core.Link.Order.Resume,
        ["disarm"] = Core.Link.Order.Disarm,
        ["abort"] = Core.Link.Order.Abort,
        ["clear"] = Core.Link.Order.ClearAbort,
        ["jets"] = Core.Link.Order.JetCheck,
        ["goal"] = null,
        ["accept"] = null,
        ["quit"] = null,
    };

    public static OperatorCommand Abort { get; } = new(Core.Link.Order.Abort);

    /// <summary>A goal's numbers as they were typed. Empty for the scenario's own goals; null if this is no goal.</summary>
    public IReadOnlyList<double>? Goal { get; init; }

    /// <summary>The operator says that a pose which jumped is right.</summary>
    public bool Accepts { get; init; }

    public bool IsAbort => Order == Core.Link.Order.Abort;

    public static string WordFor(Order order) => Words.First(word => word.Value == order).Key;

    /// <summary>Null for an empty line.</summary>
    /// <exception cref="InputException">It is no command.</exception>
    public static OperatorCommand? Parse(string line) => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) switch
    {
        [] => null,
        [var word, ..] when !Words.ContainsKey(word) => throw new InputException($"There is no command '{word}'. {Names.Suggest(word, Words.Keys)}"),

        // An abort is never refused for its wording, and stops everything.
        [var word, ..] when Words[word] == Core.Link.Order.Abort => Abort,
        [var word, .. var rest] when Names.Match(word, "goal") => ParseGoal(rest),
        [var word, .. { Length: <= 1 } name] when Names.Match(word, "accept") => new(null, name.FirstOrDefault()) { Accepts = true },
        [var word] => new(Words[word]),
        [var word, var vehicle] => new(Words[word], vehicle),
        _ => throw new InputException(Help),
    };

    private static OperatorCommand ParseGoal(string[] words) => words switch
    {
        [var vehicle, var word] when Names.Match(word, "planned") => new(null, vehicle) { Goal = [] },
        [var vehicle, .. { Length: 2 or 3 } numbers] => new(null, vehicle) { Goal = [.. numbers.Select(ParseNumber)] },
        _ => throw new InputException(GoalHelp),
    };

    private static double ParseNumber(string text) => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
        ? number
        : throw new InputException($"'{text}' is not a number. {GoalHelp}");
}
