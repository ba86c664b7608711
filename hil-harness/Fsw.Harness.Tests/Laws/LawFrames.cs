using Fsw.Core.Formation.Consensus;
using Fsw.Core.Link;
using Fsw.Harness.Ground;
using Fsw.Harness.Laws.Consensus;
using Fsw.Harness.Laws.Halo;
using Fsw.Harness.Laws.Tracking;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Tests.Laws;

/// <summary>Sound frames of a law's own kind, for tests that step one flight computer with no plant and no ground.</summary>
internal sealed class LawFrames
{
    private static readonly Vec3 LinkM = new(0, 100, 0);

    private readonly Formation _formation;
    private readonly SeededRandom _random = new(1, 0);
    private int _cycle, _commands;

    public LawFrames(Scenario scenario)
    {
        // Under consensus the first vehicle never thrusts, and the others would wait for a minute.
        var consensus = scenario.Formation as ConsensusFormation;
        _formation = consensus is null ? scenario.Formation : consensus with { StartS = 0 };
        Plan = FlightPlan.For(scenario with { Formation = _formation })[consensus is null ? 0 : 1];
    }

    /// <summary>Of the vehicle that the frames are for.</summary>
    public FlightPlan Plan { get; }

    /// <summary>One cycle's frames, for a vehicle in this state. Most laws have none.</summary>
    public byte[][] Next(Uplink uplink, uint stampUs, Vec3 atM, Vec3 velocityMPerS = default) => _formation is HaloFormation
        ? [uplink.Reference(stampUs, 0.99 * atM.X, 0.99 * atM.Y, 0.99 * atM.Z, 0.01, -0.02, 0.03), uplink.LawFrame(stampUs, [100_000, -200_000, 300_000])]
        : [.. Words(atM, velocityMPerS).Select(words => uplink.LawFrame(stampUs, words)), .. Plan.Envelope is null ? [] : new[] { Command(uplink, stampUs, atM) }];

    private static int[] Counts(Vec3 scaled) => [(int)scaled.X, (int)scaled.Y, (int)scaled.Z];

    /// <summary>A neighbour that leaves its link's estimator to vehicle 1.</summary>
    private static int[] News(int other, Vec3 atM, Vec3 velocityMPerS)
    {
        var news = new int[ConsensusLayout.Relayed];
        (news[ConsensusLayout.Hops], news[ConsensusLayout.Shares]) = (other, 1 | ConsensusLayout.Decided | other / 2 * ConsensusLayout.WholeShare << ConsensusLayout.ShareShift);
        news[ConsensusLayout.Shares + 1] = 9 | other * ConsensusLayout.WholeShare / 2 << ConsensusLayout.ShareShift;
        Counts(atM * Frame.PerMetre).CopyTo(news, ConsensusLayout.Place);
        Counts(velocityMPerS * Frame.PerMetrePerS).CopyTo(news, ConsensusLayout.Place + 3);
        return [ConsensusLayout.News, other, .. news];
    }

    /// <summary>Each of a controller's uses for some cycles, and then a release.</summary>
    private byte[] Command(Uplink uplink, uint stampUs, Vec3 atM) => (_commands++ / 9 % 7) is < 6 and var turn
        ? uplink.Goal(stampUs, GoalLayout.AskedAcceleration + turn % 3 + turn / 3 * GoalLayout.TurnAccelerates, [0.5 * atM.X, 0.5 * atM.Y, 1, _random.Within(5), _random.Within(5), _random.Within(1)], null)
        : uplink.ReleaseGoal(stampUs);

    private IEnumerable<int[]> Words(Vec3 atM, Vec3 velocityMPerS)
    {
        if (_formation is TrackingFormation tracking)
        {
            var targetM = tracking.Quarry.PositionAt(0);
            yield return tracking.Cooperative ? [.. Counts(targetM * Frame.PerMetre), 0, 0, 0] : Counts((targetM - atM) * Frame.PerMetre);
        }

        if (_formation is not ConsensusFormation consensus)
            yield break;
        var isEpoch = _cycle++ % 10 == 0;
        foreach (var (other, apartM) in new[] { (0, LinkM), (2, -LinkM) })
        {
            yield return News(other, atM - apartM, velocityMPerS);
            if (isEpoch)
                yield return [ConsensusLayout.Sighting, other, .. consensus.Sensor.Measure(apartM, 0, _random)];
        }
    }
}
