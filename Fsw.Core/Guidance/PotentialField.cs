using Fsw.Core.Navigation;
using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core.Guidance;

/// <summary>
/// The exact gradient of eq. 14, U = ½ eᵀPe + ¼ (eᵀMe) Σ ψ exp(−dᵀNd/σ), with e the offset from
/// the goal and d the offset from a body.
/// </summary>
internal sealed class PotentialField
{
    private const float MaxPsi = 1e6f;

    /// <summary>Pe.</summary>
    public readonly Vector AttractionMPerS = new();

    /// <summary>The rest of ∇U. Not written unless <see cref="Repels"/>.</summary>
    public readonly Vector RepulsionMPerS = new();

    public bool Repels;

    private readonly SymmetricMatrix p, m, n;
    private readonly Vector stretchedM = new();
    private readonly bool shaped;
    private readonly Real psiScale;
    private readonly Navigator state;
    private readonly GoalSchedule goal;

    // Σ E and Σ E N d/σ over the bodies added so far, the second in 1/m.
    private Real height, slopeX, slopeY, slopeZ;

    public PotentialField(Gains gains, Navigator state, GoalSchedule goal)
    {
        this.state = state;
        this.goal = goal;
        p = gains.P;
        m = gains.M;
        n = gains.N;
        shaped = !n.IsIdentity;
        psiScale = 2f * Scalar.Ratio(p.Xx + p.Yy + p.Zz, m.Xx + m.Yy + m.Zz);
    }

    /// <summary>Adds a body that has just been located, as it will stand after a lead time.</summary>
    public void Add(Body body, Real leadS)
    {
        if (body.RangeSquaredM2 >= body.FieldReachSquaredM2 || body.Open)
            return;

        Navigator own = state;
        Vector velocity = body.VelocityMPerS;
        Real dx = body.OffsetXM + (own.X.Rate - velocity.X) * leadS;
        Real dy = body.OffsetYM + (own.Y.Rate - velocity.Y) * leadS;
        Real dz = body.OffsetZM + (own.Z.Rate - velocity.Z) * leadS;
        Real x = dx, y = dy, z = dz;
        if (shaped)
        {
            n.Multiply(dx, dy, dz, stretchedM);
            x = stretchedM.X;
            y = stretchedM.Y;
            z = stretchedM.Z;
        }

        if (body.Moves || goal.Moves || body.PsiRevision != goal.Revision)
            SetPsi(body);
        Real bump = body.Psi * Scalar.Exp(-(dx * x + dy * y + dz * z) * body.InverseSigmaPerM2);
        height += bump;
        bump *= body.InverseSigmaPerM2;
        slopeX += bump * x;
        slopeY += bump * y;
        slopeZ += bump * z;
    }

    /// <summary>Finds the gradient after a lead time from the bodies added, and forgets them.</summary>
    public void Finish(Real leadS)
    {
        Navigator own = state;
        Vector target = goal.PositionM, velocity = goal.VelocityMPerS;
        Real ex = own.X.Position - target.X + (own.X.Rate - velocity.X) * leadS;
        Real ey = own.Y.Position - target.Y + (own.Y.Rate - velocity.Y) * leadS;
        Real ez = own.Z.Position - target.Z + (own.Z.Rate - velocity.Z) * leadS;
        p.Multiply(ex, ey, ez, AttractionMPerS);
        Real half = 0.5f * height;
        Repels = half > 0f;
        if (Repels)
        {
            Vector repulsion = RepulsionMPerS;
            m.Multiply(ex, ey, ez, repulsion);
            Real weight = 0.5f * (ex * repulsion.X + ey * repulsion.Y + ez * repulsion.Z);
            repulsion.X = half * repulsion.X - weight * slopeX;
            repulsion.Y = half * repulsion.Y - weight * slopeY;
            repulsion.Z = half * repulsion.Z - weight * slopeZ;
        }

        height = slopeX = slopeY = slopeZ = 0;
    }

    /// <summary>Chooses ψ so that, with the body in line with the goal, ∇U is zero at the stand-off.</summary>
    private void SetPsi(Body body)
    {
        BodySettings settings = body.Settings;
        if (settings.Psi > 0f)
        {
            body.Psi = settings.Psi;
        }
        else
        {
            Vector target = goal.PositionM;
            Real x = state.X.Position - target.X - body.OffsetXM, y = state.Y.Position - target.Y - body.OffsetYM, z = state.Z.Position - target.Z - body.OffsetZM;
            Real leverage = (Scalar.Sqrt(x * x + y * y + z * z) + settings.StandOffM) * settings.StandOffM * body.InverseSigmaPerM2 - 1f;
            Real psi = psiScale * body.StandOffGrowth;
            if (leverage > 1f)
                psi /= leverage;
            body.Psi = psi < MaxPsi ? psi : MaxPsi;
        }

        body.PsiRevision = goal.Revision;
    }
}
