using Fsw.Core.Setup;

namespace Fsw.Core.Actuation;

/// <summary>Pulses each valve in turn, with a pause after each, so that a person or motion capture can tell them apart.</summary>
internal sealed class JetCheck
{
    private const int PulseUs = 300_000;
    private const int TurnUs = 1_500_000;

    public bool Done;

    private readonly JetActuator actuator;
    private readonly int jetCount, pulseCycles, turnCycles;
    private int jet, cycle;

    public JetCheck(Configuration configuration, TableSettings table, JetActuator actuator)
    {
        this.actuator = actuator;
        jetCount = table.Jets.Length;
        pulseCycles = configuration.CyclesIn(PulseUs);
        turnCycles = configuration.CyclesIn(TurnUs);
    }

    public void Start()
    {
        jet = cycle = 0;
        Done = false;
    }

    public void Update()
    {
        actuator.Pulse(cycle < pulseCycles ? jet : -1);
        if (++cycle < turnCycles)
            return;
        cycle = 0;
        Done = ++jet >= jetCount;
    }
}
