using Fsw.Core.Numerics;

namespace Fsw.Core.Safety;

/// <summary>Projects by Hildreth's method: in orbit, and on the table for a ground station or flight log of release 1.0.</summary>
internal sealed class SweptConstraints : ConstraintSet
{
    private const int MaxSweeps = 8;

    public SweptConstraints(int sources)
        : base(sources, attempts: 3)
    {
    }

    public override bool Project(Vector commandMPerS2, Real toleranceMPerS2)
    {
        Real x = commandMPerS2.X, y = commandMPerS2.Y, z = commandMPerS2.Z;
        int count = Count, settled = 0;

        // Done once every constraint in a row has asked for no change.
        for (int visit = 0, i = 0; settled < count && visit < MaxSweeps * count; visit++)
        {
            Constraint constraint = All[i];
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
}
