using Fsw.Core.Link;

namespace Fsw.Core.Formation.Consensus;

/// <summary>The law's words in telemetry and in its two uplink frames. docs/laws/consensus.md describes them.</summary>
internal static class ConsensusLayout
{
    public const int MaxCraft = 32;
    public const int MaxLinks = 6;

    // The telemetry. Those before Relayed are the craft's news to its neighbours.
    public const int Hops = 0;
    public const int Acceleration = 1;
    public const int Observed = 4;
    public const int Place = 7;
    public const int Shares = 13;
    public const int Subject = 19;
    public const int Estimate = 20;
    public const int Relayed = 26;
    public const int Deviations = 26;
    public const int ClockError = 29;
    public const int Innovation = 30;
    public const int Starts = 31;
    public const int Words = 32;

    /// <summary>In place of a neighbour's number, or of a count of hops.</summary>
    public const int None = 0xFF;

    // A word of Shares: the neighbour, whether the link is decided, and this craft's share of its estimator.
    public const int Decided = 0x100;
    public const int ShareShift = 9;
    public const int WholeShare = 1 << 20;

    // The uplink frames.
    public const int Use = Frame.HeaderWords;
    public const int Neighbour = Use + 1;
    public const int Body = Use + 2;
    public const int SightingWords = 11;

    // The uses.
    public const int News = 0;
    public const int Sighting = 1;

    // Counts per SI unit.
    public const double PerMetre = Frame.PerMetre;
    public const double PerMetrePerS = Frame.PerMetrePerS;
    public const double PerMetrePerS2 = Frame.PerMetrePerS2;
    public const double PerPhaseMetre = 1e8;
    public const double PerInnovation = 1000;

    public const int MaxAccelerationCounts = (int)Limits.AccelerationMPerS2 * (int)Frame.PerMetrePerS2;

    public static void PutState(double[] state, int[] words, int at)
    {
        for (int axis = 0; axis < 3; axis++)
        {
            words[at + axis] = DoubleMath.Round(state[axis] * PerMetre, Frame.MaxPositionCounts);
            words[at + 3 + axis] = DoubleMath.Round(state[3 + axis] * PerMetrePerS, Frame.MaxSpeedCounts);
        }
    }

    public static void GetState(int[] words, int at, double sign, double[] state)
    {
        for (int axis = 0; axis < 3; axis++)
        {
            state[axis] = sign * words[at + axis] / PerMetre;
            state[3 + axis] = sign * words[at + 3 + axis] / PerMetrePerS;
        }
    }
}
