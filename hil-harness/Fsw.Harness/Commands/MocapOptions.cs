using System.CommandLine;
using Fsw.Harness.Live.Trackers;
using Fsw.Harness.Live.Worlds;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Commands;

/// <summary>The options that say where real vehicles' poses come from, and how to read them.</summary>
internal sealed class MocapOptions
{
    private readonly Option<string> _mocap = new("--mocap") { Description = $"The tracker: {KnownTrackers.Forms}. Default: the scenario's [mocap] source, or else JSON from the flight's broker.", HelpName = "URL" };
    private readonly PoseFormatOptions _format;

    public MocapOptions(Command command)
    {
        command.Add(_mocap);
        _format = new(command);
    }

    /// <summary>The caller disposes of it when the flight is over.</summary>
    public RealWorld Open(Scenario scenario, ParseResult arguments, Terminal terminal)
    {
        var format = _format.Read(arguments);
        var tracker = arguments.GetValue(_mocap) is { } typed ? KnownTrackers.Find(typed, _mocap.Name) : KnownTrackers.Of(scenario);
        terminal.Note($"Poses: {tracker?.ToString() ?? "JSON from the broker"}.");
        return new(scenario, format, tracker);
    }
}
