using Fsw.Core.Link;
using Fsw.Core.Setup;

namespace Fsw.Core.Actuation;

/// <summary>
/// Opens valves without steering, so that a person or motion capture can see what each does: every valve in turn with a
/// pause after each, or in the bursts that the ground asks for.
/// </summary>
internal sealed class JetCheck
{
    private const int PulseUs = 300_000;
    private const int TurnUs = 1_500_000;

    // The check ends this long after the last burst was asked for.
    private const int PatienceUs = 3_000_000;

    public bool Done, Bursting;

    private readonly JetActuator actuator;
    private readonly int[] leftUs;
    private readonly int pulseCycles, turnCycles, patienceCycles;
    private int jet, cycle;

    public JetCheck(Configuration configuration, TableSettings table, JetActuator actuator)
    {
        this.actuator = actuator;
        leftUs = new int[table.Jets.Length];
        pulseCycles = configuration.CyclesIn(PulseUs);
        turnCycles = configuration.CyclesIn(TurnUs);
        patienceCycles = configuration.CyclesIn(PatienceUs);
    }

    public void Start()
    {
        jet = cycle = 0;
        Done = Bursting = false;
    }

    /// <summary>The burst replaces what is left of the last. False unless it has a time in range for each jet.</summary>
    public bool Take(FrameReader burst)
    {
        if (burst.PayloadEnd != CommandLayout.End + leftUs.Length)
            return false;
        for (int i = CommandLayout.End; i < burst.PayloadEnd; i++)
        {
            if (burst.Words[i] is < 0 or > Limits.BurstUs)
                return false;
        }

        System.Array.Copy(burst.Words, CommandLayout.End, leftUs, 0, leftUs.Length);
        Start();
        Bursting = true;
        return true;
    }

    public void Update()
    {
        if (Bursting)
        {
            actuator.Fire(leftUs);
            Done = ++cycle >= patienceCycles;
            return;
        }

        actuator.Pulse(cycle < pulseCycles ? jet : -1);
        if (++cycle < turnCycles)
            return;
        cycle = 0;
        Done = ++jet >= leftUs.Length;
    }
}
