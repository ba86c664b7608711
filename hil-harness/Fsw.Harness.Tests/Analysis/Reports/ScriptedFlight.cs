using Fsw.Harness.Commands;
using Fsw.Harness.Flights.Results;
using Fsw.Harness.Flights.Runs;
using Fsw.Harness.Ground;
using Fsw.Harness.Ground.Controllers;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.Controllers;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Tests.Analysis.Reports;

/// <summary>Writes the results of a flight whose first vehicle does what a function of the time says. The others are left out.</summary>
internal sealed class ScriptedFlight(Func<double, VehicleCommand?> script, double failsAtS = double.PositiveInfinity) : IUserController
{
    public const string Name = "python3 <b>mine.py</b> [red]";

    private VehicleCommand?[] _answer;

    public static string Failure { get; } = $"The controller ended.\n{new string('.', 500)}\nZeroDivisionError <i>";

    public ControllerRecord Record { get; private set; } = new(Name, 0);

    /// <returns>What the terminal shows.</returns>
    public string Write(string scenarioPath, string location)
    {
        var scenario = ScenarioFile.Load(scenarioPath) with { HasController = true };
        var folder = ResultFolder.At(location, scenario, replace: true);
        folder.WriteScenario(new Dictionary<string, string> { [ScenarioCopy.FileName] = File.ReadAllText(scenarioPath) });
        using var recorder = new FlightRecorder(folder, scenario);
        using var output = new StringWriter();
        var result = Simulation.Fly(scenario, this, [recorder]);
        folder.WriteSummary(Summary.Of(scenario, result));
        ResultTable.Print(new(output, output), scenario, result);
        return output.ToString();
    }

    public void Start(Scenario scenario, IReadOnlyList<FlightPlan> plans) => _answer = new VehicleCommand?[plans.Count];

    public void Ask(ControllerStep step) => (_answer[0], Record) = (script(step.TimeS), new(Name, Record.Steps + 1) { Failure = step.TimeS >= failsAtS ? Failure : null });

    public IReadOnlyList<VehicleCommand?> Collect() => Record.Failure is null ? _answer : null;
}
