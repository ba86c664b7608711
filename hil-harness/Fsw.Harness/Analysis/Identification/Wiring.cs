using Fsw.Harness.Analysis.Identification.Fitting;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Analysis.Identification;

internal enum Miswiring
{
    /// <summary>Far weaker than the rest, but wired as described.</summary>
    Weak,
    Dead,
    Stuck,
    Reversed,
    Swapped,

    /// <summary>It acts as another jet, which does not act as it.</summary>
    Crossed,
    Misdirected,
}

/// <param name="Jet">Counted from zero.</param>
/// <param name="ActsAs">The jet whose effect it has.</param>
internal sealed record JetFinding(int Jet, Miswiring Kind, int? ActsAs = null)
{
    public string Text => Kind switch
    {
        Miswiring.Weak => $"Jet {Jet + 1} seems far weaker than the others, and may be dead. Check its valve and nozzle.",
        Miswiring.Dead => $"Jet {Jet + 1} seems dead: its commands move nothing.",
        Miswiring.Stuck => $"Jet {Jet + 1} seems stuck open: it pushes all the time, whatever is commanded.",
        Miswiring.Reversed => $"Jet {Jet + 1} seems reversed: its force and its torque are opposite to those described.",
        Miswiring.Swapped => $"Jet {Jet + 1} seems swapped with jet {ActsAs + 1}: each has the other's effect.",
        Miswiring.Crossed => $"Jet {Jet + 1} seems miswired: it has the effect described for jet {ActsAs + 1}.",
        _ => $"Jet {Jet + 1} seems misdirected: its effect is that of no described jet. Check its position_m and direction.",
    };

    public static int[] WeakIn(IEnumerable<JetFinding> findings) => [.. findings.Where(finding => finding.Kind == Miswiring.Weak).Select(finding => finding.Jet)];
}

/// <summary>Finds the account of the wiring that explains a flight best, by adding one fault at a time for as long as that helps.</summary>
internal sealed class Wiring
{
    /// <summary>Twice the log of the odds by which a fault must explain the flight better than its absence.</summary>
    public const double Decisive = 20;

    /// <summary>Added for the less usual faults, and taken off for a weak jet. On a symmetric vehicle a reversed jet also acts as the one opposite.</summary>
    private const double Unusual = 4;

    /// <summary>Of the described effect.</summary>
    private const double DeadShare = 0.25;

    private readonly FitTerms _terms;
    private readonly NormalEquations _evidence;
    private readonly Estimate _open;
    private readonly int[] _measured;
    private readonly (JetFinding[] Account, double Cost) _best;

    /// <param name="open">Fitted under <see cref="Prior.Open"/>.</param>
    public Wiring(Fit open)
    {
        (_terms, _evidence) = (open.Terms, open.Evidence);
        _open = _evidence.Estimate(open.Prior);
        _measured = [.. Numbers.Where(jet => ForceOf(jet).Length > 3 * Math.Max(_open.Deviations[FitTerms.Along(jet)], _open.Deviations[FitTerms.Across(jet)]))];

        // The priors would take a vehicle whose jets all push backwards for a sound one with a negative supply.
        var isBackwards = _evidence.Values(PriorOf([])) is var sound && Numbers.Sum(jet => sound[FitTerms.Along(jet)]) < 0;
        JetFinding[] start = isBackwards ? [.. Numbers.Select(jet => new JetFinding(jet, Miswiring.Reversed))] : [];
        _best = (start, Cost(start));
        while (Neighbours(_best.Account).Select(account => (Account: account, Cost: Cost(account))).MinBy(trial => trial.Cost) is var next && next.Cost < _best.Cost - 1e-3)
            _best = next;
    }

    /// <summary>With the turn of the tracked body under which the wiring is judged.</summary>
    public FitTerms Terms => _terms;

    /// <summary>Along and across their described directions, of the jets whose own force the flight shows.</summary>
    public Vec3[] MeasuredForces => [.. _measured.Select(ForceOf)];

    /// <summary>Of the best account. Lower is better.</summary>
    public double LeastCost => _best.Cost;

    private IReadOnlyList<JetModel> Jets => _terms.Model.Jets;

    private IEnumerable<int> Numbers => Enumerable.Range(0, _terms.Jets);

    public IReadOnlyList<JetFinding> Findings() => [.. _best.Account.OrderBy(finding => finding.Jet).Select(finding =>
        finding.Kind == Miswiring.Dead && !IsSurelyDead(finding.Jet, _best.Account) ? finding with { Kind = Miswiring.Weak }
        : finding.ActsAs is not { } other ? finding
        : finding with { Kind = _best.Account.Any(each => each.Jet == other && each.ActsAs == finding.Jet) ? Miswiring.Swapped : Miswiring.Crossed })];

    /// <summary>The vehicle as its valves really act.</summary>
    public VehicleModel Rewired(IReadOnlyList<JetFinding> findings) => _terms.Model with
    {
        Jets = [.. Jets.Select((jet, index) => findings.FirstOrDefault(finding => finding.Jet == index) switch
        {
            { ActsAs: { } other } => Jets[other],
            { Kind: Miswiring.Reversed } => jet with { Direction = -jet.Direction },
            { Kind: Miswiring.Misdirected } => jet with { Direction = jet.Direction.RotatedAboutZ(Math.Atan2(ForceOf(index).Y, ForceOf(index).X)) },
            _ => jet,
        })],
    };

    private Vec3 ForceOf(int jet) => new(_open.Values[FitTerms.Along(jet)], _open.Values[FitTerms.Across(jet)]);

    /// <summary>Every account that differs in one jet, or in one swap.</summary>
    private IEnumerable<JetFinding[]> Neighbours(JetFinding[] account)
    {
        foreach (var jet in Numbers)
        {
            JetFinding[] rest = [.. account.Where(finding => finding.Jet != jet)];
            yield return rest;
            foreach (var kind in new[] { Miswiring.Weak, Miswiring.Dead, Miswiring.Reversed, Miswiring.Misdirected })
                yield return [.. rest, new(jet, kind)];
            yield return [.. rest.Where(finding => finding.Kind != Miswiring.Stuck), new(jet, Miswiring.Stuck)];
            foreach (var other in Numbers.Where(other => other != jet))
            {
                yield return [.. rest, new(jet, Miswiring.Crossed, other)];
                if (other > jet)
                    yield return [.. rest.Where(finding => finding.Jet != other), new(jet, Miswiring.Crossed, other), new(other, Miswiring.Crossed, jet)];
            }
        }
    }

    /// <summary>Whether, left free, its force or its torque is nearly nothing even at two deviations.</summary>
    private bool IsSurelyDead(int jet, JetFinding[] account)
    {
        var free = _evidence.Estimate(PriorOf([.. account.Select(finding => finding.Jet == jet ? finding with { Kind = Miswiring.Misdirected } : finding)]));
        double Most(int term) => Math.Abs(free.Values[term]) + 2 * free.Deviations[term];
        return Most(FitTerms.Along(jet)) < DeadShare || Most(FitTerms.Torque(jet)) < DeadShare * Math.Abs(_terms.EffectOf(jet, Jets[jet]).Z);
    }

    // The two halves of a swap are one fault, and so is giving every jet's direction as that of its exhaust.
    private double Cost(JetFinding[] account) => _evidence.Surprise(PriorOf(account)) + account.Sum(finding =>
        account.Count(other => other.Kind == Miswiring.Reversed) == _terms.Jets ? Decisive / _terms.Jets
        : account.Any(other => other.Jet == finding.ActsAs && other.ActsAs == finding.Jet) ? Decisive / 2
        : finding.Kind == Miswiring.Weak ? Decisive - Unusual
        : finding.Kind is Miswiring.Dead or Miswiring.Reversed ? Decisive
        : Decisive + Unusual);

    private Prior PriorOf(JetFinding[] account)
    {
        var actual = Rewired(account).Jets;
        var effects = Numbers.ToDictionary(jet => jet, jet => _terms.EffectOf(jet, actual[jet]));
        foreach (var finding in account)
        {
            if (finding.Kind == Miswiring.Misdirected)
                effects.Remove(finding.Jet);
            else if (finding.Kind is Miswiring.Dead or Miswiring.Stuck)
                effects[finding.Jet] = Vec3.Zero;
        }

        return Prior.Wired(_terms, effects, JetFinding.WeakIn(account), account.FirstOrDefault(finding => finding.Kind == Miswiring.Stuck) is { } stuck ? Jets[stuck.Jet] : null);
    }
}
