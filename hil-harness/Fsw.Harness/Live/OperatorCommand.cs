using Fsw.Core.Link;
using Fsw.Harness.Text;

namespace Fsw.Harness.Live;

/// <param name="Order">Null ends the flight.</param>
/// <param name="Vehicle">Null for all.</param>
internal sealed record OperatorCommand(Order? Order, string? Vehicle = null)
{
    public const string Help = "Type arm, hold, resume, disarm or clear, alone or with a vehicle's name; jets NAME; abort; or quit.";

    private static readonly Dictionary<string, Order?> Words = new(StringComparer.OrdinalIgnoreCase)
    {
        ["arm"] = Core.Link.Order.Arm,
        ["hold"] = Core.Link.Order.Hold,
        ["resume"] = Core.Link.Order.Resume,
        ["disarm"] = Core.Link.Order.Disarm,
        ["abort"] = Core.Link.Order.Abort,
        ["clear"] = Core.Link.Order.ClearAbort,
        ["jets"] = Core.Link.Order.JetCheck,
        ["quit"] = null,
    };

    public static OperatorCommand Abort { get; } = new(Core.Link.Order.Abort);

    public static string WordFor(Order order) => Words.First(word => word.Value == order).Key;

    /// <summary>Null for an empty line.</summary>
    /// <exception cref="InputException">It is no command.</exception>
    public static OperatorCommand? Parse(string line) => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) switch
    {
        [] => null,
        [var word, ..] when !Words.ContainsKey(word) => throw new InputException($"There is no command '{word}'. {Names.Suggest(word, Words.Keys)}"),

        // An abort is never refused for its wording, and stops everything.
        [var word, ..] when Words[word] == Core.Link.Order.Abort => Abort,
        [var word] => new(Words[word]),
        [var word, var vehicle] => new(Words[word], vehicle),
        _ => throw new InputException(Help),
    };
}
