namespace Fsw.Core.Formation.Consensus;

/// <summary>How far a link's estimator has come.</summary>
internal enum EstimatorStage
{
    None,

    /// <summary>One position has been fitted. A second gives the velocity.</summary>
    Located,
    Filtering,
}

/// <summary>One link of the graph, as the craft at one end knows it.</summary>
internal sealed class Neighbour
{
    /// <summary>An estimate lapses this long after its last correction: time enough to start a filter afresh.</summary>
    public const double LapseS = 5;

    /// <summary>Without news for this long, the neighbour's thrust is anyone's guess.</summary>
    public const double SilenceS = 2;

    public readonly int Number;

    /// <summary>a_ij, dimensionless.</summary>
    public readonly double Weight;

    /// <summary>θ_ij: where this craft should be, from the neighbour.</summary>
    public readonly double[] OffsetM = new double[3];

    /// <summary>s_ij, in parts of <see cref="ConsensusLayout.WholeShare"/>, and the rounds spent on it.</summary>
    public int Share, Rounds;
    public bool EstimatedHere;

    /// <summary>X̂_ij at this cycle, this craft less the neighbour: position (m), velocity (m/s) and clock error (m).</summary>
    public readonly double[] State = new double[UnscentedFilter.States];

    /// <summary>Since the estimate was last corrected, and since the last news.</summary>
    public double AgeS = LapseS, UnheardS = SilenceS;

    /// <summary>The estimate is good and the neighbour is heard.</summary>
    public bool Usable;

    /// <summary>From its news: links between it and the reference, its state from the reference at this cycle, r̂_j, and its known acceleration.</summary>
    public int Hops = ConsensusLayout.None;
    public readonly double[] Place = new double[6], ObservedM = new double[3], AccelerationMPerS2 = new double[3];

    /// <summary>The newest of each frame, until it is used.</summary>
    public readonly int[] News = new int[ConsensusLayout.Relayed], Sighting = new int[ConsensusLayout.SightingWords];
    public int NewsUs, SightingUs;
    public bool HasNews, HasSighting;

    /// <summary>The rest is kept only where the link is estimated. P holds at <see cref="EpochUs"/>.</summary>
    public readonly double[] Covariance = new double[UnscentedFilter.States * UnscentedFilter.States];
    public int EpochUs;
    public EstimatorStage Track;

    /// <summary>If <see cref="Noted"/>: <see cref="State"/> at the moment of the sighting that waits its turn.</summary>
    public readonly double[] Sighted = new double[UnscentedFilter.States];
    public bool Noted;

    /// <summary>How wrong the thrust that was allowed for since the last epoch may have been.</summary>
    public double DoubtMPerS;

    public double Innovation;
    public bool RejectedLast;
    public int Starts;

    /// <summary>It has been corrected, and the neighbour has yet to be told.</summary>
    public bool Untold;

    public Neighbour(int number, double weight, bool firstGuessHere)
    {
        Number = number;
        Weight = weight;
        Share = firstGuessHere ? ConsensusLayout.WholeShare : 0;
    }
}
