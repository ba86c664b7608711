using System.Text.Json.Nodes;
using Fsw.Core.Setup;
using Fsw.Harness.Ground;
using Fsw.Harness.Laws.Seam;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Laws.Consensus;

/// <summary>An edge of the graph, between two vehicles by number. Neither sightings nor news cross it while it is lost.</summary>
internal sealed record GraphLink(int A, int B, double Weight, double LostFromS = 0, double LostUntilS = 0)
{
    public bool Joins(int vehicle) => vehicle == A || vehicle == B;

    public int Other(int vehicle) => vehicle == A ? B : A;

    public bool IsUpAt(double timeS) => timeS < LostFromS || timeS >= LostUntilS;
}

/// <summary>γ_r = max(least, boost e^(−decay t) − cut).</summary>
internal sealed record ObserverGain(double BoostMPerS, double DecayPerS, double CutMPerS, double LeastMPerS);

/// <summary>A scenario's [consensus] table. The first vehicle is the reference.</summary>
internal sealed record ConsensusFormation : FormationLaw
{
    // How many times a steady error of the model counts, as the filter takes it for white noise.
    private const double BiasFactor = 5;

    // The most that eccentricity and J2 add to the gravity gradient, in units of n².
    private const double GradientPerEccentricity = 10, GradientOfJ2 = 0.013;

    // Over a live link, a change of thrust takes effect about this many periods from when it was expected.
    private const double LivePeriods = 2;

    // Metres to millimetres take ten. The rest is for the swing while tanh is saturated.
    private const double SettlingConstants = 24;

    public required IReadOnlyList<Vec3> PlacesM { get; init; }
    public required IReadOnlyList<GraphLink> Links { get; init; }
    public required FormationSensor Sensor { get; init; }
    public required ObserverGain Observer { get; init; }
    public required double PositionGainMPerS2 { get; init; }
    public required double VelocityGainMPerS2 { get; init; }
    public required double StartS { get; init; }

    /// <summary>One deviation of each manoeuvring craft's white acceleration, averaged over a second.</summary>
    public required double DisturbanceMPerS2 { get; init; }

    /// <summary>The share of its thrust that a craft may be wrong about.</summary>
    public required double ThrustUncertainty { get; init; }

    /// <summary>The longest link, at the start or at the end.</summary>
    public required double SpanM { get; init; }

    /// <summary>How long the slowest link takes to close.</summary>
    public required double TravelS { get; init; }

    /// <summary>Requirements, each optional.</summary>
    public double? EstimateWithinM { get; init; }
    public double? EstimateWithinMPerS { get; init; }
    public double? ObserverWithinM { get; init; }

    public override bool SendsPoses => false;

    public override bool NeedsTruth => true;

    public override double? NeededS => StartS + 1.2 * TravelS + SettlingConstants / Modes.DecayPerS(PositionGainMPerS2, VelocityGainMPerS2);

    public override double LastEventS => Math.Max(StartS, Links.Max(link => link.LostUntilS));

    /// <summary>Only errors that the filters are told to doubt.</summary>
    public override Dispersions UsualDispersions => new() { ThrustError = Math.Min(ThrustUncertainty, 0.3), MassError = 0, GapS = 0 };

    private GraphModes Modes => GraphModes.Of(Links, PlacesM.Count);

    public override Vec3 PlannedGoalM(int vehicle) => PlacesM[vehicle];

    public override FormationFlight Begin(FormationGround ground) => new ConsensusFlight(this, ground);

    public override void Configure(Scenario scenario, int vehicle, Configuration configuration)
    {
        var orbit = (OrbitWorld)scenario.World;
        var (links, random) = (Links.Where(link => link.Joins(vehicle)).ToArray(), new SeededRandom(scenario.Seed, FormationGround.RandomStream));
        var firstGuesses = Links.ToDictionary(link => link, link => random.OneOf([link.A, link.B]));
        double[] ValuesOf(GraphLink link)
        {
            var offsetM = PlacesM[vehicle] - PlacesM[link.Other(vehicle)];
            return [link.Other(vehicle), link.Weight, firstGuesses[link] == vehicle ? 1 : 0, offsetM.X, offsetM.Y, offsetM.Z];
        }

        double[] values =
        [
            PositionGainMPerS2, VelocityGainMPerS2, StartS, vehicle, PlacesM.Count,
            Observer.BoostMPerS, Observer.DecayPerS, Observer.CutMPerS, Observer.LeastMPerS, Math.Min(orbit.SemiMajorAxisM / 1000, Core.Limits.LawValue),
            Sensor.SideM, 1e6 * Sensor.RangeNoiseM, 1e6 * Sensor.PhaseNoiseM, 1e6 * Sensor.AttitudeNoiseRad,
            1e6 * FilterNoiseMPerS2(orbit), ThrustUncertainty, scenario.Kind == FlightKind.Hil ? LivePeriods * scenario.PeriodS : 0,
            links.Length, .. links.SelectMany(ValuesOf),
        ];
        configuration.LawValues = [.. values.Select(value => (float)value)];

        // If the reference dodged, it would take everyone's frame with it.
        configuration.SafetyFilter &= vehicle > 0;

        // Any nearer and the sensor is blind: the craft would brake there, and never find its link again.
        foreach (var other in links.Select(link => link.Other(vehicle)))
        {
            var body = configuration.Bodies[FlightPlan.BodyIndex(vehicle, other)];
            body.KeepOutM = Math.Max(body.KeepOutM, (float)Sensor.NearestM);
            body.StandOffM = Math.Max(body.StandOffM, body.KeepOutM);
            body.MarginM = (float)MarginDerivation.MarginM(configuration, body.KeepOutM, (PlacesM[vehicle] - PlacesM[other]).Length - body.KeepOutM);
        }
    }

    public override JsonObject Describe(Scenario scenario, int vehicle) => new()
    {
        ["links"] = Links.Count(link => link.Joins(vehicle)),
        ["position_gain_m_s2"] = PositionGainMPerS2,
        ["velocity_gain_m_s2"] = VelocityGainMPerS2,
        ["thrust_uncertainty"] = ThrustUncertainty,
        ["filter_noise_m_s2"] = FilterNoiseMPerS2((OrbitWorld)scenario.World),
    };

    public override IEnumerable<string> Warnings(Scenario scenario)
    {
        if (scenario.Vehicles.FirstOrDefault(vehicle => Math.Abs(vehicle.Errors.Factor - 1) > 2 * ThrustUncertainty) is { } doubtful)
            yield return $"{doubtful.Name}'s thrust is {Math.Abs(doubtful.Errors.Factor - 1):P0} off, far more than thrust_uncertainty allows for, so its filters will keep starting afresh.";
        if (scenario.Obstacles.Count > 0 && scenario.Disturbance.PeakMPerS2 != Vec3.Zero)
            yield return "The disturbance moves the reference, and the craft know their places only from it, so they will misjudge where the obstacles are.";
        if (scenario.Obstacles.Any(obstacle => obstacle.VelocityMPerS != Vec3.Zero))
            yield return "The ground does not look ahead under this law, so only the safety filter keeps the craft from moving obstacles, and the reference has none.";

        // The sampled loop is unstable from twice this, and sooner over a live link.
        if (1 / (Modes.Fastest * scenario.PeriodS) is var mostMPerS2 && VelocityGainMPerS2 > mostMPerS2)
            yield return $"velocity_gain_m_s2 is too high for these links at {1 / scenario.PeriodS:G4} Hz, and the thrust may chatter. Keep it below {mostMPerS2:G2}.";
        foreach (var link in Links.Where(link => link.LostFromS >= scenario.DurationS))
            yield return $"The link of '{scenario.Vehicles[link.A].Name}' and '{scenario.Vehicles[link.B].Name}' is never lost: the run ends at {scenario.DurationS} s.";
        foreach (var warning in ScenarioWarnings.AboutSharedGoals(scenario))
            yield return warning;
        foreach (var (index, vehicle) in scenario.Vehicles.Index())
        {
            if (scenario.Obstacles.Any(obstacle => (PlacesM[index] - obstacle.PositionAt(scenario.DurationS)).Length < obstacle.RadiusM + vehicle.Craft.RadiusM))
                yield return $"The place of '{vehicle.Name}' ends inside an obstacle.";
        }
    }

    private double FilterNoiseMPerS2(OrbitWorld orbit) => double.Hypot(
        DisturbanceMPerS2, BiasFactor * Math.Pow(orbit.MeanMotionRadPerS, 2) * SpanM * (GradientPerEccentricity * orbit.Eccentricity + (orbit.J2 ? GradientOfJ2 : 0)));
}
