using System.CommandLine;
using Fsw.Harness.Live.Poses;

namespace Fsw.Harness.Commands;

/// <summary>The options that overrule a tracker's units and axes.</summary>
internal sealed class PoseFormatOptions
{
    private readonly Option<string> _units = new("--units") { Description = "The poses' unit of length: m, cm or mm. Default: mm from Qualisys, and otherwise m.", HelpName = "UNIT" };
    private readonly Option<string> _up = new("--up") { Description = "The poses' vertical axis: z or y. Default: y from NatNet, what Qualisys says, and otherwise z.", HelpName = "AXIS" };

    public PoseFormatOptions(Command command)
    {
        command.Add(_units);
        command.Add(_up);
    }

    public FormatOverride Read(ParseResult arguments)
    {
        var (units, up) = (arguments.GetValue(_units), arguments.GetValue(_up));
        return new(
            units is null ? null : PoseFormat.Units.TryGetValue(units.ToLowerInvariant(), out var metres) ? metres : throw new InputException($"--units must be m, cm or mm, not '{units}'."),
            up?.ToLowerInvariant() switch { null => null, "y" => true, "z" => false, _ => throw new InputException($"--up must be z or y, not '{up}'.") });
    }
}
