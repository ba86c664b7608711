using Fsw.Core.Control;

namespace Fsw.Core.Formation.Consensus;

/// <summary>The sliding-mode observer of a craft's position from the reference (eq. 34, summed from j = 0).</summary>
internal sealed class PositionObserver
{
    /// <summary>r̂_i. It starts at zero, and the reference's stays there.</summary>
    public readonly double[] PositionM = new double[3];

    private readonly double decayPerS, cutMPerS, leastMPerS;
    private double boostMPerS;

    /// <summary>Reads γ_r = max(least, boost e^(−decay t) − cut), where t counts while it has a link to use.</summary>
    public PositionObserver(LawContext context)
    {
        boostMPerS = (double)context.Next(0, 1e5f);
        decayPerS = (double)context.Next(0, 10f);
        cutMPerS = (double)context.Next(0, 1e5f);
        leastMPerS = (double)context.Next(0, 1e5f);
    }

    /// <summary>The sign function is taken implicitly: a step ends on the sliding surface if it can reach it, so nothing chatters.</summary>
    public void Update(Neighbour[] neighbours, double elapsedS)
    {
        double weight = 0, x = 0, y = 0, z = 0;
        for (int i = 0; i < neighbours.Length; i++)
        {
            Neighbour link = neighbours[i];
            if (!link.Usable)
                continue;
            weight += link.Weight;
            x += link.Weight * (link.ObservedM[0] + link.State[0]);
            y += link.Weight * (link.ObservedM[1] + link.State[1]);
            z += link.Weight * (link.ObservedM[2] + link.State[2]);
        }

        if (weight <= 0)
            return;
        double reachM = leastMPerS * elapsedS;
        if (boostMPerS - cutMPerS > leastMPerS)
        {
            reachM = (boostMPerS - cutMPerS) * elapsedS;
            boostMPerS *= DoubleMath.Decay(decayPerS * elapsedS);
        }

        PositionM[0] += DoubleMath.Clamp(x / weight - PositionM[0], reachM);
        PositionM[1] += DoubleMath.Clamp(y / weight - PositionM[1], reachM);
        PositionM[2] += DoubleMath.Clamp(z / weight - PositionM[2], reachM);
    }
}
