using System.Text.Json;
using Fsw.Core;
using Fsw.Harness.Analysis.Reports.Reading;
using Fsw.Harness.Flights.Results;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Analysis.Reports.Flights;

/// <summary>What has a lane in the figure of modes, faults and interventions.</summary>
internal static class EventLanes
{
    private const string FlagPrefix = "status_";
    private const int MaxMoments = 100;

    /// <summary>Each holds from a row whose column passes the test until the next row.</summary>
    public static IEnumerable<(string Name, int Column, Predicate<double> Holds)> In(NumberTable table)
    {
        if (table.Find("mode") is { } modeColumn)
        {
            foreach (var mode in Enum.GetValues<Mode>())
                yield return ($"mode {Words(mode.ToString())}", modeColumn, value => value == (int)mode);
        }

        if (table.Find(ControllerColumns.Steered) is { } steeredColumn)
            yield return ("controller steers", steeredColumn, value => value == 1);
        if (table.Find("pose_t_s") is { } poseColumn)
            yield return ("no measured pose", poseColumn, double.IsNaN);
        foreach (var name in table.Names.Where(name => name.StartsWith(FlagPrefix, StringComparison.Ordinal) && name != "status_in_orbit"))
        {
            yield return name switch
            {
                "status_fix" => ("no fix", table.Require(name), value => value == 0),
                "status_guided" => ("sent or moving goal", table.Require(name), value => value == 1),
                "status_avoiding" => ("safety filter", table.Require(name), value => value == 1),
                _ => (name[FlagPrefix.Length..].Replace('_', ' '), table.Require(name), value => value == 1),
            };
        }
    }

    /// <summary>The scenario's faults that began by the given time, a lane to each kind.</summary>
    public static IEnumerable<(string Name, IntervalList Spells)> Injected(Vehicle vehicle, double untilS)
    {
        foreach (var kind in vehicle.Faults.Where(fault => fault.StartS <= untilS).OrderBy(fault => fault.StartS).GroupBy(NameOf))
        {
            var spells = new IntervalList(ScenarioLimits.Faults);
            foreach (var fault in kind)
                spells.Add(fault.StartS, fault is Shove or Moved ? fault.StartS : Math.Min(fault.EndS, untilS));
            yield return (kind.Key, spells);
        }
    }

    /// <summary>The moments of a mission that the summary holds, a lane to each kind.</summary>
    public static IEnumerable<(string Name, IntervalList Spells)> OfMission(SavedJson vehicle, bool controllerFailed)
    {
        var docking = vehicle["docking"];
        (string Name, IEnumerable<SavedJson> Times)[] kinds =
        [
            ("waypoint reached", vehicle["waypoints"].Items.Select(visit => visit["reached_s"])),
            ("retreat", docking["retreats"].Items.Select(retreat => retreat["t_s"])),
            ("capture", [docking["capture"]["t_s"]]),
            ("touch without capture", [docking["bad_touch"]["t_s"]]),
            ("last command, then failure", controllerFailed ? [vehicle["steering"]["last_command_s"]] : []),
        ];
        foreach (var (name, times) in kinds.Where(kind => kind.Times.Any(time => time.Exists)))
        {
            var moments = new IntervalList(MaxMoments);
            foreach (var timeS in times.Select(time => time.Number).OfType<double>().Order())
                moments.Add(timeS, timeS);
            yield return (name, moments);
        }
    }

    private static string NameOf(Fault fault) => $"injected {Words(fault.GetType().Name)}{(fault is JetFault jet ? $" {jet.Jet + 1}" : "")}";

    private static string Words(string name) => JsonNamingPolicy.SnakeCaseLower.ConvertName(name).Replace('_', ' ');
}
