using Fsw.Harness.Analysis.Identification.Fitting;
using Fsw.Harness.Analysis.Identification.Input;

namespace Fsw.Harness.Analysis.Identification;

/// <summary>A fitted value that is not to be taken as fact.</summary>
/// <param name="Kind">Its name in identify.json.</param>
/// <param name="Jets">Those concerned, counted from zero.</param>
/// <param name="Withheld">The vehicle file does not get the fitted value.</param>
internal sealed record FitDoubt(string Kind, int[] Jets, string Text, bool Withheld = false)
{
    public const string Thrust = "thrust", Delay = "delay", Stamps = "stamps";

    /// <summary>Jets on one supply differ from their description alike, to within this factor.</summary>
    private const double Unlike = 1.6;

    /// <summary>A thrust that is unlike the others' is believed if its deviation is under this share of it.</summary>
    private const double Sure = 0.1;

    private const double SupplyFactor = 3;
    private const double SlowValveS = 0.08;
    private const double VagueDelayS = 0.02;
    private const string KeepsDelay = "The vehicle file keeps the given delay.";

    public static IEnumerable<FitDoubt> Of(IdentifiedVehicle result, StampCheck? stamps) => [.. OfJets(result), .. OfDelay(result, stamps), .. OfDrag(result)];

    private static IEnumerable<FitDoubt> OfJets(IdentifiedVehicle result)
    {
        var usual = result.UsualShare;
        foreach (var jet in Enumerable.Range(0, result.Terms.Jets).Where(jet => result.Works(jet) && result.FindingOf(jet) is null))
        {
            var (share, thrustN) = (result.Estimate[FitTerms.Along(jet)], result.ThrustN(jet)!.Value);
            if (share.Value > usual / Unlike && share.Value < usual * Unlike)
                continue;
            var found = $"Jet {jet + 1} is fitted as {thrustN.Value:G2} ± {thrustN.Deviation:G2} N, where the other jets suggest {usual * result.Given.Jets[jet].ThrustN:G2} N.";
            yield return share.Deviation < Sure * share.Value
                ? new(Thrust, [jet], $"{found} Check its valve and nozzle.")
                : new(Thrust, [jet], $"{found} This flight cannot tell a faulty jet from a push that the model lacks, such as a tether's. The vehicle file has the suggested thrust: measure the jet alone.", Withheld: true);
        }

        foreach (var blind in result.Blind.Where(blind => blind.Kind is "never-fired" or "fire-together" or "fired-little"))
            yield return new(blind.Kind, blind.Jets, $"Not measured one by one. {blind.Text}", Withheld: blind.Kind == "never-fired");
        if (usual is < 1 / SupplyFactor or > SupplyFactor)
            yield return new("scale", [], $"The jets are fitted at {usual:G2} times their given thrust. Check the vehicle's mass, the poses' units and the supply.");
    }

    private static IEnumerable<FitDoubt> OfDelay(IdentifiedVehicle result, StampCheck? stamps)
    {
        var delay = result.Estimate[result.Terms.Delay];
        if (stamps is not null)
            yield return new(Stamps, [], $"{stamps.Warning} {KeepsDelay}", Withheld: true);
        if (delay.Value < -3 * delay.Deviation - 1e-3 || delay.Value >= Fit.MaxDelayS)
            yield return new(Delay, [], $"No valve has a delay of {delay.Value * 1e3:F0} ms. The poses and the commands seem to be on different clocks. {KeepsDelay}", Withheld: true);
        else if (delay.Deviation > VagueDelayS || UnknownsFinder.IsOpen(result.Fit, result.Estimate, result.Terms.Delay))
            yield return new(Delay, [], $"The flight gives the delay only as {delay.Value * 1e3:F0} ± {delay.Deviation * 1e3:F0} ms. {KeepsDelay}", Withheld: true);
        else if (delay.Value > Math.Max(SlowValveS, 1.5 * result.Given.Valves.DelayS + 3 * delay.Deviation))
            yield return new(Delay, [], $"A delay of {delay.Value * 1e3:F0} ms is long for a valve. Much of it may be the lag of the poses or of the log, which this flight cannot tell apart.");
    }

    private static IEnumerable<FitDoubt> OfDrag(IdentifiedVehicle result) =>
        new[] { result.Estimate[result.Terms.Drag], result.Estimate[result.Terms.SpinDrag] }.Any(drag => drag.Value < -4 * drag.Deviation - 0.005)
            ? [new("drag", [], "The fitted drag is below zero, which no table gives. Something that the model lacks pushed the vehicle, so the other values are less sure than they look.")]
            : [];
}
