using System.Text.Json.Nodes;
using Fsw.Core;
using Fsw.Harness.Device.Bench;
using Fsw.Harness.Device.Bench.Counting;

namespace Fsw.Harness.Commands;

/// <summary>The figures from nanoCLR, for a person or a program to read.</summary>
internal sealed class NanoBenchReport(string scenarioName, NanoFigures figures, InterpreterCount count)
{
    public bool Passed => Judged.All(each => each.Budget.IsMetBy(each.Figure));

    /// <summary>The heap's budget holds where those of the cycle do.</summary>
    private (Budget Budget, double Figure)[] Judged { get; } = CountedCostReport.Worst(count.Flights) is [_, ..] worst ? [.. worst, (Budget.Heap, figures.Heap.Esp32Bytes)] : [];

    private (Budget Budget, double Figure)[] Timed => Judged is [] ? [] : [(Budget.TimedCycle, figures.Cycle.Worst), (Budget.TimedGuidance, figures.Guidance.Worst)];

    public void Print(Terminal terminal)
    {
        (string Name, Cost Cost)[] rows =
        [
            .. figures.Stages.Select(stage => (NameOf(stage.Stage), stage.Cost)),
            ("guide, control and safety", figures.Guidance),
            ("whole cycle", figures.Cycle),
            ("baseline: guide with vector structs", figures.Baseline),
        ];
        terminal.Line($"{scenarioName}: {figures.FlownS:0.###} s on nanoCLR, in units by the clock, which gives more than a count. A unit is one turn of an empty loop: {figures.UnitNs:0.0} ns here.");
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
        CountedCostReport.Print(count.Flights, terminal);
        terminal.Line(count.WhyTimed is { } why
            ? $"Machine instructions were not counted, so \"Timed\" is the worst cycle by the clock, and budgets are judged by the IL. {why}"
            : "\"nanoCLR\" is the worst cycle counted in the interpreter's machine instructions.");
        foreach (var (budget, figure) in Judged)
            terminal.Verdict(budget.IsMetBy(figure), budget.IsMetBy(figure) ? "PASSED" : "FAILED", budget.Sentence(figure));
        CountedCostReport.PrintMissed(Timed, terminal);
    }

    public JsonObject Json()
    {
        var json = Figures();
        foreach (var (budget, figure) in Judged)
            json[budget.Key] = (int)Math.Round(figure);
        return json;
    }

    private static string NameOf(Stage stage) => stage.ToString().ToLowerInvariant();

    private JsonObject Figures() => new()
    {
        ["on"] = RuntimeOption.NanoClr,
        ["name"] = scenarioName,
        ["flown_s"] = figures.FlownS,
        ["passed"] = Passed,
        ["unit_ns"] = Math.Round(figures.UnitNs, 1),
        ["cycle_units"] = Math.Round(figures.Cycle.Worst),
        ["guidance_units"] = Math.Round(figures.Guidance.Worst),
        ["cycle"] = CountedCostReport.Describe(figures.Cycle),
        ["guidance"] = CountedCostReport.Describe(figures.Guidance),
        ["stages"] = new JsonObject(figures.Stages.Select(stage => KeyValuePair.Create<string, JsonNode?>(NameOf(stage.Stage), CountedCostReport.Describe(stage.Cost)))),
        ["baseline"] = CountedCostReport.Describe(figures.Baseline),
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
        ["budgets"] = new JsonObject(Timed.Concat(Judged).Select(each => KeyValuePair.Create<string, JsonNode?>(each.Budget.Key, each.Budget.Limit))),
        ["missed_budgets"] = CountedCostReport.MissedKeys(Timed.Concat(Judged)),
        ["why_timed"] = count.WhyTimed,
        ["flights"] = CountedCostReport.Json(count.Flights),
    };
}
