using System.CommandLine;
using Fsw.Harness.Analysis.Identification;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Live.Station;
using Fsw.Harness.Live.Worlds;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Commands;

internal sealed class CalibrateCommand() : RealFlightCommand(
    "calibrate", "Measure real vehicles' markers, latency and jets, and write new vehicle files.", "fsw calibrate lab.toml --broker mqtt://localhost:1883 --mocap vrpn://192.168.1.5")
{
    protected override FlightRecording Prepare(Scenario scenario, RealWorld world, ParseResult arguments, Terminal terminal, FlightRecording record)
    {
        var arming = world.Arming = new(scenario, world.Streams, calibrates: true);
        terminal.Note("Type arm to begin. Each vehicle then turns to and fro, and pushes, for about a minute.");
        return fly => record(recorder => scenario.Vehicles.Zip(arming.Checks).Where(each => each.Second.IsProved).Aggregate(
            fly(recorder), (result, each) => Measure(result, scenario, each.First, each.Second, Path.GetDirectoryName(recorder.LogPath)!)));
    }

    private static FlightResult Measure(FlightResult result, Scenario scenario, Vehicle vehicle, FrameCheck check, string folder)
    {
        FlightResult Failed(IEnumerable<string> faults) => result with { Problems = [.. result.Problems, .. faults.Select(fault => $"{vehicle.Name} is not calibrated. {fault}")] };
        try
        {
            var calibration = Calibration.Of(check.Pattern!, (VehicleModel)vehicle.Craft, scenario.PeriodS, scenario.Sensing.LatencyS, vehicle.Name);
            if (calibration.Faults.Any())
                return Failed(calibration.Faults);

            var file = $"{vehicle.Name}-calibrated.toml";
            File.WriteAllText(Path.Combine(folder, file), calibration.VehicleFile());
            return result with
            {
                Checks = [.. result.Checks, $"{vehicle.Name} has {calibration.Figures}. Its new vehicle file is {file}, among the results."],
                Warnings = [.. result.Warnings, .. calibration.Warnings.Select(warning => $"The calibration of {vehicle.Name}: {warning}")],
            };
        }
        catch (InputException error)
        {
            return Failed([error.Message]);
        }
    }
}
