using Fsw.Core.Link;

namespace Fsw.Core.Safety;

/// <summary>What a failsafe does, from the mildest. The most severe of those in force wins.</summary>
internal enum FailsafeResponse
{
    FlyOn,
    Hold,
    Brake,
    Disarm,
    Abort,
}

/// <summary>What ends a failsafe.</summary>
internal enum FailsafeClearing
{
    /// <summary>The cause going away.</summary>
    Itself,
    Configuration,
    Arm,
    Resume,
    ClearAbort,
}

/// <summary>The one table of causes, responses and what clears each. A test holds docs/safety.md to it.</summary>
internal sealed class Failsafes
{
    public Status Causes;

    private readonly int[] byResponse = new int[(int)FailsafeResponse.Abort + 1];
    private readonly int[] byClearing = new int[(int)FailsafeClearing.ClearAbort + 1];

    public Failsafes()
    {
        Row(Status.PoseGap, FailsafeResponse.FlyOn, FailsafeClearing.Itself);
        Row(Status.PoseRejected, FailsafeResponse.FlyOn, FailsafeClearing.Itself);
        Row(Status.NeighbourSilent, FailsafeResponse.FlyOn, FailsafeClearing.Itself);
        Row(Status.JetDead, FailsafeResponse.FlyOn, FailsafeClearing.Configuration);
        Row(Status.JetStuck, FailsafeResponse.FlyOn, FailsafeClearing.Configuration);
        Row(Status.HoldOrdered, FailsafeResponse.Hold, FailsafeClearing.Resume);
        Row(Status.Crippled, FailsafeResponse.Hold, FailsafeClearing.Configuration);
        Row(Status.NavigationLost, FailsafeResponse.Brake, FailsafeClearing.Itself);
        Row(Status.ThrustLost, FailsafeResponse.Disarm, FailsafeClearing.Arm);
        Row(Status.ThrustReversed, FailsafeResponse.Disarm, FailsafeClearing.Arm);
        Row(Status.AbortOrdered, FailsafeResponse.Abort, FailsafeClearing.ClearAbort);
        Row(Status.SoftwareFault, FailsafeResponse.Abort, FailsafeClearing.ClearAbort);
    }

    public FailsafeResponse ResponseTo(Status causes)
    {
        int response = (int)FailsafeResponse.Abort;
        while (response > 0 && (byResponse[response] & (int)causes) == 0)
            response--;
        return (FailsafeResponse)response;
    }

    public Status CausesOf(FailsafeResponse response) => (Status)byResponse[(int)response];

    public Status ClearedBy(FailsafeClearing clearing) => (Status)byClearing[(int)clearing];

    private void Row(Status cause, FailsafeResponse response, FailsafeClearing clearing)
    {
        Causes |= cause;
        byResponse[(int)response] |= (int)cause;
        byClearing[(int)clearing] |= (int)cause;
    }
}
