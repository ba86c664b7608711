namespace Fsw.Core.Formation.Consensus;

/// <summary>
/// One craft's part in sharing out the estimators (eq. 14). Only the lower-numbered end of a link works out
/// its share and rounds it, and the other takes the rest. So no loss, delay or tie can drop or double a link.
/// </summary>
internal sealed class EstimatorAllocation
{
    /// <summary>The paper's sixty exchanges.</summary>
    public const int Rounds = 60;

    private const int Whole = ConsensusLayout.WholeShare;

    private readonly int self;
    private readonly Neighbour[] neighbours;
    private readonly double gain;

    public EstimatorAllocation(int self, int craft, Neighbour[] neighbours)
    {
        this.self = self;
        this.neighbours = neighbours;
        gain = DoubleMath.Ratio(1, craft);
    }

    /// <param name="at">Where the neighbour's shares begin.</param>
    public void Hear(Neighbour neighbour, int[] words, int at)
    {
        bool leads = self < neighbour.Number;
        if (leads && neighbour.Rounds >= Rounds)
            return;

        int excess = 0;
        for (int i = 0; i < ConsensusLayout.MaxLinks; i++)
        {
            int word = words[at + i], share = word >> ConsensusLayout.ShareShift;
            share = share < 0 ? 0 : share > Whole ? Whole : share;
            excess += (i < neighbours.Length ? neighbours[i].Share : 0) - share;
            if (!leads && (word & ConsensusLayout.None) == self)
            {
                neighbour.Share = Whole - share;
                neighbour.Rounds = (word & ConsensusLayout.Decided) != 0 ? Rounds : 0;
            }
        }

        if (leads)
        {
            int share = neighbour.Share - DoubleMath.Round(gain * neighbour.Weight * excess, Whole);
            if (++neighbour.Rounds >= Rounds)
                share = share >= Whole / 2 ? Whole : 0;
            neighbour.Share = share < 0 ? 0 : share > Whole ? Whole : share;
        }

        neighbour.EstimatedHere = neighbour.Rounds >= Rounds && neighbour.Share == Whole;
    }

    public void Tell(int[] words, int at)
    {
        for (int i = 0; i < ConsensusLayout.MaxLinks; i++)
        {
            words[at + i] = i >= neighbours.Length ? ConsensusLayout.None
                : neighbours[i].Number | (neighbours[i].Rounds >= Rounds ? ConsensusLayout.Decided : 0) | neighbours[i].Share << ConsensusLayout.ShareShift;
        }
    }
}
