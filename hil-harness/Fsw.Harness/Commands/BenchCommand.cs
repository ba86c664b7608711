using System.CommandLine;
using System.Text.Json.Nodes;
using Fsw.Harness.Bench;
using Fsw.Harness.Nano;
using Fsw.Harness.Scenarios;

namespace Fsw.Harness.Commands;

internal sealed class BenchCommand : FswCommand
{
    private readonly Argument<string> _scenario = new("SCENARIO") { Description = "A scenario file, or a name from `fsw list`.", DefaultValueFactory = _ => "table" };
    private readonly RuntimeOption _on = new();

    public BenchCommand()
        : base("bench", "Measure the cost of a control cycle.", "fsw bench --on nanoclr")
    {
        Add(_scenario);
        Add(_on);
    }

    public override ExitStatus Execute(ParseResult arguments, Terminal terminal, CancellationToken stop)
    {
        if (!_on.IsNanoClr(arguments))
            throw new InputException("Add --on nanoclr.");
        var figures = NanoBench.Run(ScenarioFile.Load(ScenarioFile.Find(arguments.GetRequiredValue(_scenario))), NanoTools.Find(), stop: stop);
        if (arguments.GetValue(Json))
        {
            terminal.Json(new JsonObject { ["cycle_units"] = figures.Cycle.Worst, ["guidance_units"] = figures.Guidance.Worst });
            return ExitStatus.Success;
        }

        (string Name, Cost Cost)[] rows = [.. figures.Stages.Select(stage => (stage.Key.ToString(), stage.Value)), ("Guide, control and safety", figures.Guidance), ("Whole cycle", figures.Cycle)];
        terminal.Table(["Units", "Mean", "Worst", "Worst at"], rows.Select(row => new[] { row.Name, $"{row.Cost.Mean:0}", $"{row.Cost.Worst:0}", $"{row.Cost.WorstCycle.Vehicle}, cycle {row.Cost.WorstCycle.Number}" }));
        terminal.Line($"A unit is {figures.UnitNs:0.0} ns. Flash: {figures.FlashBytes} bytes.");
        return ExitStatus.Success;
    }
}
