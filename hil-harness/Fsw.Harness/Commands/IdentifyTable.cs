using Fsw.Harness.Analysis.Identification;
using Fsw.Harness.Analysis.Identification.Fitting;

namespace Fsw.Harness.Commands;

/// <summary>A fit for a person to read.</summary>
internal static class IdentifyTable
{
    public static void Print(Terminal terminal, IdentifiedVehicle result, HeldOut heldOut)
    {
        var (given, terms, estimate, markers, flight) = (result.Given, result.Terms, result.Estimate, result.Markers, result.Fit.Flight);
        terminal.Line($"{given.Name}: fitted to {flight.DurationS:F1} s of flight: {flight.Poses} averaged poses, and {result.DroppedPoses} left out as stray. +- is one standard deviation.");
        terminal.Table(
            ["Jet", "Open s", "Thrust N", "Given", "Torque N m", "Given"],
            given.Jets.Select((jet, index) => new[]
            {
                $"{index + 1}", $"{result.OpenS[index]:F1}", Text(result.ThrustN(index)) + Mark(doubt => doubt.Jets.Contains(index)), $"{jet.ThrustN:G4}", Text(result.TorqueNm(index)), $"{jet.TorqueNm:G4}",
            }));
        terminal.Line($"Mean thrust: {result.MeanThrustN:G3} N (given {given.Jets.Average(jet => jet.ThrustN):G3} N)");
        terminal.Line($"Valve delay: {Text(estimate[terms.Delay].Times(1e3))} ms{Mark(doubt => doubt.Kind is FitDoubt.Delay or FitDoubt.Stamps)} (given {given.Valves.DelayS * 1e3:0.#} ms)");
        terminal.Line($"Tilt: x {Text(estimate[terms.Tilt].Times(1e3))} mrad, y {Text(estimate[terms.Tilt + 1].Times(1e3))} mrad");
        terminal.Line($"Drag: {Text(estimate[terms.Drag])} /s, spin drag {Text(estimate[terms.SpinDrag])} /s");
        terminal.Line($"Tracked point from the centre of mass: x {Text(markers.OffsetM[0].Times(1e3))} mm, y {Text(markers.OffsetM[1].Times(1e3))} mm "
            + $"(given {given.Markers.OffsetM.X * 1e3:0.#}, {given.Markers.OffsetM.Y * 1e3:0.#} mm)");
        terminal.Line($"Tracked body's turn: {Text(markers.TurnDeg)} deg (given {double.RadiansToDegrees(given.Markers.TurnRad):0.##} deg)");

        if (heldOut.Windows > 0)
        {
            (string Model, PredictionError Error)[] errors = [("Fitted", heldOut.Fitted), ("Given", heldOut.Given), ("Given, on the fitted table", heldOut.Levelled)];
            terminal.Table(
                [$"RMS error on {heldOut.Windows} held-out {HeldOut.WindowS} s windows", "Position", "Heading"],
                errors.Select(row => new[] { row.Model, $"{row.Error.PositionM * 1e3:F2} mm", $"{row.Error.HeadingRad * 180 / Math.PI:F2} deg" }));
        }

        terminal.Line("The flight cannot separate:");
        foreach (var blind in result.Blind)
            terminal.Line($"  {blind.Text}");
        if (result.Passed)
            terminal.Verdict(good: true, "FITTED", result.Doubts.Any() ? "no jet seems miswired, but some values are in doubt: see the warnings, and each ? above." : "no jet seems miswired.");
        if (markers.Fault is { } turned)
            terminal.Verdict(good: false, "TURNED", turned);
        foreach (var finding in result.Findings)
            terminal.Verdict(good: false, "MISWIRED", finding.Text);

        string Mark(Func<FitDoubt, bool> concerns) => result.Doubts.Any(concerns) ? " ?" : "";
    }

    /// <summary>To the second digit of its deviation.</summary>
    private static string Text(FittedValue? figure)
    {
        if (figure is not var (value, deviation))
            return "-";
        var format = $"F{(int)Math.Clamp(1 - Math.Floor(Math.Log10(deviation)), 0, 9)}";
        return $"{value.ToString(format, null)} +- {deviation.ToString(format, null)}";
    }
}
