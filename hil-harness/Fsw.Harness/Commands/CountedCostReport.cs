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
}
