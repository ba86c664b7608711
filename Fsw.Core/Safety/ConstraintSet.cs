using Fsw.Core.Numerics;

namespace Fsw.Core.Safety;

/// <summary>This cycle's constraints, and the projection of a command onto them by Hildreth's method.</summary>
internal sealed class ConstraintSet
{
    /// <summary>As many equal spheres as can touch one. Past that the slackest constraint gives way.</summary>
    private const int MaxConstraints = 12;
    private const int MaxSweeps = 8;
    private const int MaxAttempts = 3;

    public int Count;

    private readonly Constraint[] all;
    private readonly Vector gentlestMPerS2 = new();

    public ConstraintSet(int sources)
    {
        all = new Constraint[sources < MaxConstraints ? sources : MaxConstraints];
        for (int i = 0; i < all.Length; i++)
            all[i] = new Constraint();
    }

    public void Add(Real x, Real y, Real z, Real leastMPerS2, Real giveMPerS2)
    {
        Constraint? added = Count < all.Length ? all[Count++] : SlackerThan(leastMPerS2);
        if (added == null)
            return;
        added.X = x;
        added.Y = y;
        added.Z = z;
        added.LeastMPerS2 = leastMPerS2;
        added.GiveMPerS2 = giveMPerS2;
    }

    /// <summary>Moves a command to the nearest that meets every constraint. False if it still misses one by more than the tolerance.</summary>
    public bool Project(Vector commandMPerS2, Real toleranceMPerS2)
    {
        Real x = commandMPerS2.X, y = commandMPerS2.Y, z = commandMPerS2.Z;
        int count = Count, settled = 0;

        // Done once every constraint in a row has asked for no change.
        for (int visit = 0, i = 0; settled < count && visit < MaxSweeps * count; visit++)
        {
            Constraint constraint = all[i];
            i = i + 1 < count ? i + 1 : 0;
            Real push = visit < count ? 0 : constraint.PushMPerS2;
            Real step = constraint.LeastMPerS2 - constraint.X * x - constraint.Y * y - constraint.Z * z;
            if (step < -push)
                step = -push;
            constraint.PushMPerS2 = push + step;
            settled = step > toleranceMPerS2 || step < -toleranceMPerS2 ? 1 : settled + 1;
            if (step == 0f)
                continue;
            x += step * constraint.X;
            y += step * constraint.Y;
            z += step * constraint.Z;
        }

        commandMPerS2.Set(x, y, z);
        return settled >= count || Shortfall(x, y, z) <= toleranceMPerS2;
    }

    /// <summary>
    /// Where no thrust up to a limit meets them all, as between two bodies, those in conflict give up
    /// clearance together. By duality, any multipliers λ show that it must be at least (Σλb − limit |Σλn|) / Σλg.
    /// </summary>
    public void Compromise(Real limitMPerS2, Real toleranceMPerS2)
    {
        Vector least = gentlestMPerS2;
        for (int attempt = 0; attempt < MaxAttempts; attempt++)
        {
            least.Set(0, 0, 0);
            Project(least, toleranceMPerS2);

            // The multipliers are scaled to the limit, as their products would be too small to divide by.
            Real perLimit = Scalar.Ratio(1f, limitMPerS2), excess = -Scalar.Sqrt(least.Dot(least)), give = 0;
            for (int i = 0; i < Count; i++)
            {
                Real weight = all[i].PushMPerS2 * perLimit;
                excess += weight * all[i].LeastMPerS2;
                give += weight * all[i].GiveMPerS2;
            }

            if (excess <= toleranceMPerS2)
                return;
            Real givenUp = Scalar.Clamp(Scalar.Ratio(excess, give), Limits.PositionM);
            for (int i = 0; i < Count; i++)
            {
                if (all[i].PushMPerS2 > 0f)
                    all[i].LeastMPerS2 -= givenUp * all[i].GiveMPerS2;
            }
        }
    }

    public void GiveUp(Real units)
    {
        for (int i = 0; i < Count; i++)
            all[i].LeastMPerS2 -= units * all[i].GiveMPerS2;
    }

    /// <summary>By how much a command misses the constraint that it misses most; zero if it meets all.</summary>
    public Real Shortfall(Real x, Real y, Real z)
    {
        Real most = 0;
        for (int i = 0; i < Count; i++)
        {
            Constraint constraint = all[i];
            Real missed = constraint.LeastMPerS2 - constraint.X * x - constraint.Y * y - constraint.Z * z;
            if (missed > most)
                most = missed;
        }

        return most;
    }

    private Constraint? SlackerThan(Real leastMPerS2)
    {
        Constraint? slackest = null;
        foreach (Constraint constraint in all)
        {
            if (constraint.LeastMPerS2 >= leastMPerS2)
                continue;
            slackest = constraint;
            leastMPerS2 = constraint.LeastMPerS2;
        }

        return slackest;
    }
}
