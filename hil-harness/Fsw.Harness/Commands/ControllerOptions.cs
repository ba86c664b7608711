using System.CommandLine;
using Fsw.Harness.Flights.Controllers;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Commands;

/// <summary>The only way to name a user's controller: no file can start a program.</summary>
internal sealed class ControllerOptions
{
    private readonly Option<string> _controller = new("--controller")
    {
        Description = "Fly your own controller: a command to start, or tcp://HOST:PORT. `fsw init controller` writes an example.",
        HelpName = "COMMAND",
    };

    private readonly WholeOption _timeout = new("--controller-timeout-s", 1, 86_400)
    {
        Description = $"How long the controller may take over a step before it has failed. The first step has {LockstepController.FirstStepTimeouts} times as long. Default: {ControllerSource.DefaultTimeoutS}.",
    };

    public ControllerOptions(Command command)
    {
        command.Add(_controller);
        command.Add(_timeout);
    }

    public static string[] WarningsFor(Scenario scenario) =>
        scenario.Safety ? [] : ["The safety filter is off, so nothing keeps the controller from hitting something."];

    /// <summary>Null if there is none.</summary>
    public ControllerSource? Read(ParseResult arguments) =>
        arguments.GetValue(_controller) is { } name ? new(name, _timeout.Read(arguments) ?? ControllerSource.DefaultTimeoutS)
        : _timeout.Read(arguments) is null ? null
        : throw new InputException($"{_timeout.Name} needs {_controller.Name}.");
}
