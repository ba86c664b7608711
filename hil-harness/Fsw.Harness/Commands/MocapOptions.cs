using System.CommandLine;
using Fsw.Harness.Live.Poses;
using Fsw.Harness.Live.Worlds;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Commands;

/// <summary>The options that say where real vehicles' poses come from, and how to read them.</summary>
internal sealed class MocapOptions
{
    private readonly Option<string> _units = new("--units") { Description = "The poses' unit of length: m (the default), cm or mm.", HelpName = "UNIT" };
    private readonly Option<string> _up = new("--up") { Description = "The poses' vertical axis: z (the default) or y.", HelpName = "AXIS" };

    public MocapOptions(Command command)
    {
        command.Add(_units);
        command.Add(_up);
    }

    /// <summary>The caller disposes of it when the flight is over.</summary>
    public RealWorld Open(Scenario scenario, ParseResult arguments, Terminal terminal)
    {
        var (units, up) = (arguments.GetValue(_units) ?? "m", arguments.GetValue(_up) ?? "z");
        var format = new PoseFormat(
            PoseFormat.Units.TryGetValue(units.ToLowerInvariant(), out var metres) ? metres : throw new InputException($"--units must be m, cm or mm, not '{units}'."),
            up.ToLowerInvariant() switch { "y" => true, "z" => false, _ => throw new InputException($"--up must be z or y, not '{up}'.") });
        terminal.Note("Poses: JSON from the broker.");
        return new(scenario, format);
    }
}
