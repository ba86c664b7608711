using Fsw.Core.Control;
using Fsw.Core.Link;

namespace Fsw.Core.Formation.Consensus;

/// <summary>
/// Wang, Zhao and You's bounded consensus (eq. 39) on the craft's own estimates:
/// U = −Σ a [γ_ρ tanh(ρ̂ − θ) + γ_v tanh v̂] − M₁ r̂. The reference never thrusts.
/// </summary>
internal sealed class ConsensusLaw : TranslationLaw
{
    private readonly Clock clock;
    private readonly NeighbourNetwork network;
    private readonly double positionGainMPerS2, velocityGainMPerS2;
    private readonly int startMs;

    public ConsensusLaw(LawContext context)
    {
        clock = context.Clock;
        positionGainMPerS2 = (double)context.Next(0, Limits.AccelerationMPerS2);
        velocityGainMPerS2 = (double)context.Next(0, Limits.AccelerationMPerS2);
        startMs = (int)(context.Next(0, Limits.LawValue) * 1000f);
        network = ((ConsensusNavigator)context.State).Network = new NeighbourNetwork(context);
        Words = network.Words;
    }

    public override bool Take(FrameReader frame) => network.Take(frame);

    public override void Update()
    {
        if (!network.IsReference && clock.MissionMs >= startMs)
            CommandMPerS2.Set(Command(0, network.Motion.RadialPerS2), Command(1, 0), Command(2, network.Motion.NormalPerS2));
    }

    private Real Command(int axis, double gradientPerS2)
    {
        double sum = gradientPerS2 * network.Observer.PositionM[axis];
        Neighbour[] neighbours = network.Neighbours;
        for (int i = 0; i < neighbours.Length; i++)
        {
            Neighbour link = neighbours[i];
            if (link.Usable)
                sum += link.Weight * (positionGainMPerS2 * DoubleMath.Tanh(link.State[axis] - link.OffsetM[axis]) + velocityGainMPerS2 * DoubleMath.Tanh(link.State[3 + axis]));
        }

        return (Real)DoubleMath.Clamp(-sum, Limits.AccelerationMPerS2);
    }
}
