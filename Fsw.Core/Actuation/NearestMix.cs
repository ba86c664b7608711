using Fsw.Core.Numerics;

namespace Fsw.Core.Actuation;

/// <summary>
/// The duties that come nearest a request, on any layout. Three jets are always enough for that.
/// Each round brings in the jet that points most along the miss, so the miss only ever shrinks.
/// </summary>
internal sealed class NearestMix
{
    private const int MaxRounds = 8;

    // Below this determinant, jets are too nearly in one line or plane to be solved for in single precision.
    private const float MinSpread = 1e-5f;

    /// <summary>The request less what the duties give, in the layout's units.</summary>
    public readonly Vector Miss = new();

    private readonly Jet[] jets;

    // Has no effect, and stands in the places that no jet takes.
    private readonly Jet idle = new();
    private Jet first, second, third;
    private Real firstDuty, secondDuty, thirdDuty;
    private Real x, y, turn, missSquared;

    public NearestMix(Jet[] jets)
    {
        this.jets = jets;
        first = second = third = idle;
    }

    /// <summary>Sets every jet's duty. True if the squared miss is more than is allowed.</summary>
    public bool Find(Real x, Real y, Real turn, Real allowedMiss)
    {
        this.x = x;
        this.y = y;
        this.turn = turn;
        first = second = third = idle;
        Miss.Set(x, y, turn);
        missSquared = x * x + y * y + turn * turn;
        for (int round = 0; round < MaxRounds && missSquared > allowedMiss && third == idle; round++)
        {
            Real before = missSquared;
            Jet added = MostHelpful(), a = first, b = second;
            TryOne(added);
            TryTwo(added, a);
            TryTwo(added, b);
            TryThree(added, a, b);
            if (missSquared >= before)
                break;
        }

        foreach (Jet jet in jets)
            jet.Duty = jet == first ? firstDuty : jet == second ? secondDuty : jet == third ? thirdDuty : 0;
        return missSquared > allowedMiss;
    }

    private Jet MostHelpful()
    {
        Jet best = idle;
        Real most = 0;
        foreach (Jet jet in jets)
        {
            Real help = jet.X * Miss.X + jet.Y * Miss.Y + jet.Turn * Miss.Z;
            if (help > most && jet != first && jet != second)
            {
                most = help;
                best = jet;
            }
        }

        return best;
    }

    private Real Along(Jet jet) => jet.X * x + jet.Y * y + jet.Turn * turn;

    private void TryOne(Jet a) => Keep(a, Scalar.Ratio(Along(a), a.Dot(a)), idle, 0, idle, 0);

    private void TryTwo(Jet a, Jet b)
    {
        Real aa = a.Dot(a), bb = b.Dot(b), ab = a.Dot(b), spread = aa * bb - ab * ab;
        if (spread > MinSpread)
            Keep(a, Scalar.Ratio(bb * Along(a) - ab * Along(b), spread), b, Scalar.Ratio(aa * Along(b) - ab * Along(a), spread), idle, 0);
    }

    /// <summary>Cramer's rule.</summary>
    private void TryThree(Jet a, Jet b, Jet c)
    {
        Real spread = Volume(a.X, a.Y, a.Turn, b, c);
        if (spread <= MinSpread && spread >= -MinSpread)
            return;
        Real scale = Scalar.Ratio(spread < 0f ? -1f : 1f, spread < 0f ? -spread : spread);
        Keep(a, scale * Volume(x, y, turn, b, c), b, scale * Volume(x, y, turn, c, a), c, scale * Volume(x, y, turn, a, b));
    }

    private static Real Volume(Real x, Real y, Real turn, Jet b, Jet c) =>
        x * (b.Y * c.Turn - b.Turn * c.Y) + y * (b.Turn * c.X - b.X * c.Turn) + turn * (b.X * c.Y - b.Y * c.X);

    /// <summary>Takes these duties if none is negative and they come nearer than any so far.</summary>
    private void Keep(Jet a, Real aDuty, Jet b, Real bDuty, Jet c, Real cDuty)
    {
        if (aDuty < 0f || bDuty < 0f || cDuty < 0f)
            return;
        Real missX = x - aDuty * a.X - bDuty * b.X - cDuty * c.X;
        Real missY = y - aDuty * a.Y - bDuty * b.Y - cDuty * c.Y;
        Real missTurn = turn - aDuty * a.Turn - bDuty * b.Turn - cDuty * c.Turn;
        Real squared = missX * missX + missY * missY + missTurn * missTurn;
        if (squared >= missSquared)
            return;

        missSquared = squared;
        Miss.Set(missX, missY, missTurn);
        first = a;
        second = b;
        third = c;
        firstDuty = aDuty;
        secondDuty = bDuty;
        thirdDuty = cDuty;
    }
}
