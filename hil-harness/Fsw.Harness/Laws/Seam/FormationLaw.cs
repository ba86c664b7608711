using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Laws.Seam;

/// <summary>A formation that can be flown: the seam at which a law's ground side plugs in.</summary>
internal abstract record FormationLaw : Formation
{
    public abstract FormationFlight Begin(FormationGround ground);

    /// <summary>For `fsw bench`: how long the law's planning on the ground takes, if it has any.</summary>
    public virtual GuidanceTimes[] TimeGuidance(Scenario scenario, TimeSpan warmUp, CancellationToken stop) => [];
}

/// <summary>Median times of one craft's guidance update.</summary>
/// <param name="ColdMs">With no earlier plan.</param>
/// <param name="WarmMs">From the plan before it.</param>
internal sealed record GuidanceTimes(int Intervals, double ColdMs, double WarmMs);
