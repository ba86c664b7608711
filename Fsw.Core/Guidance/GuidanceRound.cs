using Fsw.Core.Setup;

namespace Fsw.Core.Guidance;

/// <summary>
/// Shares the slow work among the cycles of about half a second: a step for each body, then two that
/// make a velocity of them. At a low control rate the whole round fits in one cycle.
/// </summary>
internal sealed class GuidanceRound
{
    private const int MaxRoundUs = 600_000;
    private const int ClosingSteps = 2;

    public readonly int Bodies;
    public readonly Real LengthS;

    /// <summary>This cycle's steps are from the first up to, but not including, the end.</summary>
    public int First, End;

    /// <summary>From this cycle to the round's last.</summary>
    public Real LeftS;

    private readonly int stepsPerCycle;
    private readonly int steps;
    private readonly Real periodS;
    private readonly bool closesApart;
    private int next;

    public GuidanceRound(Configuration configuration)
    {
        Bodies = configuration.Bodies.Length;
        next = steps = Bodies + ClosingSteps;
        int cycles = configuration.CyclesIn(MaxRoundUs + 1) - 1;
        stepsPerCycle = Shares(steps, cycles);
        periodS = configuration.PeriodS;

        // The two closing steps are the longest, so the last gets a cycle of its own where the round has one to spare.
        int apart = Shares(steps - 1, stepsPerCycle) + 1;
        closesApart = configuration.HasAdditions && apart <= cycles;
        LengthS = periodS * (Real)(closesApart ? apart : Shares(steps, stepsPerCycle));
    }

    public void Advance()
    {
        int first = next;
        if (first >= steps)
        {
            first = 0;
            LeftS = LengthS;
        }

        First = first;
        int end = first + stepsPerCycle;
        if (end >= steps && first <= Bodies && closesApart)
            end = steps - 1;
        next = End = end;
        LeftS -= periodS;
    }

    /// <summary>In place of <see cref="Advance"/>, for a cycle that takes no step.</summary>
    public void Pause() => First = End = -1;

    private static int Shares(int total, int parts) => parts > 0 ? (total + parts - 1) / parts : total;
}
