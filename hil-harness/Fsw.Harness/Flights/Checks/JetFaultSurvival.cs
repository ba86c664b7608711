using System.Text.Json.Nodes;
using Fsw.Core.Setup;

namespace Fsw.Harness.Flights.Checks;

/// <summary>Which single jet faults a vehicle survives.</summary>
internal static class JetFaultSurvival
{
    private const float LeastLeft = Core.Safety.JetMonitor.LeastLeft;

    public static JsonArray Of(TableSettings table) => new([.. table.Jets.Select((jet, index) => new JsonObject
    {
        ["jet"] = index + 1,
        ["survives_dead"] = jet.LeftIfDead >= LeastLeft,
        ["left_if_dead"] = jet.LeftIfDead,
        ["survives_stuck"] = jet.LeftIfStuck >= LeastLeft,
        ["left_if_stuck"] = jet.LeftIfStuck,
    })]);

    public static string Sentence(TableSettings table) =>
        $"{Clause("dead", [.. table.Jets.Select(jet => jet.LeftIfDead)])}; {Clause("stuck-open", [.. table.Jets.Select(jet => jet.LeftIfStuck)])}.";

    private static string Clause(string fault, float[] left)
    {
        int[] fatal = [.. Enumerable.Range(1, left.Length).Where(jet => left[jet - 1] < LeastLeft)];
        return fatal is [] ? $"survives any one {fault} jet, with at least {100 * left.Min():F0} % of its authority"
            : fatal.Length == left.Length ? $"survives no {fault} jet"
            : $"does not survive a {fault} jet {string.Join(" or ", fatal)}";
    }
}
