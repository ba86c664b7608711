using System.CommandLine;
using Fsw.Harness.Device.Flashing;
using Fsw.Harness.Model.ScenarioFiles;

namespace Fsw.Harness.Commands;

internal sealed class InitCommand : FswCommand
{
    private readonly Argument<string> _name = new("NAME") { Description = "A name from `fsw list`, or `board`." };
    private readonly Argument<string> _file = new("FILE") { Description = "The file to write. Default: NAME.toml.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<bool> _force = new("--force") { Description = "Replace the file if it exists." };

    public InitCommand()
        : base("init", "Write a built-in scenario or vehicle, or a board file, to edit.", "fsw init table my-lab.toml", "fsw init reference my-vehicle.toml", "fsw init board sat1.toml")
    {
        Add(_name);
        Add(_file);
        Add(_force);
    }

    public override ExitStatus Execute(ParseResult arguments, Terminal terminal, CancellationToken stop)
    {
        var name = arguments.GetRequiredValue(_name);
        var isBoard = Names.Match(name, BoardFile.ExampleName);
        var builtIn = isBoard ? new(BoardFile.ExampleName, Description: "", BoardFile.Example) : BuiltIns.Find(name);
        var path = arguments.GetValue(_file) ?? "";
        if (Path.GetFileName(path) == "" || Directory.Exists(path))
            path = Path.Combine(path, $"{builtIn.Name}.toml");
        if (File.Exists(path) && !arguments.GetValue(_force))
            throw new InputException($"{path} exists already. Name another file, or add --force to replace it.");

        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        File.WriteAllText(path, builtIn.Text);

        var (kind, next) = isBoard ? ("board", "put it on a board with `fsw flash`")
            : BuiltIns.Scenarios.Contains(builtIn) ? ("scenario", "fly it with `fsw run`")
            : ("vehicle", "name it as a vehicle's model in a scenario");
        if (arguments.GetValue(Json))
            terminal.Json(new() { ["name"] = builtIn.Name, ["kind"] = kind, ["file"] = path });
        else
            terminal.Line($"Wrote {path}. Edit it, then {next}.");
        return ExitStatus.Success;
    }
}
