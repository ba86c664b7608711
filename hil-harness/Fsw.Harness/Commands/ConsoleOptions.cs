using System.CommandLine;

namespace Fsw.Harness.Commands;

/// <summary>Whether a live flight serves its console, and where.</summary>
internal sealed class ConsoleOptions
{
    private readonly WholeOption _port = new("--console-port", 1, ushort.MaxValue) { Description = "Serve the console on this loopback port. Default: any free one." };
    private readonly Option<bool> _none = new("--no-console") { Description = "Serve no console." };

    public ConsoleOptions(Command command)
    {
        command.Add(_port);
        command.Add(_none);
    }

    /// <summary>Zero for any free one; null for no console.</summary>
    public int? Port(ParseResult arguments) => (arguments.GetValue(_none), _port.Read(arguments)) switch
    {
        (true, null) => null,
        (true, _) => throw new InputException("Give --console-port or --no-console, not both."),
        (false, var port) => port ?? 0,
    };
}
