using System.CommandLine;
using Fsw.Harness.Live.Worlds;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Commands;

internal sealed class FlyCommand : RealFlightCommand
{
    private readonly Option<bool> _noFrameCheck = new("--no-frame-check") { Description = "Arm without first proving each vehicle's frame and wiring." };

    public FlyCommand()
        : base("fly", "Be the ground station for real vehicles under motion capture.", "fsw fly lab.toml --broker mqtt://localhost:1883 --mocap vrpn://192.168.1.5", "fsw fly lab.toml --broker mqtt://localhost:1883 --units mm --up y")
    {
        Add(_noFrameCheck);
        Controller = new(this);
    }

    protected override FlightRecording Prepare(Scenario scenario, RealWorld world, ParseResult arguments, Terminal terminal, FlightRecording record)
    {
        if (scenario is { Safety: false, HasController: false })
            terminal.Warn(["The scenario turns the safety filter off."]);
        if (!arguments.GetValue(_noFrameCheck))
        {
            world.Arming = new(scenario, world.Streams, calibrates: false);
            return record;
        }

        var judged = scenario.Vehicles.Any(vehicle => vehicle.Dock is not null) ? "clearances and captures" : "clearances";
        return fly => record(recorder => fly(recorder) is var result && result.Vehicles.Count > 0
            ? result with { Warnings = [.. result.Warnings, $"The frames were not proved, so the {judged} are only as true as the vehicle files and the tracker."] }
            : result);
    }
}
