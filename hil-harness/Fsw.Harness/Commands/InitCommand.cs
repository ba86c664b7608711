using System.CommandLine;
using Fsw.Harness.Device.Flashing;
using Fsw.Harness.Flights.Controllers;
using Fsw.Harness.Model.ScenarioFiles;

namespace Fsw.Harness.Commands;

internal sealed class InitCommand : FswCommand
{
    private readonly Argument<string> _name = new("NAME") { Description = "A name from `fsw list`, `board`, `controller` (in Python), `controller-matlab` or `controller-ros2`." };
    private readonly Argument<string> _file = new("FILE") { Description = "The file to write. Default: NAME.toml, or for a controller its own name.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<bool> _force = new("--force") { Description = "Replace the file if it exists." };

    public InitCommand()
        : base("init", "Write a built-in scenario or vehicle, a board file or a controller, to edit.", "fsw init table my-lab.toml", "fsw init reference my-vehicle.toml", "fsw init board sat1.toml", "fsw init controller mine.py")
    {
        Add(_name);
        Add(_file);
        Add(_force);
    }

    public override ExitStatus Execute(ParseResult arguments, Terminal terminal, CancellationToken stop)
    {
        var name = arguments.GetRequiredValue(_name);
        var isBoard = Names.Match(name, BoardFile.ExampleName);
        var path = arguments.GetValue(_file) ?? "";
        var controller = ControllerExamples.Find(name, path);
        var builtIn = isBoard ? new(BoardFile.ExampleName, Description: "", BoardFile.Example) : controller is { } example ? new(name, Description: "", example.Text) : BuiltIns.Find(name);
        if (Path.GetFileName(path) == "" || Directory.Exists(path))
            path = Path.Combine(path, controller?.File ?? $"{builtIn.Name}.toml");
        if (File.Exists(path) && !arguments.GetValue(_force))
            throw new InputException($"{path} exists already. Name another file, or add --force to replace it.");

        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        File.WriteAllText(path, builtIn.Text);

        var (kind, next) = isBoard ? ("board", "put it on a board with `fsw flash`")
            : controller is not null ? ("controller", controller.Value.Use(path))
            : BuiltIns.Scenarios.Contains(builtIn) ? ("scenario", "fly it with `fsw run`")
            : ("vehicle", "name it as a vehicle's model in a scenario");
        if (arguments.GetValue(Json))
            terminal.Json(new() { ["name"] = builtIn.Name, ["kind"] = kind, ["file"] = path });
        else
            terminal.Line($"Wrote {path}. Edit it, then {next}.");
        return ExitStatus.Success;
    }
}
