using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core.Actuation;

/// <summary>The jets' geometry, scaled so that a typical jet pushes and turns by about one. That keeps the allocation well conditioned.</summary>
internal sealed class JetLayout
{
    // Jets within 8° of exactly undoing each other, in push and turn together, count as opposed.
    private const float OpposedCosine = -0.99f;

    public readonly Jet[] Jets;

    /// <summary>What one unit of push and one unit of turn stand for.</summary>
    public readonly Real PushUnitMPerS2, TurnUnitRadPerS2;

    /// <summary>The push and turn of a stuck jet and of the one held open against it.</summary>
    public readonly Vector Bias = new();

    /// <summary>That second jet, if there is one, and its duty.</summary>
    public Jet? Opposing;
    public Real OpposingDuty;

    private readonly TableSettings table;

    // A bit for each jet that has been taken out.
    private int retired;

    public JetLayout(TableSettings table)
    {
        this.table = table;
        Jets = new Jet[table.Jets.Length];
        Real push = 0, turn = 0;
        for (int i = 0; i < Jets.Length; i++)
        {
            Jet jet = Jets[i] = new Jet();
            Describe(i, 1f, 1f);
            push += jet.X * jet.X + jet.Y * jet.Y;
            turn += jet.Turn * jet.Turn;
        }

        PushUnitMPerS2 = Unit(Scalar.Ratio(push, Jets.Length));
        TurnUnitRadPerS2 = Unit(Scalar.Ratio(2f * turn, Jets.Length));
        for (int i = 0; i < Jets.Length; i++)
            Describe(i, PushUnitMPerS2, TurnUnitRadPerS2);
        PairOpposites();
    }

    /// <summary>Undoes <see cref="Exclude"/>.</summary>
    public void Restore()
    {
        for (int i = 0; retired >> i != 0; i++)
        {
            if ((retired >> i & 1) != 0)
                Describe(i, PushUnitMPerS2, TurnUnitRadPerS2);
        }

        retired = 0;
    }

    /// <summary>Takes failed jets out of a whole layout: each then seems to have no effect. The allocator must be refreshed.</summary>
    /// <param name="dead">A bit for each jet.</param>
    /// <param name="stuck">The index of a jet that is stuck open, or -1.</param>
    public void Exclude(int dead, int stuck, Real maxDuty)
    {
        for (int i = 0; dead >> i != 0; i++)
        {
            if ((dead >> i & 1) != 0)
                Retire(i, 0);
        }

        Bias.Set(0, 0, 0);
        Opposing = null;
        if (stuck < 0)
            return;

        Jet open = Jets[stuck];
        Opposing = open.Opposite;
        if (Opposing is { } opposing)
        {
            OpposingDuty = Scalar.Clamp(Scalar.Ratio(-open.Dot(opposing), opposing.Dot(opposing)), maxDuty);
            for (int i = Jets.Length - 1; i >= 0; i--)
            {
                if (Jets[i] == opposing)
                    Retire(i, OpposingDuty);
            }
        }

        Retire(stuck, 1f);
    }

    private void Retire(int index, Real duty)
    {
        Jet jet = Jets[index];
        retired |= 1 << index;
        Bias.Set(Bias.X + duty * jet.X, Bias.Y + duty * jet.Y, Bias.Z + duty * jet.Turn);
        jet.X = jet.Y = jet.Turn = 0;
        jet.OwedUs = 0;
    }

    private void Describe(int index, Real pushUnitMPerS2, Real turnUnitRadPerS2)
    {
        JetSettings settings = table.Jets[index];
        Jet jet = Jets[index];
        jet.X = Scalar.Ratio(Scalar.Ratio(settings.ForceXN, table.MassKg), pushUnitMPerS2);
        jet.Y = Scalar.Ratio(Scalar.Ratio(settings.ForceYN, table.MassKg), pushUnitMPerS2);
        jet.Turn = Scalar.Ratio(Scalar.Ratio(settings.TorqueNm, table.InertiaKgM2), turnUnitRadPerS2);
    }

    private static Real Unit(Real meanSquare) => meanSquare > 1e-9f ? Scalar.Sqrt(meanSquare) : 1f;

    private void PairOpposites()
    {
        int paired = 0;
        for (int i = 0; i < Jets.Length; i++)
        {
            Jet jet = Jets[i];
            Real strength = Scalar.Sqrt(jet.Dot(jet));
            for (int j = i + 1; j < Jets.Length && (paired >> i & 1) == 0; j++)
            {
                Real otherStrength = Scalar.Sqrt(Jets[j].Dot(Jets[j]));
                if ((paired >> j & 1) != 0 || jet.Dot(Jets[j]) >= OpposedCosine * strength * otherStrength)
                    continue;
                jet.Opposite = Jets[j];
                jet.StrengthOverOpposite = Scalar.Clamp(Scalar.Ratio(strength, otherStrength), 100f);
                Jets[j].Opposite = jet;
                Jets[j].StrengthOverOpposite = Scalar.Clamp(Scalar.Ratio(otherStrength, strength), 100f);
                paired |= 1 << i | 1 << j;
            }
        }
    }
}
