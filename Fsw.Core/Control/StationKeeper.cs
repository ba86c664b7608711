using Fsw.Core.Guidance;
using Fsw.Core.Navigation;
using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core.Control;

/// <summary>The failsafes' law: comes to rest and, if anchored, stays there. It needs no goal and no field.</summary>
internal sealed class StationKeeper : TranslationLaw
{
    private readonly Navigator state;
    private readonly Vector freeMPerS2;
    private readonly Vector anchorM = new(), returnMPerS = new();
    private readonly Real ratePerS;
    private readonly Real maxSpeedMPerS;
    private readonly BlindRetreat? retreat;
    private bool anchored, stopped;

    public StationKeeper(Configuration configuration, Navigator state, Surroundings surroundings, Vector freeMPerS2)
    {
        retreat = configuration.Failsafe.TrimS > 0f && configuration.SafetyFilter ? new BlindRetreat(configuration, state, surroundings) : null;
        Turns = true;
        this.state = state;
        this.freeMPerS2 = freeMPerS2;
        ratePerS = configuration.BarrierPerS;
        maxSpeedMPerS = 0.5f * configuration.Gains.MaxSpeedMPerS;
    }

    public void Engage(bool anchored)
    {
        Reset();
        this.anchored = anchored;
        stopped = false;
        HeadingRad = state.Heading.Position;
        retreat?.Begin();
    }

    public override void Update()
    {
        AxisObserver x = state.X, y = state.Y, z = state.Z;
        if (!stopped)
        {
            anchorM.Set(x.Position, y.Position, z.Position);
            stopped = anchored && x.Rate * x.Rate + y.Rate * y.Rate + z.Rate * z.Rate < 0.04f * maxSpeedMPerS * maxSpeedMPerS;
        }

        // A quarter of the rate gain on the offset places a double pole.
        Vector wanted = returnMPerS;
        wanted.Set(anchorM.X - x.Position, anchorM.Y - y.Position, anchorM.Z - z.Position);
        if (!anchored)
            retreat?.Add(wanted);
        wanted.Scale(0.25f * ratePerS);
        wanted.LimitComponents(maxSpeedMPerS);
        CommandMPerS2.Set(
            ratePerS * (wanted.X - x.Rate) - x.Disturbance - freeMPerS2.X,
            ratePerS * (wanted.Y - y.Rate) - y.Disturbance - freeMPerS2.Y,
            ratePerS * (wanted.Z - z.Rate) - z.Disturbance - freeMPerS2.Z);
    }
}
