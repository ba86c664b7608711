using Fsw.Core.Link;

namespace Fsw.Core.Safety;

/// <summary>What a failsafe does, from the mildest. The most severe of those in force wins.</summary>
internal enum Response
{
    FlyOn,
    Hold,
    Brake,
    Disarm,
    Abort,
}

/// <summary>What ends a failsafe.</summary>
internal enum Clearing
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

    private readonly int[] byResponse = new int[(int)Response.Abort + 1];
    private readonly int[] byClearing = new int[(int)Clearing.ClearAbort + 1];

    public Failsafes()
    {
        Row(Status.PoseGap, Response.FlyOn, Clearing.Itself);
        Row(Status.PoseRejected, Response.FlyOn, Clearing.Itself);
        Row(Status.NeighbourSilent, Response.FlyOn, Clearing.Itself);
        Row(Status.JetDead, Response.FlyOn, Clearing.Configuration);
        Row(Status.HoldOrdered, Response.Hold, Clearing.Resume);
        Row(Status.JetStuck, Response.Hold, Clearing.Configuration);
        Row(Status.Crippled, Response.Hold, Clearing.Configuration);
        Row(Status.NavigationLost, Response.Brake, Clearing.Itself);
        Row(Status.ThrustLost, Response.Disarm, Clearing.Arm);
        Row(Status.AbortOrdered, Response.Abort, Clearing.ClearAbort);
        Row(Status.SoftwareFault, Response.Abort, Clearing.ClearAbort);
    }

    public Response ResponseTo(Status causes)
    {
        int response = (int)Response.Abort;
        while (response > 0 && (byResponse[response] & (int)causes) == 0)
            response--;
        return (Response)response;
    }

    public Status CausesOf(Response response) => (Status)byResponse[(int)response];

    public Status ClearedBy(Clearing clearing) => (Status)byClearing[(int)clearing];

    private void Row(Status cause, Response response, Clearing clearing)
    {
        Causes |= cause;
        byResponse[(int)response] |= (int)cause;
        byClearing[(int)clearing] |= (int)cause;
    }
}
