using Fsw.Core.Numerics;

namespace Fsw.Core.Safety;

/// <summary>
/// Projects in a few exact steps. Each finds the constraint that is missed most, and meets it together with whichever of the last
/// two it conflicts with. That is the whole answer on the table. In orbit it misses a corner of three faces, and the vehicle then stops.
/// </summary>
internal sealed class PairedConstraints : ConstraintSet
{
    private const int MaxSteps = 3;

    // Faces that are opposed to within 8° meet too far away for any thrust, and are taken to meet at that angle.
    private const float LeastSineSquared = 0.02f;

    public PairedConstraints(int sources)
        : base(sources, attempts: 1)
    {
    }

    public override bool Project(Vector commandMPerS2, Real toleranceMPerS2)
    {
        Real fromX = commandMPerS2.X, fromY = commandMPerS2.Y, fromZ = commandMPerS2.Z, x = fromX, y = fromY, z = fromZ;
        Constraint? last = null, other = null;
        for (int i = Count - 1; i >= 0; i--)
            All[i].PushMPerS2 = 0;
        for (int step = 0; Shortfall(x, y, z) > (step == 0 ? 0 : toleranceMPerS2); step++)
        {
            if (step == MaxSteps)
                return false;
            Constraint missed = MostMissed!;
            Real nx = missed.X, ny = missed.Y, nz = missed.Z, push = missed.LeastMPerS2 - nx * fromX - ny * fromY - nz * fromZ;
            x = fromX + push * nx;
            y = fromY + push * ny;
            z = fromZ + push * nz;
            if (last != null)
            {
                Real along = Slide(missed, last, x, y, z), otherAlong = other == null ? 0 : Slide(missed, other, x, y, z);
                other = otherAlong > along ? other! : last;
                along = other.PushMPerS2 = otherAlong > along ? otherAlong : along;
                Real back = along * (nx * other.X + ny * other.Y + nz * other.Z);
                x += along * other.X - back * nx;
                y += along * other.Y - back * ny;
                z += along * other.Z - back * nz;
                push -= back;
            }

            (last = missed).PushMPerS2 = push > 0f ? push : 0;
            commandMPerS2.Set(x, y, z);
        }

        return true;
    }

    /// <summary>The multiplier with which a command on one face slides along it to meet a second constraint. That one's old multiplier is cleared.</summary>
    private static Real Slide(Constraint face, Constraint second, Real x, Real y, Real z)
    {
        second.PushMPerS2 = 0;
        Real missed = second.LeastMPerS2 - second.X * x - second.Y * y - second.Z * z;
        if (missed <= 0f)
            return 0;
        Real cosine = face.X * second.X + face.Y * second.Y + face.Z * second.Z, sineSquared = 1f - cosine * cosine;
        return sineSquared > LeastSineSquared ? missed / sineSquared : missed / LeastSineSquared;
    }
}
