using Fsw.Harness.Formations;
using Fsw.Harness.Text;

namespace Fsw.Harness.Scenarios;

/// <summary>The laws as scenarios and the command line name them.</summary>
internal static class LawNames
{
    public static IReadOnlyDictionary<string, Law> All { get; } = new OrderedDictionary<string, Law>(
    [
        new("terminal-smc", Law.TerminalSmc),
        new("first-order-smc", Law.FirstOrderSmc),
        .. FormationKind.All.SelectMany(kind => kind.Laws).Select(each => KeyValuePair.Create(each.Name, each.Law)),
    ]);

    public static Law Parse(string name) => All.Keys.FirstOrDefault(known => Names.Match(name, known)) is { } match
        ? All[match]
        : throw new InputException($"There is no law '{name}'. {Names.Suggest(name, [.. All.Keys])}");

    public static string Of(Law law) => All.First(entry => entry.Value == law).Key;
}
