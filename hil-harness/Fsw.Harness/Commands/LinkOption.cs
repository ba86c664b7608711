using System.CommandLine;
using Fsw.Board.Setup;

namespace Fsw.Harness.Commands;

/// <summary>How a virtual board's flight travels, as `link` does in a board file.</summary>
internal sealed class LinkOption : Option<string>
{
    private const string Mqtt = "mqtt", Udp = "udp";

    public LinkOption()
        : base("--link")
    {
        Description = $"How a virtual board's poses, orders and reports travel: {Mqtt} (the default) or {Udp}.";
        HelpName = "LINK";
    }

    public LinkKind Read(ParseResult arguments) => arguments.GetValue(this) switch
    {
        null => LinkKind.Mqtt,
        var name when Names.Match(name, Mqtt) => LinkKind.Mqtt,
        var name when Names.Match(name, Udp) => LinkKind.Udp,
        var name => throw new InputException($"There is no link '{name}'. {Names.Suggest(name, [Mqtt, Udp])}"),
    };
}
