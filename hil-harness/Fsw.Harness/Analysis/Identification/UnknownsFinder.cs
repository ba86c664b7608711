using Fsw.Harness.Analysis.Identification.Fitting;

namespace Fsw.Harness.Analysis.Identification;

/// <summary>Something that the flight cannot tell.</summary>
/// <param name="Kind">Its name in identify.json.</param>
/// <param name="Jets">Those concerned, counted from zero.</param>
internal sealed record UnknownQuantity(string Kind, int[] Jets, string Text);

/// <summary>Finds what a flight leaves open, from a fit that assumes nothing of the jets' strength.</summary>
internal static class UnknownsFinder
{
    /// <summary>Two jets' errors are tied this closely, or more, if they only fire together.</summary>
    private const double Tied = 0.9;

    /// <param name="aligned">Fitted under <see cref="Prior.Aligned"/>.</param>
    /// <param name="openS">For each jet.</param>
    public static IEnumerable<UnknownQuantity> Of(Fit fit, Estimate aligned, Estimate pooled, double[] openS, bool showsTurn)
    {
        var (terms, model) = (fit.Terms, fit.Terms.Model);
        yield return new("mass-from-thrust", [], $"Mass from thrust: motion shows only their ratio. Thrusts are for the given {model.MassKg} kg, and scale with it.");
        yield return new("inertia-from-torque", [], $"Inertia from lever arms: torques are for the given {model.InertiaKgM2} kg m^2, and scale with it.");
        yield return new("delay-from-latency", [], "Valve delay from late pose stamps: the delay includes any lag of the stamps behind the capture.");

        int[] jets = [.. Enumerable.Range(0, terms.Jets)];
        if (jets.Where(jet => openS[jet] == 0).ToArray() is [_, ..] idle)
            yield return new("never-fired", idle, $"{Named(idle)} never fired: the vehicle file keeps what was given.");

        List<int> vague = [.. jets.Where(jet => openS[jet] > 0 && aligned.Deviations[FitTerms.Along(jet)] > Prior.JetSpread)];
        List<int> scarce = [];
        while (vague.Count > 0)
        {
            List<int> group = [vague[0]];
            for (var i = 0; i < group.Count; i++)
                group.AddRange([.. vague.Except(group).Where(jet => Math.Abs(aligned.Correlation(FitTerms.Along(group[i]), FitTerms.Along(jet))) > Tied)]);
            vague.RemoveAll(group.Contains);
            if (group.Count == 1)
                scarce.Add(group[0]);
            else
                yield return new("fire-together", [.. group.Order()], $"{Named(group)} fire only together: their joint effect is measured, and shared out as described.");
        }

        if (scarce.Count > 0)
            yield return new("fired-little", [.. scarce], $"{Named(scarce)} fired too little, or too seldom alone: such a thrust leans on the other jets'.");

        if (jets.Where(jet => openS[jet] > 0 && aligned.Deviations[FitTerms.Torque(jet)] > Prior.JetSpread).ToArray() is [_, ..] sharing)
            yield return new("torque-share", sharing, $"{Named(sharing)}: the torque is measured only in a mix with other jets', and is shared out by thrust and described arm.");

        (int Term, string Kind, string Text)[] others =
        [
            (terms.Tilt, "tilt", "Tilt: the flight is too short, or too uniform."),
            (terms.Drag, "drag", "Drag: the velocity changed too little."),
            (terms.SpinDrag, "spin-drag", "Spin drag: the turn rate changed too little."),
            (terms.Offset, "offset", "The tracked point from the centre of mass: the vehicle turned too little."),
            (terms.Delay, "delay", "Valve delay: the thrust changed too little."),
        ];
        foreach (var (_, kind, text) in others.Where(other => IsOpen(fit, pooled, other.Term)))
            yield return new(kind, [], text);
        if (!showsTurn)
            yield return new("turn", [], "The tracked body's turn on the vehicle: the jets pushed it too little.");
    }

    /// <summary>Whether the flight has failed to halve a term's uncertainty.</summary>
    public static bool IsOpen(Fit fit, Estimate estimate, int term) => estimate.Deviations[term] > Math.Sqrt(fit.Prior.Covariance[term, term]) / 2;

    private static string Named(IEnumerable<int> jets) => jets.Order().Select(jet => jet + 1).ToArray() switch
    {
        [var only] => $"Jet {only}",
        var all => $"Jets {string.Join(", ", all[..^1])} and {all[^1]}",
    };
}
