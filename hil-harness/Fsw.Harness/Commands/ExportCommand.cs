using System.CommandLine;
using System.Text.Json.Nodes;
using Fsw.Core.Setup;
using Fsw.Harness.Flights.Results;
using Fsw.Harness.Ground;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.ScenarioFiles;

namespace Fsw.Harness.Commands;

internal sealed class ExportCommand : FswCommand
{
    private readonly Argument<string> _scenario = new("SCENARIO") { Description = "A scenario file, or a name from `fsw list`." };
    private readonly Option<string> _out = new("--out") { Description = "The folder for the files. Default: the working folder.", HelpName = "DIR" };
    private readonly Option<bool> _force = new("--force") { Description = "Replace files that exist." };

    public ExportCommand()
        : base("export", "Write each vehicle's configuration, with its derived gains, for a program of your own on Fsw.Core.", "fsw export orbit --out configurations")
    {
        Add(_scenario);
        Add(_out);
        Add(_force);
    }

    public override ExitStatus Execute(ParseResult arguments, Terminal terminal, CancellationToken stop)
    {
        var scenario = ScenarioFile.Load(arguments.GetRequiredValue(_scenario));
        if (scenario.World is { ScaledAt: { } place })
            throw new InputException($"'{scenario.Name}' is a flight {place}, which needs the optimiser in fsw. Fly it with `fsw run`.");

        var (plans, folder) = (FlightPlan.For(scenario), arguments.GetValue(_out) ?? "");
        string[] files = [.. plans.Select(plan => Path.Combine(folder, $"{plan.Vehicle.Name}.config"))];
        terminal.Warn(ScenarioWarnings.For(scenario));
        Folders.Clear(files, replace: arguments.GetValue(_force));
        Directory.CreateDirectory(folder is "" ? "." : folder);
        foreach (var (plan, file) in plans.Zip(files))
            File.WriteAllBytes(file, ConfigurationFile.Write(plan.Configuration));

        if (arguments.GetValue(Json))
            terminal.Json(new() { ["files"] = new JsonArray([.. files]), ["period_us"] = scenario.PeriodUs });
        else
            terminal.Line($"Wrote {string.Join(", ", files)}. Step each flight computer every {scenario.PeriodUs} µs.");
        return ExitStatus.Success;
    }
}
