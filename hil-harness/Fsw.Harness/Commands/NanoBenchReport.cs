using System.Text.Json.Nodes;
using Fsw.Core;
using Fsw.Harness.Device.Bench;

namespace Fsw.Harness.Commands;

/// <summary>The figures from nanoCLR, for a person or a program to read.</summary>
internal sealed class NanoBenchReport(string scenarioName, NanoFigures figures, IReadOnlyList<Budget> budgets)
{
    public bool Passed => budgets.All(budget => budget.IsMetBy(figures));

    public void Print(Terminal terminal)
    {
        (string Name, Cost Cost)[] rows =
        [
            .. figures.Stages.Select(stage => (NameOf(stage.Stage), stage.Cost)),
            ("guide, control and safety", figures.Guidance),
            ("whole cycle", figures.Cycle),
            ("baseline: guide with vector structs", figures.Baseline),
        ];
        terminal.Line($"{scenarioName}: {figures.FlownS:0.###} s on nanoCLR, in units. A unit is one turn of an empty loop: {figures.UnitNs:0.0} ns here.");
        terminal.Table(
            ["Stage", "Mean", "Worst", "Worst at"],
            rows.Select(row => new[] { row.Name, $"{row.Cost.Mean:0}", $"{row.Cost.Worst:0}", row.Cost.WorstCycle is { } cycle ? $"{cycle.Vehicle}, cycle {cycle.Number}" : "-" }));
        if (figures.Crowds.Count > 0)
        {
            terminal.Line("The whole cycle of one table vehicle among obstacles:");
            terminal.Table(
                ["Near", "Far", "Mean", "Worst"],
                figures.Crowds.Select(row => new[] { $"{row.Crowd.Near}", $"{row.Crowd.Far}", $"{row.Cost.Mean:0}", $"{row.Cost.Worst:0}" }),
                textColumns: 0);
        }

        var heap = figures.Heap;
        terminal.Line($"Flash: {figures.FlashBytes} bytes.");
        terminal.Line($"Heap: {heap.Bytes} bytes measured here, in blocks of {heap.BlockBytes}; {heap.Esp32Bytes} bytes derived for an ESP32, in blocks of {HeapWeight.Esp32BlockBytes}.");
        foreach (var budget in budgets)
        {
            var met = budget.IsMetBy(figures);
            terminal.Verdict(met, met ? "PASSED" : "FAILED", $"{budget.Title} takes {budget.Figure(figures):0} {budget.Unit}, of {budget.Limit} allowed.");
        }
    }

    public JsonObject Json() => new()
    {
        ["on"] = RuntimeOption.NanoClr,
        ["name"] = scenarioName,
        ["flown_s"] = figures.FlownS,
        ["passed"] = Passed,
        ["unit_ns"] = Math.Round(figures.UnitNs, 1),
        ["cycle_units"] = Math.Round(figures.Cycle.Worst),
        ["guidance_units"] = Math.Round(figures.Guidance.Worst),
        ["cycle"] = Describe(figures.Cycle),
        ["guidance"] = Describe(figures.Guidance),
        ["stages"] = new JsonObject(figures.Stages.Select(stage => KeyValuePair.Create<string, JsonNode?>(NameOf(stage.Stage), Describe(stage.Cost)))),
        ["baseline"] = Describe(figures.Baseline),
        ["bodies"] = new JsonArray([.. figures.Crowds.Select(row => new JsonObject
        {
            ["near"] = row.Crowd.Near,
            ["far"] = row.Crowd.Far,
            ["mean_units"] = Math.Round(row.Cost.Mean),
            ["worst_units"] = Math.Round(row.Cost.Worst),
        })]),
        ["flash_bytes"] = figures.FlashBytes,
        ["heap_measured_bytes"] = figures.Heap.Bytes,
        ["heap_block_bytes"] = figures.Heap.BlockBytes,
        ["heap_esp32_bytes"] = figures.Heap.Esp32Bytes,
        ["budgets"] = new JsonObject(budgets.Select(budget => KeyValuePair.Create<string, JsonNode?>(budget.Key, budget.Limit))),
    };

    private static string NameOf(Stage stage) => stage.ToString().ToLowerInvariant();

    private static JsonObject Describe(Cost cost) => new()
    {
        ["mean_units"] = Math.Round(cost.Mean),
        ["worst_units"] = Math.Round(cost.Worst),
        ["worst_vehicle"] = cost.WorstCycle?.Vehicle,
        ["worst_cycle"] = cost.WorstCycle?.Number,
    };
}
