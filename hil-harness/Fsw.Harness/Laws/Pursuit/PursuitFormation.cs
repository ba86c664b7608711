using System.Text.Json.Nodes;
using Fsw.Core.Setup;
using Fsw.Harness.Ground;
using Fsw.Harness.Laws.Seam;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Laws.Pursuit;

/// <summary>Cyclic pursuit. docs/laws/pursuit.md gives the reasons for each derived gain.</summary>
internal sealed record PursuitFormation : FormationLaw
{
    public required Ring Ring { get; init; }

    /// <summary>Of the starts.</summary>
    public required Vec3 CentroidM { get; init; }

    /// <summary>a of eq. 2, and k_r of eq. 8.</summary>
    public required double GainPerS { get; init; }

    /// <summary>k_α of eq. 8.</summary>
    public required double TurnGainPerS { get; init; }

    /// <summary>n in the paper's gains, for eq. 16 and the nonlinear law's bias. Zero on the table.</summary>
    public required double CirclingRadPerS { get; init; }

    /// <summary>The velocity loop's time constant. Null to derive it.</summary>
    public required double? ResponseS { get; init; }

    public required double GatheredM { get; init; }

    public required double GatheringS { get; init; }

    /// <summary>Requirements at the end of the flight.</summary>
    public double? MaxSeparationM { get; init; }

    public double? MaxDriftM { get; init; }

    public override bool CanBeLed => true;

    public override double? NeededS => GatheringS;

    public override double? DefaultToleranceM => GatheredM;

    public override Vec3 PlannedGoalM(int vehicle) => CentroidM + Ring.OffsetM(vehicle);

    public override void Configure(Scenario scenario, int vehicle, Configuration configuration)
    {
        var plane = Ring.Plane;
        var chordM = plane.Flat(Ring.ChordM(vehicle));
        double[] values =
        [
            FlightPlan.BodyIndex(vehicle, Ring.QuarryOf(vehicle)), GainPerS, 1 / (ResponseS ?? DerivedResponseS(scenario, configuration)), CirclingRadPerS,
            .. new[] { plane.First, plane.Second, plane.Normal }.SelectMany(axis => new[] { axis.X, axis.Y, axis.Z }),
            CentroidM.Dot(plane.Normal), chordM.X, chordM.Y,
            .. scenario.Law == Law.PursuitNonlinear ? [TurnGainPerS, -CirclingRadPerS] : Array.Empty<double>(),
        ];
        configuration.LawValues = [.. values.Select(value => (float)value)];
    }

    public override JsonObject Describe(Scenario scenario, int vehicle) => new()
    {
        ["pursues"] = scenario.Vehicles[Ring.QuarryOf(vehicle)].Name,
        ["ring_radius_m"] = (float)Ring.RadiusM,
        ["gain_per_s"] = (float)GainPerS,
        ["turn_gain_per_s"] = (float)TurnGainPerS,
    };

    public override FormationFlight Begin(FormationGround ground) => new PursuitFlight(this, ground);

    public override IEnumerable<string> Warnings(Scenario scenario) =>
        from obstacle in scenario.Obstacles.Index()
        from vehicle in scenario.Vehicles.Index()
        where (PlannedGoalM(vehicle.Index) - obstacle.Item.PositionAt(scenario.DurationS)).Length < obstacle.Item.RadiusM + vehicle.Item.Craft.RadiusM
        select $"'{vehicle.Item.Name}' would gather inside the keep-out zone of obstacle {obstacle.Index + 1}.";

    /// <summary>An impulse in each second would chase velocity noise, so with any the loop is only fifty times as fast as the circling.</summary>
    private double DerivedResponseS(Scenario scenario, Configuration configuration) => scenario.World is TableWorld ? 1 / configuration.BarrierPerS
        : scenario.Sensing.VelocityNoiseMPerS == 0 ? 1
        : Math.Clamp(0.02 / CirclingRadPerS, 1, 20);
}
