using Fsw.Harness.Analysis.Identification.Fitting;
using Fsw.Harness.Analysis.Identification.Input;
using Fsw.Harness.Ground.Patterns;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Analysis.Identification;

/// <summary>A vehicle's markers, latency and thrusts, from the long pattern that it has flown.</summary>
/// <param name="LatencyS">Poses cannot tell a late valve from a late pose, so the valves' delay is taken as described, and all the rest is latency.</param>
internal sealed record Calibration(IdentifiedVehicle Fit, FittedValue LatencyS)
{
    // What a calibration must reach, as two standard deviations.
    private const double OffsetM = 0.002, TurnDeg = 0.5, LagS = 0.010;

    public Markers Markers => new(new(Fit.Markers.OffsetM[0].Value, Fit.Markers.OffsetM[1].Value), double.DegreesToRadians(Fit.Markers.TurnDeg!.Value.Value), Math.Max(LatencyS.Value, 0));

    /// <summary>What makes it unfit to fly by, a sentence to each.</summary>
    public IEnumerable<string> Faults => Fit.Findings.Select(finding => finding.Text).Concat(Fit.Markers.TurnDeg is null ? ["The jets pushed it too little to show how its markers are turned."] : []);

    public IEnumerable<string> Warnings
    {
        get
        {
            if (Fit.Markers.OffsetM.Any(part => 2 * part.Deviation > OffsetM) || 2 * Fit.Markers.TurnDeg?.Deviation > TurnDeg || 2 * LatencyS.Deviation > LagS)
                yield return $"It is less sure than {1e3 * OffsetM} mm, {TurnDeg}° and {1e3 * LagS} ms. More room, faster poses and a table without draughts all help.";
            if (LatencyS.Value < -2 * LatencyS.Deviation)
                yield return $"It reacts {-1e3 * LatencyS.Value:0} ms sooner than its valves' delay_s allows, so that is too long.";
        }
    }

    /// <summary>Each figure with two standard deviations.</summary>
    public string Figures
    {
        get
        {
            static string Text(FittedValue figure, string format) => $"{(Math.Round(figure.Value, format.Length - 2) + 0).ToString(format)} ± {(2 * figure.Deviation).ToString(format)}";
            var offsetMm = Fit.Markers.OffsetM.Select(part => Text(part.Times(1e3), "0.0"));
            var thrustsN = Fit.Given.Jets.Select((_, jet) => $"{Fit.ThrustN(jet)?.Value:G3}");
            return $"markers at ({string.Join(", ", offsetMm)}) mm and turned by {Text(Fit.Markers.TurnDeg!.Value, "0.00")}°, latency {Text(LatencyS.Times(1e3), "0.0")} ms, jets of {string.Join(", ", thrustsN)} N";
        }
    }

    /// <param name="assumedLatencyS">What was taken off the poses' times.</param>
    /// <param name="name">Of the vehicle, for messages.</param>
    /// <exception cref="InputException">The pattern shows too little.</exception>
    public static Calibration Of(CheckPattern pattern, VehicleModel model, double periodS, double assumedLatencyS, string name)
    {
        var flight = new FlightBuilder(name, model, new(double.NegativeInfinity, double.PositiveInfinity)) { PeriodS = periodS };
        flight.Know(pattern.Poses[0].TimeS, pattern.Poses[^1].TimeS);
        foreach (var pose in pattern.Poses)
            flight.AddPose(model.Markers.ToTracked(pose));
        foreach (var (jet, fromS, toS) in pattern.Pulses)
        {
            flight.Set(jet, energised: true, (long)Math.Round(fromS * 1e6));
            flight.Set(jet, energised: false, (long)Math.Round(toS * 1e6));
        }

        var fit = IdentifiedVehicle.From(flight.Build(), model, name);
        var delayS = fit.Estimate[fit.Terms.Delay];
        return new(fit, delayS with { Value = assumedLatencyS + delayS.Value - model.Valves.DelayS });
    }

    /// <summary>The given vehicle file with the measured values in it.</summary>
    /// <exception cref="InputException">A vehicle file cannot hold them.</exception>
    public string VehicleFile()
    {
        var file = new RevisedVehicleFile(Fit.Given, "calibrated");
        return file.TrySetMarkers(Markers) && Enumerable.Range(0, Fit.Given.Jets.Count).All(jet => Fit.ThrustN(jet) is { } thrustN && file.TrySetThrust(jet, thrustN.Value))
            ? file.Text("The markers, the latency and the jets' thrusts were measured by `fsw calibrate`. All else is as it was given.")
            : throw new InputException($"A vehicle file cannot hold what was measured: {Figures}.");
    }
}
