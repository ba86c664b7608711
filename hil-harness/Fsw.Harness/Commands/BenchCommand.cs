using System.CommandLine;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using Fsw.Harness.Device.Bench;
using Fsw.Harness.Device.Bench.Counting;
using Fsw.Harness.Device.Nano;
using Fsw.Harness.Laws;
using Fsw.Harness.Laws.Seam;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Commands;

internal sealed class BenchCommand : FswCommand
{
    private static readonly TimeSpan SampleTime = TimeSpan.FromMilliseconds(25), GuidanceWarmUp = TimeSpan.FromSeconds(2);

    private readonly Argument<string> _scenario = new("SCENARIO") { Description = "A scenario file, or a name from `fsw list`.", DefaultValueFactory = _ => "table" };
    private readonly RuntimeOption _on = new();
    private readonly ControllerOptions _controller;

    public BenchCommand()
        : base("bench", "Measure the cost of a control cycle, and of any planning on the ground.", "fsw bench --on nanoclr", "fsw bench orbit")
    {
        Add(_scenario);
        Add(_on);
        _controller = new(this);
    }

    public override ExitStatus Execute(ParseResult arguments, Terminal terminal, CancellationToken stop)
    {
        var onNanoClr = _on.IsNanoClr(arguments);
        var source = ScenarioFile.Find(arguments.GetRequiredValue(_scenario));
        var (scenario, json) = (ScenarioFile.Load(source), arguments.GetValue(Json));
        try
        {
            if (_controller.Read(arguments) is { } controller)
                return onNanoClr ? throw new InputException("--controller is measured on the desktop. Leave out --on.") : Print(ControllerBench.Run(scenario, controller, stop), scenario, terminal, json);
            var flights = source.Text == BuiltIns.Find("table")!.Text ? CostFlight.All() : FaultFlights.Of(scenario);
            return onNanoClr ? OnNanoClr(scenario, flights, terminal, json, stop) : OnDesktop(scenario, flights, terminal, json, stop);
        }
        catch (OperationCanceledException)
        {
            terminal.Note("Stopped before there were any figures.");
            return ExitStatus.Failed;
        }
    }

    private static ExitStatus Print(ControllerBench bench, Scenario scenario, Terminal terminal, bool json)
    {
        double? Rate(int index) => bench.Failure is null ? Math.Round(bench.StepsPerS[index]) : null;
        var (median, least, most) = (Rate(bench.StepsPerS.Count / 2), Rate(0), Rate(bench.StepsPerS.Count - 1));
        if (json)
        {
            terminal.Json(new()
            {
                ["on"] = RuntimeOption.Desktop,
                ["name"] = scenario.Name,
                ["flown_s"] = bench.FlownS,
                ["passed"] = bench.Failure is null,
                ["steps_per_s"] = median,
                ["least_steps_per_s"] = least,
                ["most_steps_per_s"] = most,
                ["failure"] = bench.Failure,
            });
        }
        else if (bench.Failure is { } failure)
        {
            terminal.Verdict(good: false, "FAILED", failure);
        }
        else
        {
            terminal.Line($"{scenario.Name}: {median} steps a second with the controller. That is the median of {bench.StepsPerS.Count} flights, which gave {least} to {most}.");
        }

        return bench.Failure is null ? ExitStatus.Success : ExitStatus.Failed;
    }

    private static ExitStatus OnNanoClr(Scenario scenario, IEnumerable<CostFlight> flights, Terminal terminal, bool json, CancellationToken stop)
    {
        using var driver = new NanoDriverRunner(NanoTools.Find(), stop);
        var report = new NanoBenchReport(scenario.Name, NanoBench.Run(scenario, driver), InterpreterCount.Of(CountedFlight.Of(flights, stop), driver));
        if (json)
            terminal.Json(report.Json());
        else
            report.Print(terminal);
        return report.Passed ? ExitStatus.Success : ExitStatus.Failed;
    }

    private static ExitStatus OnDesktop(Scenario scenario, IEnumerable<CostFlight> flights, Terminal terminal, bool json, CancellationToken stop)
    {
        var figures = DesktopBench.Run(scenario, SampleTime, stop);
        var guidance = (scenario.Formation as FormationLaw)?.TimeGuidance(scenario, GuidanceWarmUp, stop) ?? [];
        var counted = CountedFlight.Of(flights, stop);
        double Ns(double quantile) => Math.Round(figures.QuantileNs(quantile), 1);
        if (json)
        {
            terminal.Json(new()
            {
                ["on"] = RuntimeOption.Desktop,
                ["name"] = scenario.Name,
                ["flown_s"] = figures.FlownS,
                ["passed"] = figures.AllocatedBytes == 0,
                ["cycle_ns"] = Ns(0.5),
                ["least_ns"] = Ns(0),
                ["lower_quartile_ns"] = Ns(0.25),
                ["upper_quartile_ns"] = Ns(0.75),
                ["most_ns"] = Ns(1),
                ["samples"] = figures.SamplesNs.Count,
                ["cycles"] = figures.Cycles,
                ["allocated_bytes"] = figures.AllocatedBytes,
                ["guidance_updates"] = new JsonArray(
                    [.. guidance.Select(each => new JsonObject { ["intervals"] = each.Intervals, ["cold_ms"] = Math.Round(each.ColdMs, 3), ["warm_ms"] = Math.Round(each.WarmMs, 3) })]),
                ["flights"] = CountedCostReport.Json(counted),
                ["missed_budgets"] = CountedCostReport.MissedKeys(CountedCostReport.Worst(counted)),
            });
        }
        else
        {
            terminal.Line($"{scenario.Name}: {figures.FlownS:0.###} s on {RuntimeInformation.FrameworkDescription}, {figures.SamplesNs.Count} samples of the time per cycle.");
            terminal.Table(["Median", "Middle half", "Least", "Most"], [[$"{Ns(0.5):0} ns", $"{Ns(0.25):0} to {Ns(0.75):0} ns", $"{Ns(0):0} ns", $"{Ns(1):0} ns"]], textColumns: 0);
            if (guidance.Length > 0)
                terminal.Table(["Intervals", "First update", "Later updates"], guidance.Select(each => new[] { $"{each.Intervals}", $"{each.ColdMs:0.00} ms", $"{each.WarmMs:0.00} ms" }), textColumns: 0);
            CountedCostReport.Print(counted, terminal);
            CountedCostReport.PrintDesktopVerdict(counted, figures.AllocatedBytes, figures.Cycles, terminal);
        }

        return figures.AllocatedBytes == 0 ? ExitStatus.Success : ExitStatus.Failed;
    }
}
