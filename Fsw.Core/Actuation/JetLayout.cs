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

    public JetLayout(TableSettings table)
    {
        Jets = new Jet[table.Jets.Length];
        Real push = 0, turn = 0;
        for (int i = 0; i < Jets.Length; i++)
        {
            JetSettings settings = table.Jets[i];
            Jet jet = Jets[i] = new Jet
            {
                X = Scalar.Ratio(settings.ForceXN, table.MassKg),
                Y = Scalar.Ratio(settings.ForceYN, table.MassKg),
                Turn = Scalar.Ratio(settings.TorqueNm, table.InertiaKgM2),
            };
            push += jet.X * jet.X + jet.Y * jet.Y;
            turn += jet.Turn * jet.Turn;
        }

        PushUnitMPerS2 = Unit(Scalar.Ratio(push, Jets.Length));
        TurnUnitRadPerS2 = Unit(Scalar.Ratio(2f * turn, Jets.Length));
        foreach (Jet jet in Jets)
        {
            jet.X = Scalar.Ratio(jet.X, PushUnitMPerS2);
            jet.Y = Scalar.Ratio(jet.Y, PushUnitMPerS2);
            jet.Turn = Scalar.Ratio(jet.Turn, TurnUnitRadPerS2);
        }

        PairOpposites();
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
                paired |= 1 << i | 1 << j;
            }
        }
    }
}
