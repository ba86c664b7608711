using Fsw.Core.Numerics;

namespace Fsw.Core.Safety;

/// <summary>This cycle's constraints, and the projection of a command onto them.</summary>
internal abstract class ConstraintSet
{
    /// <summary>As many equal spheres as can touch one. Past that the slackest constraint gives way.</summary>
    private const int MaxConstraints = 12;

    public int Count;

    /// <summary>What the last <see cref="Shortfall"/> above zero was of.</summary>
    public Constraint? MostMissed;

    protected readonly Constraint[] All;

    private readonly int attempts;
    private readonly Vector gentlestMPerS2 = new();

    /// <param name="attempts">At a <see cref="Compromise"/>.</param>
    protected ConstraintSet(int sources, int attempts)
    {
        this.attempts = attempts;
        All = new Constraint[sources < MaxConstraints ? sources : MaxConstraints];
        for (int i = 0; i < All.Length; i++)
            All[i] = new Constraint();
    }

    public void Add(Real x, Real y, Real z, Real leastMPerS2, Real giveMPerS2)
    {
        Constraint? added = Count < All.Length ? All[Count++] : SlackerThan(leastMPerS2);
        if (added == null)
            return;
        added.X = x;
        added.Y = y;
        added.Z = z;
        added.LeastMPerS2 = leastMPerS2;
        added.GiveMPerS2 = giveMPerS2;
    }

    /// <summary>Moves a command to the nearest that meets every constraint. False if it still misses one by more than the tolerance.</summary>
    public abstract bool Project(Vector commandMPerS2, Real toleranceMPerS2);

    /// <summary>
    /// Where no thrust up to a limit meets them all, as between two bodies, those in conflict give up
    /// clearance together. By duality, any multipliers λ show that it must be at least (Σλb − limit |Σλn|) / Σλg.
    /// </summary>
    public void Compromise(Real limitMPerS2, Real toleranceMPerS2)
    {
        Vector least = gentlestMPerS2;
        for (int attempt = 0; attempt < attempts; attempt++)
        {
            least.Set(0, 0, 0);
            Project(least, toleranceMPerS2);

            // The multipliers are scaled to the limit, as their products would be too small to divide by.
            Real perLimit = Scalar.Ratio(1f, limitMPerS2), excess = -Scalar.Sqrt(least.Dot(least)), give = 0;
            for (int i = 0; i < Count; i++)
            {
                Constraint constraint = All[i];
                if (constraint.PushMPerS2 == 0f)
                    continue;
                Real weight = constraint.PushMPerS2 * perLimit;
                excess += weight * constraint.LeastMPerS2;
                give += weight * constraint.GiveMPerS2;
            }

            if (excess <= toleranceMPerS2)
                return;
            Real givenUp = Scalar.Clamp(Scalar.Ratio(excess, give), Limits.PositionM);
            for (int i = 0; i < Count; i++)
            {
                Constraint constraint = All[i];
                if (constraint.PushMPerS2 > 0f)
                    constraint.LeastMPerS2 -= givenUp * constraint.GiveMPerS2;
            }
        }
    }

    public void GiveUp(Real units)
    {
        for (int i = 0; i < Count; i++)
            All[i].LeastMPerS2 -= units * All[i].GiveMPerS2;
    }

    /// <summary>By how much a command misses the constraint that it misses most; zero if it meets all.</summary>
    public Real Shortfall(Real x, Real y, Real z)
    {
        Real most = 0;
        Constraint[] all = All;
        for (int i = Count - 1; i >= 0; i--)
        {
            Constraint constraint = all[i];
            Real missed = constraint.LeastMPerS2 - constraint.X * x - constraint.Y * y;
            if (z != 0f)
                missed -= constraint.Z * z;
            if (missed <= most)
                continue;
            most = missed;
            MostMissed = constraint;
        }

        return most;
    }

    private Constraint? SlackerThan(Real leastMPerS2)
    {
        Constraint? slackest = null;
        foreach (Constraint constraint in All)
        {
            if (constraint.LeastMPerS2 >= leastMPerS2)
                continue;
            slackest = constraint;
            leastMPerS2 = constraint.LeastMPerS2;
        }

        return slackest;
    }
}
