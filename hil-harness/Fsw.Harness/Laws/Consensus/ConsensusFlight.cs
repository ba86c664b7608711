using Fsw.Core.Formation.Consensus;
using Fsw.Harness.Laws.Seam;
using Fsw.Harness.Model.Samples;

namespace Fsw.Harness.Laws.Consensus;

/// <summary>Plays the links: it carries each craft's news to its neighbours unchanged, and gives both ends a sighting each second.</summary>
internal sealed class ConsensusFlight : FormationFlight
{
    private readonly ConsensusFormation _formation;
    private readonly SensingCraft[] _craft;
    private readonly EstimateScore _score;

    public ConsensusFlight(ConsensusFormation formation, FormationGround ground)
        : base(ground)
    {
        _formation = formation;
        _craft = [.. ground.Links.Select((_, vehicle) => new SensingCraft(formation, vehicle, new(ground.Scenario.Seed, FormationGround.RandomStream + 1 + vehicle)))];
        _score = new(formation, ground);
    }

    public override void AddFrames(int vehicle, long cycle, long nowUs, List<byte[]> frames)
    {
        var (craft, flightS) = (_craft[vehicle], Ground.FlightS(nowUs));
        if (vehicle > 0 && flightS >= 0)
            Disturb(vehicle, craft.Random);

        var second = flightS >= 0 ? (long)(flightS.Value + 1e-7) : -1;
        var isEpoch = second > craft.LastSecond;
        craft.LastSecond = second;
        foreach (var link in craft.Links)
        {
            var (other, uplink) = (link.Other(vehicle), Ground.Links[vehicle]);
            if (!link.IsUpAt(flightS ?? -1))
                continue;
            if (Ground.Links[other] is { IsConfigured: true } sender && sender.HeardUs != craft.RelayedUs[other])
            {
                craft.RelayedUs[other] = sender.HeardUs;
                frames.Add(uplink.LawFrame(sender.HeardUs, [ConsensusLayout.News, other, .. sender.Telemetry.LawWords.AsSpan(0, ConsensusLayout.Relayed)]));
            }

            if (isEpoch && Sight(vehicle, other, flightS!.Value - Ground.Scenario.Sensing.LatencyS) is { } sighting)
                frames.Add(uplink.LawFrame(nowUs - (long)(1e6 * Ground.Scenario.Sensing.LatencyS), [ConsensusLayout.Sighting, other, .. sighting]));
        }
    }

    public override Vec3 GoalM(int vehicle, IReadOnlyList<TrueState> states) => states[0].PositionM + _formation.PlacesM[vehicle];

    public override void Sampled(in Sample sample, IReadOnlyList<TrueState> states) => _score.Add(sample, states);

    public override IEnumerable<CsvColumn> Columns(int vehicle) => _score.Columns(vehicle);

    public override IEnumerable<FormationFigure> Figures() => _score.Figures();

    private int[]? Sight(int vehicle, int other, double timeS) => _formation.Sensor.Measure(
        Ground.TruthAt(vehicle, timeS).PositionM - Ground.TruthAt(other, timeS).PositionM, _craft[vehicle].ClockM - _craft[other].ClockM, _craft[vehicle].Random);

    /// <summary>White acceleration, as a kick in each period.</summary>
    private void Disturb(int vehicle, SeededRandom random)
    {
        var kickMPerS = _formation.DisturbanceMPerS2 * Math.Sqrt(Ground.Scenario.PeriodS) * new Vec3(random.Normal(), random.Normal(), random.Normal());
        Ground.Bodies![vehicle].Plant.Displace(Vec3.Zero, kickMPerS, 0, 0);
    }

    private sealed class SensingCraft(ConsensusFormation formation, int vehicle, SeededRandom random)
    {
        public GraphLink[] Links { get; } = [.. formation.Links.Where(link => link.Joins(vehicle))];

        public SeededRandom Random { get; } = random;

        public double ClockM { get; } = formation.Sensor.ClockErrorM * random.Normal();

        public long?[] RelayedUs { get; } = new long?[formation.PlacesM.Count];

        public long LastSecond { get; set; } = -1;
    }
}
