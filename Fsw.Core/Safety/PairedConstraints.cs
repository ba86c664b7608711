using Fsw.Core.Numerics;

namespace Fsw.Core.Safety;

/// <summary>
/// Projects in the table's plane, in a few exact steps. Each finds the constraint that is missed most,
/// and meets it together with whichever of the last two it conflicts with.
/// </summary>
internal sealed class PairedConstraints : ConstraintSet
{
    private const int MaxSteps = 3;

    // Faces that are opposed to within 8° meet too far away for any thrust, and are taken to meet at that angle.
    private const float LeastSineSquared = 0.02f;

    // Makes the multipliers of three faces that leave no room about as large as the thrust.
    private const float TolerancesPerPush = 100;

    public PairedConstraints(int sources)
        : base(sources, attempts: 2)
    {
    }

    /// <summary>After a failure the command is no answer. Only its multipliers still serve a compromise.</summary>
    public override bool Project(Vector commandMPerS2, Real toleranceMPerS2)
    {
        Real fromX = commandMPerS2.X, fromY = commandMPerS2.Y, x = fromX, y = fromY;
        Constraint? last = null, other = null;
        for (int i = Count - 1; i >= 0; i--)
            All[i].PushMPerS2 = 0;
        for (int step = 0; Shortfall(x, y, 0) > (step == 0 ? 0 : toleranceMPerS2); step++)
        {
            Constraint missed = MostMissed!;
            if (missed == other || missed == last || (other != null && LeaveNoRoom(missed, last!, other, commandMPerS2, toleranceMPerS2)) || step == MaxSteps)
                return false;
            Real nx = missed.X, ny = missed.Y, push = missed.LeastMPerS2 - nx * fromX - ny * fromY;
            x = fromX + push * nx;
            y = fromY + push * ny;
            if (last != null)
            {
                Real along = Slide(missed, last, x, y), otherAlong = other == null ? 0 : Slide(missed, other, x, y);
                other = otherAlong > along ? other! : last;
                along = other.PushMPerS2 = otherAlong > along ? otherAlong : along;
                Real back = along * (nx * other.X + ny * other.Y);
                x += along * other.X - back * nx;
                y += along * other.Y - back * ny;
                push -= back;
            }

            (last = missed).PushMPerS2 = push > 0f ? push : 0;
            commandMPerS2.X = x;
            commandMPerS2.Y = y;
        }

        return true;
    }

    /// <summary>The multiplier with which a command on one face slides along it to meet a second constraint. That one's old multiplier is cleared.</summary>
    private static Real Slide(Constraint face, Constraint second, Real x, Real y)
    {
        second.PushMPerS2 = 0;
        Real missed = second.LeastMPerS2 - second.X * x - second.Y * y;
        if (missed <= 0f)
            return 0;
        Real sine = face.X * second.Y - face.Y * second.X;
        return Scalar.Ratio(missed, sine * sine > LeastSineSquared ? sine * sine : LeastSineSquared);
    }

    /// <summary>
    /// Three faces leave no room if some multipliers λ ≥ 0 give Σλn = 0 and Σλb > 0. Each λ is then the sine between the other two faces.
    /// They are kept, with that zero as the command, so that all three give way and none is simply dropped.
    /// </summary>
    private static bool LeaveNoRoom(Constraint a, Constraint b, Constraint c, Vector commandMPerS2, Real toleranceMPerS2)
    {
        Real forA = b.X * c.Y - b.Y * c.X, forB = c.X * a.Y - c.Y * a.X, forC = a.X * b.Y - a.Y * b.X;
        Real scale = forA + forB + forC < 0f ? -TolerancesPerPush * toleranceMPerS2 : TolerancesPerPush * toleranceMPerS2;
        forA *= scale;
        forB *= scale;
        forC *= scale;
        if (forA < 0f || forB < 0f || forC < 0f || forA * a.LeastMPerS2 + forB * b.LeastMPerS2 + forC * c.LeastMPerS2 <= 0f)
            return false;
        a.PushMPerS2 = forA;
        b.PushMPerS2 = forB;
        c.PushMPerS2 = forC;
        commandMPerS2.Set(0, 0, 0);
        return true;
    }
}
