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
    private readonly bool shaped;
    private readonly Real psiScale;
    private readonly Navigator state;
    private readonly GoalSchedule goal;
    private readonly Surroundings surroundings;
    private Real errorX, errorY, errorZ;

    public PotentialField(Gains gains, Navigator state, GoalSchedule goal, Surroundings surroundings)
    {
        this.state = state;
        this.goal = goal;
        this.surroundings = surroundings;
        p = gains.P;
        m = gains.M;
        n = gains.N;
        shaped = !n.IsIdentity;
        psiScale = 2f * Scalar.Ratio(p.Xx + p.Yy + p.Zz, m.Xx + m.Yy + m.Zz);
    }

    public void Update()
    {
        Vector target = goal.PositionM;
        Real ex = errorX = state.X.Position - target.X;
        Real ey = errorY = state.Y.Position - target.Y;
        Real ez = errorZ = state.Z.Position - target.Z;
        p.Multiply(ex, ey, ez, AttractionMPerS);

        Vector repulsion = RepulsionMPerS;
        Real height = 0, slopeX = 0, slopeY = 0, slopeZ = 0;
        Body[] near = surroundings.Near;
        for (int i = surroundings.NearCount - 1; i >= 0; i--)
        {
            Body body = near[i];
            Real exponent = body.RangeSquaredM2;
            if (exponent >= body.FieldReachSquaredM2)
                continue;

            Real dx = body.OffsetXM, dy = body.OffsetYM, dz = body.OffsetZM;
            if (shaped)
            {
                n.Multiply(dx, dy, dz, repulsion);
                exponent = dx * repulsion.X + dy * repulsion.Y + dz * repulsion.Z;
                dx = repulsion.X;
                dy = repulsion.Y;
                dz = repulsion.Z;
            }

            if (body.Moves || goal.Moves || body.PsiRevision != goal.Revision)
                SetPsi(body);
            Real bump = body.Psi * Scalar.Exp(-exponent * body.InverseSigmaPerM2);
            height += bump;
            bump *= body.InverseSigmaPerM2;
            slopeX += bump * dx;
            slopeY += bump * dy;
            slopeZ += bump * dz;
        }

        Repels = height > 0f;
        if (!Repels)
            return;

        m.Multiply(ex, ey, ez, repulsion);
        Real weight = 0.5f * (ex * repulsion.X + ey * repulsion.Y + ez * repulsion.Z);
        height *= 0.5f;
        repulsion.X = height * repulsion.X - weight * slopeX;
        repulsion.Y = height * repulsion.Y - weight * slopeY;
        repulsion.Z = height * repulsion.Z - weight * slopeZ;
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
            Real x = errorX - body.OffsetXM, y = errorY - body.OffsetYM, z = errorZ - body.OffsetZM;
            Real leverage = (Scalar.Sqrt(x * x + y * y + z * z) + settings.StandOffM) * settings.StandOffM * body.InverseSigmaPerM2 - 1f;
            Real psi = psiScale * body.StandOffGrowth;
            if (leverage > 1f)
                psi /= leverage;
            body.Psi = psi < MaxPsi ? psi : MaxPsi;
        }

        body.PsiRevision = goal.Revision;
    }
}
