using System.Text.Json.Nodes;
using Fsw.Harness.Device.Bench;
using Fsw.Harness.Device.Bench.Counting;

namespace Fsw.Harness.Commands;

/// <summary>What counted flights cost, for a person or a program to read.</summary>
internal static class CountedCostReport
{
    /// <summary>A row for each group's costliest flight.</summary>
    public static void Print(IReadOnlyList<CountedFlight> flights, Terminal terminal)
    {
        (string Heading, Func<CountedFlight, double?> Figure)[] columns =
        [
            ("Mean", each => each.Il.Mean), ("Worst", each => each.Il.Worst), ("nanoCLR", each => each.Instructions?.Worst), ("Timed", each => each.Timed?.Worst), ("Budget", each => each.Flight.Budget?.Limit),
        ];
        columns = [.. columns.Where(column => flights.Any(each => column.Figure(each) is not null))];
        terminal.Line("A cycle in units, counted from the IL that it executes:");
        terminal.Table(
            ["Flights", "Costliest", .. columns.Select(column => column.Heading)],
            flights.GroupBy(each => each.Flight.Group).Select(group => group.MaxBy(each => each.Il.Worst)!).Select(each => (string[])
            [
                each.Flight.Group,
                each.Flight.Budget is null ? each.Vehicle.Vehicle : each.Flight.Name.Replace($", {each.Flight.Group}", ""),
                .. columns.Select(column => $"{column.Figure(each):0}"),
            ]),
            textColumns: 2);
    }

    /// <summary>The worst cycle under each budget.</summary>
    public static (Budget Budget, double Figure)[] Worst(IReadOnlyList<CountedFlight> flights) =>
        [.. flights.Where(each => each.Flight.Budget is not null).GroupBy(each => each.Flight.Budget!).Select(under => (under.Key, under.Max(each => each.Counted.Worst)))];

    public static JsonArray MissedKeys(IEnumerable<(Budget Budget, double Figure)> figures) => [.. Missed(figures).Select(each => (JsonNode)each.Budget.Key)];

    /// <summary>For budgets that do not decide the exit status.</summary>
    public static void PrintMissed(IEnumerable<(Budget Budget, double Figure)> figures, Terminal terminal)
    {
        foreach (var (budget, figure) in Missed(figures))
            terminal.Verdict(good: false, "MISSED", $"{budget.Sentence(figure)} This does not set the exit status.");
    }

    /// <summary>The desktop fails only for an allocation, as in release 1.0, but it does not say PASSED beside a missed budget.</summary>
    public static void PrintDesktopVerdict(IReadOnlyList<CountedFlight> flights, long allocatedBytes, long cycles, Terminal terminal)
    {
        var (worst, allocation) = (Worst(flights), $"{allocatedBytes} bytes were allocated in {cycles} cycles.");
        if (allocatedBytes == 0 && Missed(worst).Any())
            terminal.Line(allocation);
        else
            terminal.Verdict(allocatedBytes == 0, allocatedBytes == 0 ? "PASSED" : "FAILED", allocation);
        PrintMissed(worst, terminal);
    }

    public static JsonArray Json(IReadOnlyList<CountedFlight> flights) => [.. flights.Select(each => new JsonObject
    {
        ["name"] = each.Flight.Name,
        ["group"] = each.Flight.Group,
        ["budget_units"] = each.Flight.Budget?.Limit,
        ["il"] = Describe(each.Il),
        ["instructions"] = Describe(each.Instructions),
        ["timed"] = Describe(each.Timed),
    })];

    public static JsonObject? Describe(Cost? cost) => cost is null ? null : new()
    {
        ["mean_units"] = Math.Round(cost.Mean),
        ["worst_units"] = Math.Round(cost.Worst),
        ["worst_vehicle"] = cost.WorstCycle?.Vehicle,
        ["worst_cycle"] = cost.WorstCycle?.Number,
    };

    private static IEnumerable<(Budget Budget, double Figure)> Missed(IEnumerable<(Budget Budget, double Figure)> figures) => figures.Where(each => !each.Budget.IsMetBy(each.Figure));
}
