using System.CommandLine;
using Fsw.Harness.Device.Flashing;
using Fsw.Harness.Live.Boards;
using Fsw.Harness.Model.ScenarioFiles;

namespace Fsw.Harness.Commands;

internal sealed class BoardCommand : FswCommand
{
    private const int WatchMs = 100;

    private readonly BrokerOptions _broker;
    private readonly Option<string> _name = new("--name") { Description = "The vehicle's name in the scenario.", HelpName = "NAME", Required = true };
    private readonly Option<string> _model = new("--model") { Description = $"The vehicle whose valves it drives: a name or a file. Default: {VehicleFile.DefaultModel}.", HelpName = "MODEL" };
    private readonly Option<string> _chip = new("--chip") { Description = "Whose PWM timers it has: esp32 or esp32-s3. Default: esp32.", HelpName = "CHIP" };
    private readonly LinkOption _link = new();

    public BoardCommand()
        : base("board", "Run one virtual board, until Ctrl-C.", "fsw board --broker mqtt://localhost:1883 --name sat1")
    {
        _broker = new(this, mayEmbed: false);
        Add(_name);
        Add(_model);
        Add(_chip);
        Add(_link);
    }

    public override ExitStatus Execute(ParseResult arguments, Terminal terminal, CancellationToken stop)
    {
        var (name, broker) = (arguments.GetRequiredValue(_name), _broker.Remote(arguments) ?? throw new InputException("board needs --broker. See `fsw board --help`."));
        var model = VehicleFile.Load(arguments.GetValue(_model) ?? VehicleFile.DefaultModel, Directory.GetCurrentDirectory());
        var chipName = arguments.GetValue(_chip) ?? "esp32";
        var chip = ChipNames.Find(chipName) ?? throw new InputException($"--chip: {ChipNames.Refusal(chipName)}");
        var connections = 0;
        using (var board = new VirtualBoard(name, model.Valves.Drive, model.Jets.Count, broker, _link.Read(arguments), line => terminal.Note($"{name}: {line}"), chip))
        {
            for (var connected = false; !stop.WaitHandle.WaitOne(WatchMs);)
            {
                var wasConnected = connected;
                connected = board.Connected;
                connections += connected && !wasConnected ? 1 : 0;
            }
        }

        if (arguments.GetValue(Json))
            terminal.Json(new() { ["name"] = name, ["connections"] = connections });
        return ExitStatus.Success;
    }
}
