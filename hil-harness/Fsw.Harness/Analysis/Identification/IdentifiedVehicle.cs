using Fsw.Harness.Analysis.Identification.Fitting;
using Fsw.Harness.Analysis.Identification.Input;
using Fsw.Harness.Model.Scenarios;
using MathNet.Numerics.Statistics;

namespace Fsw.Harness.Analysis.Identification;

/// <summary>Everything that one flight says of a vehicle.</summary>
/// <param name="Fit">Of the vehicle as its valves really act.</param>
/// <param name="OpenS">For each jet: how long it was open while the poses were used.</param>
internal sealed record IdentifiedVehicle(
    VehicleModel Given,
    Fit Fit,
    Estimate Estimate,
    FittedMarkers Markers,
    double[] OpenS,
    int DroppedPoses,
    IReadOnlyList<JetFinding> Findings,
    IReadOnlyList<UnknownQuantity> Blind,
    IReadOnlyList<string> Warnings)
{
    public const double MinDurationS = 3;
    public const int MinPoses = 15;

    public FitTerms Terms => Fit.Terms;

    public bool Passed => Findings.Count == 0 && Markers.Fault is null;

    /// <summary>Null unless the flight's stamps are suspect.</summary>
    public StampCheck? Stamps { get; init; }

    public IEnumerable<FitDoubt> Doubts => FitDoubt.Of(this, Stamps);

    /// <summary>The working jets' median thrust, as a share of what was given.</summary>
    public double UsualShare => Enumerable.Range(0, Terms.Jets).Where(Works).Select(jet => Estimate[FitTerms.Along(jet)].Value).DefaultIfEmpty(1).Median();

    public PlantModel Plant => PlantModel.Of(Terms, Estimate.Values);

    /// <summary>Over the jets that fired and are sound, or null if there is none.</summary>
    public double? MeanThrustN => Enumerable.Range(0, Terms.Jets).Where(Works).Average(jet => ThrustN(jet)?.Value);

    /// <param name="flight">Its poses have been moved to the centre by the markers of <paramref name="given"/>.</param>
    /// <param name="source">Names the flight in messages.</param>
    public static IdentifiedVehicle From(FlightData flight, VehicleModel given, string source, CancellationToken stop = default)
    {
        if (flight.DurationS < MinDurationS || flight.Poses < MinPoses)
            throw new InputException($"{source}: only {flight.DurationS:0.#} s of poses ({flight.Poses} after averaging) have known valve commands. A fit needs {MinDurationS} s and {MinPoses}.");
        if (OpenSeconds(flight, given).Sum() == 0)
            throw new InputException($"{source}: no valve was open for the minimum pulse of {given.Source} while there were poses, so there is nothing to fit.");

        var open = Fit.Screened(flight, new(given), stop);
        var wiring = MarkerTurn.Rough(open);
        var findings = wiring.Findings();

        var terms = new FitTerms(wiring.Rewired(findings), wiring.Terms.TurnRad);
        var leaks = findings.Any(finding => finding.Kind == Miswiring.Stuck);
        var unsound = findings.Where(finding => finding.Kind is Miswiring.Dead or Miswiring.Stuck or Miswiring.Misdirected).Select(finding => finding.Jet);
        var prior = Prior.Pooled(terms, Enumerable.Range(0, terms.Jets).Except(unsound), JetFinding.WeakIn(findings), leaks);
        var (fit, turnRad) = MarkerTurn.Refined(Fit.Of(open.Flight, terms, prior, stop), stop);
        var (evidence, openS) = (fit.Evidence, OpenSeconds(fit.Flight, given));
        var estimate = evidence.Estimate(fit.Prior);
        estimate.Values[terms.Delay] = fit.Values[terms.Delay];

        var byWeakness = findings.ToLookup(finding => finding.Kind == Miswiring.Weak);
        var markers = new FittedMarkers(given.Markers, estimate[terms.Offset], estimate[terms.Offset + 1], turnRad);
        string[] warnings = [.. byWeakness[true].Select(finding => finding.Text), .. markers.Warnings];

        UnknownQuantity[] blind = [.. UnknownsFinder.Of(fit, evidence.Estimate(Prior.Aligned(terms, leaks)), estimate, openS, showsTurn: turnRad is not null)];
        return new(given, fit, estimate, markers, openS, flight.Poses - fit.Flight.Poses, [.. byWeakness[false]], blind, warnings);
    }

    /// <summary>Null for a jet that never fired.</summary>
    public FittedValue? ThrustN(int jet) => OpenS[jet] > 0 ? Estimate[FitTerms.Along(jet)].Times(Terms.Model.Jets[jet].ThrustN) : null;

    public FittedValue? TorqueNm(int jet) => OpenS[jet] > 0 ? Estimate[FitTerms.Torque(jet)].Times(Terms.Model.Jets[jet].ThrustN * Terms.ArmM) : null;

    public JetFinding? FindingOf(int jet) => Findings.FirstOrDefault(finding => finding.Jet == jet);

    /// <summary>Whether it fired, and its commands had an effect.</summary>
    public bool Works(int jet) => OpenS[jet] > 0 && FindingOf(jet)?.Kind is not (Miswiring.Dead or Miswiring.Stuck);

    public HeldOut Validate(CancellationToken stop = default) => HeldOut.Of(Fit, PlantModel.Described(Given), stop);

    private static double[] OpenSeconds(FlightData flight, VehicleModel model)
    {
        var openings = new JetPushTimes(flight, model, model.Valves.DelayS);
        return [.. model.Jets.Select((_, jet) => flight.Runs.Sum(run => openings.Within(jet, run[0].TimeS, run[^1].TimeS).OpenS))];
    }
}
