using Fsw.Harness.Laws.Seam;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Laws.Pursuit;

/// <summary>Scores pursuit against the ring about the present centroid. The law needs nothing from the ground but its usual reports of neighbours.</summary>
internal sealed class PursuitFlight(PursuitFormation formation, FormationGround ground) : FormationFlight(ground)
{
    private readonly Ring _ring = formation.Ring;
    private readonly TrueState[] _states = new TrueState[formation.Ring.Order.Count];
    private readonly (double TimeS, double RateMPerS2, double SumMPerS)[] _deltaV = new (double, double, double)[formation.Ring.Order.Count];
    private Vec3? _firstCentroidM;

    public override Vec3 GoalM(int vehicle, IReadOnlyList<TrueState> states) => CentroidM(states) + _ring.OffsetM(vehicle);

    public override void Sampled(in Sample sample, IReadOnlyList<TrueState> states)
    {
        _firstCentroidM ??= CentroidM(states);
        for (var vehicle = 0; vehicle < _states.Length; vehicle++)
            _states[vehicle] = states[vehicle];

        var (last, timeS, thrustMPerS2) = (_deltaV[sample.Vehicle], sample.State.TimeS, sample.Delivery.MeanAccelerationMPerS2);
        _deltaV[sample.Vehicle] = (
            timeS, _ring.Plane.Flat(thrustMPerS2).Length + Math.Abs(thrustMPerS2.Dot(_ring.Plane.Normal)), last.SumMPerS + last.RateMPerS2 * (timeS - last.TimeS));
    }

    public override IEnumerable<CsvColumn> Columns(int vehicle) =>
    [
        new("separation_m", 9, _ => (_states[_ring.QuarryOf(vehicle)].PositionM - _states[vehicle].PositionM).Length),
        new("relative_speed_m_s", 10, _ => (_states[_ring.QuarryOf(vehicle)].VelocityMPerS - _states[vehicle].VelocityMPerS).Length),
    ];

    public override IEnumerable<FormationFigure> Figures() =>
    [
        new("separation_m", "Widest separation at the end", _states.Max(one => _states.Max(other => (one.PositionM - other.PositionM).Length)), "m", formation.MaxSeparationM),
        new("drift_m", "Drift of the centroid", (CentroidM(_states) - _firstCentroidM)?.Length, "m", formation.MaxDriftM),
        .. from vehicle in Ground.Scenario.Vehicles.Index()
           where Ground.Scenario.World is OrbitWorld
           select new FormationFigure($"{vehicle.Item.Name}_delta_v_m_s", $"Delta-v of {vehicle.Item.Name}, in the plane plus normal to it", _deltaV[vehicle.Index].SumMPerS, "m/s"),
    ];

    private static Vec3 CentroidM(IEnumerable<TrueState> states) => Plane.Mean(states.Select(state => state.PositionM));
}
