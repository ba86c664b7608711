using Fsw.Core.Numerics;

namespace Fsw.Core.Actuation;

/// <summary>
/// Finds the duties t ≥ 0 of least Σt² that give a push and a turn. They have the form
/// t = max(0, bᵀλ), with b a jet's effect, so a jet and its opposite never both get one. Newton's
/// method finds the three numbers λ, unless the jets are <see cref="MirroredPairs"/>.
/// Where it does not settle, as on a request that the jets cannot give, <see cref="NearestMix"/> takes over.
/// </summary>
internal sealed class JetAllocator
{
    /// <summary>Keeps an inverse finite on a layout that does not span all three axes.</summary>
    public const float SlightRidge = 1e-5f;

    // Release 1.0 searched for longer than a cycle can afford, and its configurations still do.
    private const int MaxPasses = 8, BriefPasses = 3;

    // Requests count as alike if the cosine between them, squared, is more than this.
    private const float Alike = 0.9f;

    // The squared miss, as a fraction of the squared request, that is close enough.
    private const float Tolerance = 2.5e-5f;

    // Keeps the step finite while fewer than three independent jets are in use.
    private const float Ridge = 2e-3f;

    /// <summary>The push and turn that the duties give, in the layout's units.</summary>
    public readonly Vector Achieved = new();

    private readonly Jet[] jets;
    private readonly Real maxDuty;
    private readonly SymmetricMatrix firstGuess = new(), step = new();
    private readonly NearestMix nearest;

    // Null if the search is brief.
    private readonly MirroredPairs? pairs;

    // Warm: the step is the inverse for the jets that the last request used.
    private bool missed, mirrored, warm;

    /// <param name="brief">The search is cut short, and goes on in the next cycle if the request is much the same.</param>
    public JetAllocator(Jet[] jets, Real maxDuty, bool brief = false)
    {
        this.jets = jets;
        this.maxDuty = maxDuty;
        nearest = new NearestMix(jets);
        if (!brief)
        {
            Invert(jets, step, SlightRidge, everyJet: true);
            pairs = new MirroredPairs(jets);
            pairs.Refresh(step);
        }

        Refresh(sound: true);
    }

    /// <summary>Call when jets have been excluded or restored.</summary>
    /// <param name="sound">They are as they were at the start.</param>
    public void Refresh(bool sound)
    {
        Invert(jets, firstGuess, Ridge, everyJet: true);
        mirrored = sound && pairs is { Apply: true };
        missed = warm = false;
    }

    /// <summary>Sets every jet's duty. True if the request was not met; if it was too large, its direction is kept.</summary>
    public bool Allocate(Real x, Real y, Real turn)
    {
        if (mirrored)
            Achieved.Set(x, y, turn);
        Real peak = mirrored ? pairs!.Allocate(x, y, turn) : Solve(x, y, turn);
        if (peak <= maxDuty)
            return missed;

        Real share = Scalar.Ratio(maxDuty, peak);
        Achieved.Scale(share);
        foreach (Jet jet in jets)
            jet.Duty *= share;
        return true;
    }

    /// <summary>Sets every jet's duty, and returns the largest.</summary>
    private Real Solve(Real x, Real y, Real turn)
    {
        // It still holds what the last request got. From here to the end, it holds each product.
        Vector solved = Achieved;
        bool brief = pairs == null;
        Real squared = x * x + y * y + turn * turn, along = x * solved.X + y * solved.Y + turn * solved.Z;
        warm = brief && warm && !missed && along > 0f && along * along > Alike * squared * solved.Dot(solved);
        (warm ? step : firstGuess).Multiply(x, y, turn, solved);
        Real lambdaX = solved.X, lambdaY = solved.Y, lambdaTurn = solved.Z;
        Real allowedMiss = Tolerance * squared;
        Real gotX, gotY, gotTurn, peak;
        Jet[] all = jets;
        for (int pass = 1; ; pass++)
        {
            gotX = gotY = gotTurn = peak = 0;
            foreach (Jet jet in all)
            {
                Real duty = jet.X * lambdaX + jet.Y * lambdaY + jet.Turn * lambdaTurn;
                if (duty <= 0f)
                {
                    jet.Duty = 0;
                    continue;
                }

                jet.Duty = duty;
                gotX += duty * jet.X;
                gotY += duty * jet.Y;
                gotTurn += duty * jet.Turn;
                if (duty > peak)
                    peak = duty;
            }

            Real missX = x - gotX, missY = y - gotY, missTurn = turn - gotTurn;
            missed = missX * missX + missY * missY + missTurn * missTurn > allowedMiss;
            if (!missed || pass >= (brief ? BriefPasses : MaxPasses))
                break;

            Invert(jets, step, Ridge, everyJet: false);
            warm = true;
            step.Multiply(missX, missY, missTurn, solved);
            lambdaX += solved.X;
            lambdaY += solved.Y;
            lambdaTurn += solved.Z;
        }

        if (missed)
        {
            missed = nearest.Find(x, y, turn, allowedMiss);
            gotX = x - nearest.Miss.X;
            gotY = y - nearest.Miss.Y;
            gotTurn = turn - nearest.Miss.Z;
            peak = 0;
            foreach (Jet jet in all)
                peak = jet.Duty > peak ? jet.Duty : peak;
        }

        Achieved.Set(gotX, gotY, gotTurn);
        return peak;
    }

    /// <summary>Inverts Σ b bᵀ over the jets in use, or half that sum over every jet.</summary>
    public static void Invert(Jet[] jets, SymmetricMatrix inverse, Real ridge, bool everyJet)
    {
        Real xx = ridge, yy = ridge, zz = ridge, xy = 0, xz = 0, yz = 0;
        foreach (Jet jet in jets)
        {
            if (jet.Duty <= 0f && !everyJet)
                continue;
            Real x = jet.X, y = jet.Y, z = jet.Turn;
            xx += x * x;
            yy += y * y;
            zz += z * z;
            xy += x * y;
            xz += x * z;
            yz += y * z;
        }

        Real cofactorXx = yy * zz - yz * yz, cofactorXy = xz * yz - xy * zz, cofactorXz = xy * yz - xz * yy;
        Real scale = Scalar.Ratio(everyJet ? 2f : 1f, xx * cofactorXx + xy * cofactorXy + xz * cofactorXz);
        inverse.Xx = scale * cofactorXx;
        inverse.Xy = scale * cofactorXy;
        inverse.Xz = scale * cofactorXz;
        inverse.Yy = scale * (xx * zz - xz * xz);
        inverse.Yz = scale * (xy * xz - xx * yz);
        inverse.Zz = scale * (xx * yy - xy * xy);
    }
}
