using Fsw.Core;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Ground.Transfers;

/// <summary>Leads vehicles along their transfers, and plans anew for one that has departed from its own.</summary>
/// <param name="inBackground">A live cycle must not wait for a search. A simulated one does, and so is the same each time.</param>
internal sealed class TransferGuide(TransferPolicy policy, IReadOnlyList<VehicleLink> links, bool inBackground)
{
    private const int MaxSearchesPerLeg = 25;

    private readonly GuidedLeg?[] _legs = new GuidedLeg?[links.Count];
    private readonly List<FollowedTransfer> _followed = [];

    public IEnumerable<FollowedTransfer> Followed => _followed.Concat(Enumerable.Range(0, links.Count).Select(Following).OfType<FollowedTransfer>());

    /// <summary>The frame that a vehicle is due in this cycle. Null if it is left to the law.</summary>
    public byte[]? Update(int vehicle, long nowUs)
    {
        var (link, nowS) = (links[vehicle], links[vehicle].MissionS(nowUs));

        // A vehicle that brakes for a gap in its poses keeps its transfer, or each gap would cost a search.
        var (goal, isUnderWay) = (link.GoalAt(nowUs), link.Telemetry.Mode is Mode.Flying or Mode.Braking);
        if (_legs[vehicle] is { } old && (!isUnderWay || !ReferenceEquals(goal, old.Goal)))
        {
            Drop(vehicle);
            _legs[vehicle] = null;
            if (old.IsLed)
                return link.EndReference(nowUs);
        }

        if (!isUnderWay || link.WhereaboutsAt(nowUs) is not { } own)
            return null;
        var leg = _legs[vehicle] ??= new(goal, nowS, policy.Wants(vehicle, own.PositionM, goal.PositionM));
        if (!leg.IsWanted)
            return null;

        var planned = leg.Transfer?.At(nowS);
        // One search at a time, so that each knows the last one's transfer.
        if (Array.TrueForAll(_legs, each => each?.Search is not { IsCompleted: false }) && leg.Search is null && nowS >= leg.NextSearchS && (planned is not { } point || (point.PositionM - own.PositionM).Length > leg.StrayM))
            Begin(vehicle, leg, own, nowS);
        if (leg.Search is { IsCompleted: true } done)
        {
            leg.Search = null;
            if (done.GetAwaiter().GetResult() is { } found)
            {
                Drop(vehicle);
                (leg.Transfer, planned) = (found, found.At(nowS));
            }
        }

        // While its first search runs, it coasts.
        var (wasLed, lead) = (leg.IsLed, nowS < leg.Transfer?.EndS ? planned : leg is { Transfer: null } and ({ Searches: 0 } or { Search: not null, Searches: 1 }) ? new(own.PositionM, own.VelocityMPerS) : null);
        (leg.IsLed, leg.LastS) = (lead is not null, nowS);
        return lead is var (positionM, velocityMPerS) ? link.Reference(new(nowUs, positionM, velocityMPerS), 0) : wasLed ? link.EndReference(nowUs) : null;
    }

    private void Begin(int vehicle, GuidedLeg leg, Whereabouts own, double nowS)
    {
        var search = policy.Search(vehicle, new(own.PositionM, own.VelocityMPerS), leg.Goal.PositionM, leg.SinceS, nowS, other => WayOf(other, own.TimeUs, nowS));
        leg.NextSearchS = nowS < search.EndS ? nowS + (search.EndS - leg.SinceS) / MaxSearchesPerLeg : double.PositiveInfinity;
        (leg.StrayM, leg.Searches) = (Math.Max(leg.StrayM, search.StrayM), leg.Searches + 1);
        leg.Search = inBackground
            ? Task.Factory.StartNew(() => search.Run().Found, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)
            : Task.FromResult(search.Run().Found);
    }

    /// <summary>A neighbour that the law flies is expected at its goal. One that has yet to plan will keep clear by itself.</summary>
    private Func<double, RelativeState>? WayOf(int other, long nowUs, double nowS)
    {
        var aheadS = links[other].MissionS(nowUs) - nowS;
        return _legs[other] switch
        {
            { Search: { IsCompletedSuccessfully: true, Result: { } fresh } } => timeS => fresh.At(timeS + aheadS),
            { Transfer: { } transfer } => timeS => transfer.At(timeS + aheadS),
            { IsWanted: false, Goal.PositionM: var goalM } => _ => new(goalM, Vec3.Zero),
            _ => null,
        };
    }

    private FollowedTransfer? Following(int vehicle) =>
        _legs[vehicle] is { Transfer: { } transfer } leg ? new(links[vehicle].Plan.Vehicle.Name, transfer, Math.Clamp(leg.LastS, transfer.StartS, transfer.EndS)) : null;

    private void Drop(int vehicle)
    {
        if (Following(vehicle) is { } followed)
            _followed.Add(followed);
    }

    private sealed record GuidedLeg(Waypoint Goal, double SinceS, bool IsWanted)
    {
        public Transfer? Transfer { get; set; }

        public Task<Transfer?>? Search { get; set; }

        public int Searches { get; set; }

        public double NextSearchS { get; set; }

        public double StrayM { get; set; }

        public double LastS { get; set; }

        public bool IsLed { get; set; }
    }
}
