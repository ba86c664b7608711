using System.Text.Json.Nodes;
using Fsw.Core.Setup;

namespace Fsw.Harness.Model.Scenarios;

/// <summary>A formation law's part of a scenario. It never changes during a flight.</summary>
internal abstract record Formation
{
    /// <summary>Whether the ground passes on each vehicle's own poses.</summary>
    public virtual bool SendsPoses => true;

    /// <summary>Whether the ground tells each vehicle where the others are.</summary>
    public virtual bool RelaysNeighbours => true;

    /// <summary>It simulates a sensor, and so cannot fly on a real table.</summary>
    public virtual bool NeedsTruth => false;

    /// <summary>Its flight code follows a reference from the ground in place of the law, so the ground can lead it round hazards.</summary>
    public virtual bool CanBeLed => false;

    /// <summary>The default of duration_s. Null leaves it to the distances to the planned goals.</summary>
    public virtual double? NeededS => null;

    /// <summary>The last time that its table names. end_after_hold_s counts from no earlier.</summary>
    public virtual double LastEventS => 0;

    /// <summary>A moving body that the vehicles follow and must not touch. It is the last of each configuration's bodies.</summary>
    public virtual Target? Target => null;

    /// <summary>The default of tolerance_m. Null leaves it to the world.</summary>
    public virtual double? DefaultToleranceM => null;

    /// <summary>The defaults of [campaign]. Whatever they say, a formation's cases keep its geometry.</summary>
    public virtual Dispersions UsualDispersions => new();

    /// <summary>Where a vehicle should end, as far as the file tells. It becomes the vehicle's one waypoint, from which speeds and margins are derived.</summary>
    public abstract Vec3 PlannedGoalM(int vehicle);

    /// <summary>For a forecast of one that <see cref="CanBeLed"/>: the same, with its times counted from a later moment.</summary>
    public virtual Formation From(double timeS) => this;

    /// <summary>Sets <see cref="Configuration.LawValues"/>. The rest is already derived, and may be changed.</summary>
    public abstract void Configure(Scenario scenario, int vehicle, Configuration configuration);

    /// <summary>For `fsw check`: what a vehicle will fly with, given or derived. Null if there is nothing to show.</summary>
    public virtual JsonObject? Describe(Scenario scenario, int vehicle) => null;

    /// <summary>What is allowed but probably not meant. They take the place of the warnings about goals.</summary>
    public virtual IEnumerable<string> Warnings(Scenario scenario) => [];
}
