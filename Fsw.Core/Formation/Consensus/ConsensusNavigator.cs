using Fsw.Core.Link;
using Fsw.Core.Navigation;
using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core.Formation.Consensus;

/// <summary>Navigation with no poses: the craft has a fix while its links join it to the reference, and otherwise reckons from its thrust.</summary>
internal sealed class ConsensusNavigator : Navigator
{
    /// <summary>Set by the law, which is made after its navigator.</summary>
    public NeighbourNetwork? Network;

    private readonly Clock clock;
    private readonly Outputs outputs;
    private bool hadFix;

    public ConsensusNavigator(Configuration configuration, Clock clock, Outputs outputs)
        : base(configuration, 0)
    {
        this.clock = clock;
        this.outputs = outputs;
    }

    public override bool Offer(FrameReader frame, FrameCounters counters) => false;

    public override Status Update(bool armed, FrameCounters counters)
    {
        NeighbourNetwork network = Network!;
        network.Update();
        Rejoined = network.Anchored && !HasFix;
        hadFix |= Corrected = HasFix = network.Anchored;
        Follow(X, network.Place, 0);
        Follow(Y, network.Place, 1);
        Follow(Z, network.Place, 2);
        return HasFix ? Status.Fix : hadFix ? Status.PoseGap | Status.NavigationLost : Status.PoseGap;
    }

    public override void Expect(Vector accelerationMPerS2, Real turnRadPerS2)
    {
        X.Expect(accelerationMPerS2.X);
        Y.Expect(accelerationMPerS2.Y);
        Z.Expect(accelerationMPerS2.Z);
        Network!.Tell(outputs);
    }

    private void Follow(AxisObserver axis, double[] place, int index)
    {
        axis.Advance(clock.ElapsedS);
        if (HasFix)
            axis.Reset((Real)place[index], (Real)place[3 + index]);
        else
            axis.Correct(0, 0, 0);
    }
}
