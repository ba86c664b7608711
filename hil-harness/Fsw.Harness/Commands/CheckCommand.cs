using System.CommandLine;
using System.Text.Json.Nodes;
using Fsw.Harness.Device.Bench.Counting;
using Fsw.Harness.Device.Flashing;
using Fsw.Harness.Flights.Checks;
using Fsw.Harness.Ground;
using Fsw.Harness.Laws;
using Fsw.Harness.Live.Trackers;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Model.Toml;

namespace Fsw.Harness.Commands;

internal sealed class CheckCommand : FswCommand
{
    private const int VehiclesPerTable = 3;

    // On a more eccentric orbit the gradient depends on where the flight ends.
    private const double NearlyCircular = 0.01;

    private readonly Argument<string> _file = new("SCENARIO") { Description = "A scenario, vehicle or board file, or a name from `fsw list`." };

    public CheckCommand()
        : base("check", "Validate a scenario or vehicle, and show its authority, derived gains and the jet faults it survives. Or validate a board file.", "fsw check table", "fsw check my-vehicle.toml --json") =>
        Add(_file);

    public override ExitStatus Execute(ParseResult arguments, Terminal terminal, CancellationToken stop)
    {
        var name = arguments.GetRequiredValue(_file);
        var source = SourceText.Find(name, folder: null, [.. BuiltIns.Scenarios, .. BuiltIns.Vehicles]) ?? ScenarioFile.Find(name);
        var root = TomlTree.Parse(source.Text, source.Name);
        if (BoardFile.Describes(root))
        {
            BoardFileSummary.Print(BoardFile.Load(source), terminal, arguments.GetValue(Json));
            return ExitStatus.Success;
        }

        var scenario = FileFormat.IsVehicle(root) && !FileFormat.IsScenario(root) ? Alone(VehicleFile.Load(source)) : ScenarioFile.Load(source);

        // This refuses an address that `fly` would, and connects to nothing.
        _ = KnownTrackers.Of(scenario);
        var plans = FlightPlan.For(scenario);
        (scenario, var foreseen) = AdvanceForecast.Of(scenario, stop);
        var load = LoadOf(scenario, stop);
        string[] warnings = [.. ScenarioWarnings.For(scenario), .. VehicleDoubts.For(scenario), .. foreseen, .. load?.Warnings ?? []];
        string[] problems = [.. plans.SelectMany(plan => Problems(scenario, plan))];
        JsonObject[] vehicles = [.. plans.Select(plan => scenario.World.ScaledAt is not null ? new() { ["name"] = plan.Vehicle.Name } : PlanDescription.Of(scenario, plan))];
        foreach (var (vehicle, described) in vehicles.Index())
            described["formation"] = scenario.Formation?.Describe(scenario, vehicle);

        terminal.Warn(warnings);
        if (arguments.GetValue(Json))
        {
            terminal.Json(new()
            {
                ["name"] = scenario.Name,
                ["flyable"] = problems is [],
                ["problems"] = new JsonArray([.. problems]),
                ["warnings"] = new JsonArray([.. warnings]),
                ["mission"] = new JsonArray([.. MissionDescription.Of(scenario).Select(line => line.Trim())]),
                ["vehicles"] = new JsonArray(vehicles),
                ["board"] = load is null ? null : new JsonObject
                {
                    ["period_share"] = Math.Round(load.Share, 3),
                    ["cycle_s"] = load.CycleS,
                    ["flight_code_units"] = load.FlightCodeUnits,
                    ["vehicle"] = load.Vehicle,
                    ["flight"] = load.Flight,
                },
            });
        }
        else
        {
            terminal.Line($"{scenario.Name}: {scenario.World.ScaledAt ?? $"{1 / scenario.PeriodS:G4} Hz"}, {LawNames.Of(scenario.Law)}");
            Print(terminal, "Authority", "authority", vehicles);
            Print(terminal, "[markers]", "markers", vehicles);
            Print(terminal, "[gains]", "gains", vehicles);
            Print(terminal, "Formation", "formation", vehicles);
            foreach (var plan in plans.Where(plan => plan.Configuration.Table is not null).DistinctBy(plan => ((VehicleModel)plan.Vehicle.Craft).Source))
                terminal.Line($"Model '{((VehicleModel)plan.Vehicle.Craft).Name}' {JetFaultSurvival.Sentence(plan.Configuration.Table!)}");
            foreach (var line in MissionDescription.Of(scenario))
                terminal.Line(line);
            if (load is not null)
                terminal.Line(load.Sentence);
            if (problems is [])
                terminal.Verdict(good: true, "OK", warnings is [] ? "it can be flown." : "it can be flown, but see the warnings.");
            foreach (var problem in problems)
                terminal.Verdict(good: false, "CANNOT BE FLOWN", problem);
        }

        return problems is [] ? ExitStatus.Success : ExitStatus.Failed;
    }

    /// <summary>Ctrl+C ends the count, as it does a forecast, and the rest is still shown.</summary>
    private static BoardLoad? LoadOf(Scenario scenario, CancellationToken stop)
    {
        try
        {
            return BoardLoad.Of(scenario, stop);
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }

    /// <summary>The vehicle holding still on a level, empty table.</summary>
    private static Scenario Alone(VehicleModel model)
    {
        var empty = ScenarioFile.Parse($$"""
            world = { kind = "table", size_m = {{ScenarioLimits.TableSizeM}} }
            vehicle = [{ start_m = [0, 0], goal_m = [0, 0] }]
            """);
        return empty with
        {
            Name = model.Name,
            PeriodS = model.Valves.PeriodS,
            Sensing = empty.Sensing with { LatencyS = model.Markers.LatencyS ?? empty.Sensing.LatencyS },
            Vehicles = [empty.Vehicles[0] with { Name = model.Name, Body = model.Name, Craft = model }],
        };
    }

    private static IEnumerable<string> Problems(Scenario scenario, FlightPlan plan)
    {
        var available = plan.Configuration.MaxAccelerationMPerS2;
        if (scenario.World is TableWorld { DriftMPerS2.Length: var drift } && drift >= available)
            yield return $"the tilt pulls {plan.Vehicle.Name} with {drift:G3} m/s^2, and its jets give {available:G3} m/s^2 in their weakest direction.";

        var (x, y, z) = scenario.Disturbance.PeakMPerS2;
        if (new[] { x, y, z }.Max() is var peak && peak >= available)
            yield return $"the disturbance reaches {peak:G3} m/s^2, and {plan.Vehicle.Name} has {available:G3} m/s^2 to oppose it.";

        var goalM = plan.Vehicle.Waypoints.Last(waypoint => waypoint.TimeS < scenario.DurationS).PositionM;
        if (scenario.World is OrbitWorld { Eccentricity: < NearlyCircular } orbit && orbit.HoveringMPerS2(goalM) is var holding && holding >= available)
            yield return $"holding the last goal of {plan.Vehicle.Name} against the gravity gradient takes {holding:G3} m/s^2, and it has {available:G3} m/s^2.";
    }

    private static void Print(Terminal terminal, string heading, string part, JsonObject[] vehicles)
    {
        foreach (var group in vehicles.Where(vehicle => vehicle[part] is not null).Chunk(VehiclesPerTable))
        {
            terminal.Table(
                [heading, .. group.Select(vehicle => (string)vehicle["name"]!)],
                group[0][part]!.AsObject().Select(entry => group.Select(vehicle => Cell(vehicle[part]![entry.Key])).Prepend(entry.Key)));
        }
    }

    private static string Cell(JsonNode? value) => value switch
    {
        null => "per body",
        JsonArray items => $"[{string.Join(", ", items.Select(Cell))}]",
        JsonValue single when single.TryGetValue(out float number) => $"{number:G4}",
        _ => value.ToString(),
    };
}
