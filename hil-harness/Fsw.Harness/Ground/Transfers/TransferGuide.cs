using Fsw.Core;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Ground.Transfers;

/// <summary>Leads vehicles along their transfers, and plans anew for one that has departed from its own.</summary>
/// <param name="inBackground">A live cycle must not wait for a search. A simulated one does, and so is the same each time.</param>
internal sealed class TransferGuide(TransferPolicy policy, IReadOnlyList<VehicleLink> links, bool inBackground)
{
    private const int MaxSearchesPerLeg = 25, LooksPerDodge = 4;

    // The reference ends at rest for this long, as the feed-forward lags behind it.
    private const double TailS = 5;

    // A craft that the orbit is carrying off cannot wait longer for its next search.
    private const double SweptPauseRad = 0.2;

    // Nearer than this, a vehicle counts as being at its goal.
    private const double AwayM = 1;

    // Once this share of a transfer's fuel is burnt, a thrust that is off by more than the other share gets a transfer that ends sooner.
    private const double JudgedShare = 0.15, SureShare = 0.03;

    // A smaller command, in the observer's noise, says nothing of the thrust.
    private const double TellingNoises = 3;

    private readonly GuidedLeg?[] _legs = new GuidedLeg?[links.Count];
    private readonly List<FollowedTransfer> _followed = [];
    private readonly AdvancePlan _advance = AdvancePlan.Of(policy.Scenario);
    private readonly ThreatWatch _threats = new(policy, links);

    public IEnumerable<FollowedTransfer> Followed => _followed.Concat(Enumerable.Range(0, links.Count).Select(Following).OfType<FollowedTransfer>());

    /// <summary>The transfer that a vehicle is led along now, if any.</summary>
    public Transfer? this[int vehicle] => _legs[vehicle] is { IsLed: true } leg ? leg.Transfer : null;

    /// <summary>Its leg is flown by transfers, and a detour would only upset it.</summary>
    public bool HasInCharge(int vehicle) => _legs[vehicle] is { IsWanted: true, Transfer: not null };

    /// <inheritdoc cref="ThreatWatch.AsSeenBy"/>
    public Whereabouts AsSeenBy(int vehicle, int neighbour, Whereabouts now) => _threats.AsSeenBy(vehicle, neighbour, now);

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

        if (link.Plan.Vehicle.Path is not null || link.WhereaboutsAt(nowUs) is not { } own)
            return null;

        // Or in its first cycle the law would set off straight for the goal.
        if (!isUnderWay)
            return link.AwaitsArming && policy.Wants(vehicle, own.PositionM, goal.PositionM) ? link.Reference(own, 0) : null;

        var leg = _legs[vehicle] ??= new(goal, nowS) { IsWanted = policy.Wants(vehicle, own.PositionM, goal.PositionM) };

        var commandMPerS2 = link.Telemetry.CommandMPerS2.ToVec3();
        if (leg.IsLed && commandMPerS2.Length > TellingNoises * policy.Scenario.Sensing.VelocityNoiseMPerS * link.Plan.Configuration.Gains.ObserverRadPerS)
            leg.AddBurn(commandMPerS2, link.Telemetry.DisturbanceMPerS2.ToVec3(), policy.Scenario.PeriodS);

        // One search at a time, so that each knows the last one's transfer.
        if (nowS >= leg.NextLookS && link.Telemetry.Mode == Mode.Flying && Array.TrueForAll(_legs, each => each?.Search is not { IsCompleted: false }) && leg.Search is null)
            Look(vehicle, leg, own, nowS);
        if (leg.Search is { IsCompleted: true } done)
        {
            leg.Search = null;
            if (done.GetAwaiter().GetResult() is { } found)
            {
                Drop(vehicle);
                (leg.Transfer, leg.Failures) = (found, 0);
            }
        }

        // While its first search runs, it coasts.
        var (wasLed, lead) = (leg.IsLed, nowS < leg.Transfer?.EndS + TailS || leg.IsStaged ? leg.Transfer!.At(nowS)
            : leg is { IsWanted: true, Transfer: null } and ({ Searches: 0 } or { Search: not null, Searches: 1 }) ? new(own.PositionM, own.VelocityMPerS) : (RelativeState?)null);
        (leg.IsLed, leg.LastS) = (lead is not null, nowS);
        return lead is var (positionM, velocityMPerS) ? link.Reference(new(nowUs, positionM, velocityMPerS), 0) : wasLed ? link.EndReference(nowUs) : null;
    }

    /// <summary>Begins a search if the vehicle lacks a transfer, has left its own, needs longer to settle, or is in the way of something.</summary>
    private void Look(int vehicle, GuidedLeg leg, Whereabouts own, double nowS)
    {
        var (transfer, goalM, configuration) = (leg.Transfer, leg.Goal.PositionM, links[vehicle].Plan.Configuration);
        var lookS = Math.Min(_threats.DodgeS(vehicle) / LooksPerDodge, 10 / configuration.BarrierPerS);
        leg.NextLookS = nowS + lookS;
        if (_threats.IsAdrift(vehicle, own.TimeUs))
        {
            // It needs a transfer as soon as it has thrust again.
            (leg.Failures, leg.NextSearchS) = (0, 0);
            return;
        }

        leg.IsWanted |= (goalM - own.PositionM).Length > AwayM && _threats.IsSwept(vehicle, own);

        // The law is expected to fly straight, at its cruising speed.
        var (isLed, legM) = (nowS < transfer?.EndS, goalM - own.PositionM);
        Vec3 WayM(double timeS) => isLed || leg.IsStaged ? transfer!.At(timeS).PositionM : own.PositionM + legM.Direction * Math.Min(legM.Length, configuration.Gains.MaxSpeedMPerS * (timeS - nowS));
        var threatS = policy.Scenario.Safety && nowS >= leg.NextDodgeS ? _threats.ThreatenedUntilS(vehicle, own.TimeUs, WayM) : null;
        var isOnIt = (transfer?.At(nowS).PositionM - own.PositionM)?.Length <= leg.StrayM;
        var isAstray = nowS >= leg.NextSearchS && (isLed || leg.IsWanted) && (!isOnIt || leg.IsStaged);
        var isNewlyUnsure = isLed && !leg.IsUnsure && transfer!.EndS > policy.LatestS(vehicle, leg.SinceS, isUnsure: true) + TailS
            && leg.BurntMPerS > JudgedShare * transfer.DeltaVMPerS && leg.ThrustError > SureShare;
        leg.IsUnsure |= isNewlyUnsure;
        if (threatS is null && !isAstray && !isNewlyUnsure)
            return;

        var bodies = policy.Bodies(vehicle, other => WayOf(other, vehicle, own.TimeUs));
        var search = policy.Search(vehicle, new(own.PositionM, own.VelocityMPerS), goalM, policy.LatestS(vehicle, leg.SinceS, leg.IsUnsure), nowS, bodies, isLed && !leg.IsStaged ? Math.Max(transfer!.EndS, threatS ?? 0) : threatS);
        var prepared = leg.Searches == 0 && _advance.To(vehicle, leg.Goal) is { } made && Fits(made, search) ? made : null;
        leg.StrayM = Math.Max(leg.StrayM, search.StrayM);

        // Searches that come to nothing are made ever more rarely. One that ends at once costs nothing, and is soon worth another try.
        (leg.Searches, leg.Failures) = search.IsRushed ? (Math.Max(leg.Searches, 1), leg.Failures) : (leg.Searches + 1, leg.Failures + 1);
        var pauseS = Math.Min(lookS * leg.Searches * leg.Failures * leg.Failures, (policy.DeadlineS(vehicle, leg.SinceS) - leg.SinceS) / MaxSearchesPerLeg);
        if (!isOnIt && leg.Failures < MaxSearchesPerLeg && _threats.IsSwept(vehicle, own))
            pauseS = Math.Min(pauseS, SweptPauseRad / policy.Orbit.PerigeeRateRadPerS);
        (leg.NextSearchS, leg.NextDodgeS) = (nowS + pauseS, threatS is null ? leg.NextDodgeS : nowS + Math.Min(lookS * leg.Searches, _threats.DodgeS(vehicle)));

        // Left to the law, such a vehicle would be carried away.
        var mayStage = leg.IsWanted && !(leg.IsStaged && isLed && isOnIt && threatS is null) && TransferNeed.Overloads(policy.Scenario, links[vehicle].Plan.Vehicle, own.PositionM, goalM);
        Transfer? Find() => search.Run().Found ?? (mayStage ? search.RunToStage() : null);
        leg.Search = prepared is null && inBackground
            ? Background.Run(Find)
            : Task.FromResult(prepared ?? Find());
    }

    /// <summary>The world is as the advance plan took it to be.</summary>
    private static bool Fits(Transfer made, TransferSearch search)
    {
        var (planned, from) = (made.At(search.StartS), search.From);
        return (planned.PositionM - from.PositionM).Length + (planned.VelocityMPerS - from.VelocityMPerS).Length / search.Configuration.BarrierPerS < search.StrayM
            && search.Bodies.All(body => ThreatWatch.LastMeetingS(body, timeS => made.At(timeS).PositionM, search.StartS, made.EndS - search.StartS, 2 * made.Nodes.Length) is null);
    }

    /// <summary>A neighbour that the law flies is expected at its goal, and one that holds where it is. One that has yet to plan will keep clear by itself.</summary>
    private Func<double, RelativeState>? WayOf(int other, int vehicle, long nowUs)
    {
        var aheadS = links[other].MissionS(nowUs) - links[vehicle].MissionS(nowUs);
        return _threats.DriftOf(other, vehicle, nowUs) ?? _legs[other] switch
        {
            { Search: { IsCompletedSuccessfully: true, Result: { } fresh } } => timeS => fresh.At(timeS + aheadS),
            { Transfer: { } transfer } => timeS => transfer.At(timeS + aheadS),
            { IsWanted: false, Goal.PositionM: var goalM } => _ => new(goalM, Vec3.Zero),
            null when links[other] is { Telemetry.Mode: Mode.Holding } held && held.WhereaboutsAt(nowUs) is { } now => _ => new(now.PositionM, Vec3.Zero),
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

    private sealed record GuidedLeg(Waypoint Goal, double SinceS)
    {
        private double _asked, _missed;

        public bool IsWanted { get; set; }

        public Transfer? Transfer { get; set; }

        /// <summary>Its transfer ends short of the goal, and it waits there for another.</summary>
        public bool IsStaged => (Transfer?.Nodes[^1].PositionM - Goal.PositionM)?.Length > AwayM;

        public Task<Transfer?>? Search { get; set; }

        public int Searches { get; set; }

        public double BurntMPerS { get; private set; }

        /// <summary>The share of the commands that the vehicle's observer took for a disturbance.</summary>
        public double ThrustError => Math.Abs(_missed) / _asked;

        public bool IsUnsure { get; set; }

        /// <summary>Searches since the last that found a transfer.</summary>
        public int Failures { get; set; }

        public double NextLookS { get; set; }

        public double NextDodgeS { get; set; }

        public double NextSearchS { get; set; }

        public double StrayM { get; set; }

        public double LastS { get; set; }

        public bool IsLed { get; set; }

        public void AddBurn(Vec3 commandMPerS2, Vec3 disturbanceMPerS2, double periodS) =>
            (_asked, _missed, BurntMPerS) = (_asked + commandMPerS2.Dot(commandMPerS2), _missed + commandMPerS2.Dot(disturbanceMPerS2), BurntMPerS + commandMPerS2.Length * periodS);
    }
}
