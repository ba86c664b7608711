using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Model.Controllers;
using Fsw.Harness.Model.FlightCode;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Commands;

/// <summary>A flight's result for a person to read.</summary>
internal static class ResultTable
{
    public static void Print(Terminal terminal, Scenario scenario, FlightResult result)
    {
        var (words, requirements) = (Wording.For(scenario), new RequirementTable(scenario, result));
        List<(string Heading, Func<VehicleResult, string> Cell)> columns =
        [
            ("Vehicle", vehicle => vehicle.Name),
            ("Clearance", vehicle => vehicle.Closest is not { } closest ? "-" : words.IsVast ? words.Distance(closest.ClearanceM) : $"{closest.ClearanceM:F3} m"),
            ("Arrival", vehicle => vehicle.ArrivalS is { } arrivalS ? words.Time(arrivalS) : "never"),
            ("Final error", vehicle => words.Distance(vehicle.FinalErrorM)),
            ("Delta-v", vehicle => words.IsVast ? $"{vehicle.DeltaVMPerS:F5} m/s" : $"{vehicle.DeltaVMPerS:F3} m/s"),
        ];
        if (scenario.World is TableWorld)
            columns.Add(("Valves open", vehicle => $"{vehicle.ValveSeconds:F1} s"));
        if (scenario.Safety)
            columns.Add(("Safety filter", vehicle => words.Time(vehicle.AvoidingS)));

        terminal.Line($"{scenario.Name}: {words.Time(result.FlownS, "0.###")}, {(result.Controller is null ? LawNames.Of(scenario.Law) : "your controller")}, seed {scenario.Seed}");
        if (result.Vehicles.Count > 0)
            terminal.Table(columns.Select(column => column.Heading), result.Vehicles.Select(vehicle => columns.Select(column => column.Cell(vehicle))));
        requirements.Print(terminal);
        if (result.Controller is { } controller)
            PrintController(terminal, scenario, controller, result.Vehicles);
        if (result.Links.Any(link => link.Boots > 0))
            PrintBoards(terminal, result.Links);
        foreach (var vehicle in result.Vehicles.Where(vehicle => vehicle.Failsafes.Count > 0))
            terminal.Line($"Failsafes of {vehicle.Name}: {string.Join("; ", vehicle.Failsafes.Select(failsafe => Describe(failsafe, words)))}.");
        foreach (var repair in result.PoseRepairs)
            terminal.Line(repair.Text);
        if (scenario.Arithmetic == Arithmetic.FixedPoint)
            terminal.Line($"Fixed point: {result.ArithmeticSaturations} results saturated.");
        foreach (var figure in result.Formation.Where(figure => figure.IsMet))
            terminal.Line(figure.ToString());
        foreach (var check in result.Checks)
            terminal.Line(check);
        if (result.IsCheckOnly)
            terminal.Verdict(good: true, "CHECKED", "no mission was flown.");
        else if (result is { Passed: true, Recording: { } recording })
            terminal.Verdict(good: true, "REPLAYED", $"{recording.Poses} {(recording.Poses == 1 ? "pose" : "poses")} in open loop, with {recording.Gaps.Count} {(recording.Gaps.Count == 1 ? "gap" : "gaps")}. The thrust shown is what was asked for.");
        else if (result.Passed)
            terminal.Verdict(good: true, "PASSED", requirements.WhyPassed);
        foreach (var failure in Failures.Of(scenario, result))
            terminal.Verdict(good: false, "FAILED", failure);
    }

    /// <summary>A failure is among the reasons of the verdict.</summary>
    private static void PrintController(Terminal terminal, Scenario scenario, ControllerRecord controller, IReadOnlyList<VehicleResult> vehicles)
    {
        var words = Wording.For(scenario);
        var pace = controller.Latency is var (medianS, worstS) ? $", {controller.LateAnswers} answered late. Latency: median {medianS * 1e3:F2} ms, worst {worstS * 1e3:F2} ms"
            : scenario.Kind == FlightKind.Run ? ", in lockstep" : ", and no answer in flight";
        terminal.Line($"Controller \"{controller.Name}\": {controller.Steps} {(controller.Steps == 1 ? "step" : "steps")}{pace}.");
        string[][] rows =
        [
            .. from vehicle in vehicles
               let steering = vehicle.Steering
               where steering?.LastCommandS is not null
               select new[]
               {
                   vehicle.Name, words.Time(steering.SteeredS), words.Time(steering.FilteredS), $"{steering.Interventions}",
                   steering.LargestChange is var (change, atS) ? $"{change:G3} m/s² at {words.Time(atS)}" : "-", words.Time(steering.ThrustLimitedS),
               },
        ];
        if (rows.Length > 0)
            terminal.Table(["Vehicle", "Steered", "Filter stepped in", "Times", "Largest change", "At thrust limit"], rows);
        if (vehicles.Where(vehicle => vehicle.Steering is { LastCommandS: null }).Select(vehicle => vehicle.Name).ToArray() is [_, ..] names)
            terminal.Line($"It gave no command to {string.Join(", ", names)}. The scenario's law is {LawNames.Of(scenario.Law)}.");
    }

    private static void PrintBoards(Terminal terminal, IReadOnlyList<LinkRecord> links)
    {
        terminal.Table(
            ["Board", "Cycles", "Lost", "By UDP", "Longest", "Overruns", "Load", "Round trip"],
            links.Select(link => new[]
            {
                link.Name, $"{link.Cycles}", $"{link.LostReports}", $"{link.DatagramReports}", $"{link.WorstCycleS * 1e3:F1} ms", $"{link.Overruns}",
                link.WorstLoad is { } load ? $"{100 * load:F0} %" : "-", link.RoundTripS is { } tripS ? $"{tripS * 1e3:F0} ms" : "-",
            }));
        foreach (var link in links.Where(link => link.Refused != default))
            terminal.Line($"Datagrams of {link.Name} that were ignored: {link.Refused.Forged} forged or damaged, {link.Refused.Replayed} repeated, {link.Refused.Stale} stale.");
    }

    private static string Describe(FailsafeRecord failsafe, Wording words) => failsafe.Count == 1
        ? $"{failsafe.Name} at {words.Time(failsafe.FirstS)}, for {words.Time(failsafe.TotalS)}"
        : $"{failsafe.Name} {failsafe.Count} times from {words.Time(failsafe.FirstS)}, for {words.Time(failsafe.TotalS)} in all";
}
