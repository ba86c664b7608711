using Fsw.Core.Numerics;

namespace Fsw.Core.Actuation;

/// <summary>The short way for the usual layout, in which every jet has an exact opposite: each pair's duty is linear in the request.</summary>
internal sealed class MirroredPairs
{
    // How far a pair may be from cancelling, as a squared share of one jet's effect.
    private const float Tolerance = 1e-6f;

    /// <summary>False for any other layout.</summary>
    public bool Apply;

    private readonly Jet[] jets;
    private readonly Jet[] leads;

    // Each lead jet's signed duty for a unit request along each axis.
    private readonly Vector[] rows;

    public MirroredPairs(Jet[] jets)
    {
        this.jets = jets;
        leads = new Jet[jets.Length / 2];
        rows = new Vector[leads.Length];
        for (int i = 0; i < rows.Length; i++)
            rows[i] = new Vector();
    }

    /// <param name="inverse">Of half of Σ b bᵀ over every jet.</param>
    public void Refresh(SymmetricMatrix inverse)
    {
        int count = 0;
        Real trace = 0;
        for (int i = 0; i < jets.Length; i++)
        {
            Jet jet = jets[i];
            for (int later = i + 1; later < jets.Length; later++)
            {
                if (jets[later] != jet.Opposite || !Cancel(jet, jets[later]))
                    continue;
                Vector row = rows[count];
                inverse.Multiply(jet.X, jet.Y, jet.Turn, row);
                trace += row.X * jet.X + row.Y * jet.Y + row.Z * jet.Turn;
                leads[count++] = jet;
            }
        }

        // The trace is the number of axes that the pairs control.
        Apply = count + count == jets.Length && trace > 2.995f;
    }

    /// <summary>Sets every jet's duty, and returns the largest.</summary>
    public Real Allocate(Real x, Real y, Real turn)
    {
        Real peak = 0;
        for (int i = leads.Length - 1; i >= 0; i--)
        {
            Vector row = rows[i];
            Jet jet = leads[i];
            Real duty = row.X * x + row.Y * y + row.Z * turn;
            if (duty < 0f)
            {
                jet.Duty = 0;
                jet.Opposite!.Duty = duty = -duty;
            }
            else
            {
                jet.Duty = duty;
                jet.Opposite!.Duty = 0;
            }

            if (duty > peak)
                peak = duty;
        }

        return peak;
    }

    private static bool Cancel(Jet a, Jet b)
    {
        Real x = a.X + b.X, y = a.Y + b.Y, turn = a.Turn + b.Turn;
        return x * x + y * y + turn * turn < Tolerance * a.Dot(a);
    }
}
