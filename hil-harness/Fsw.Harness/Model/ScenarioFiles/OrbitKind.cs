using Fsw.Core;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Model.Toml;

namespace Fsw.Harness.Model.ScenarioFiles;

internal sealed record OrbitKind : WorldKind
{
    public const double EarthMuM3PerS2 = 3.986004418e14;

    /// <summary>Forty times a low orbit's. No real orbit is near it, so it catches a mistaken unit.</summary>
    private const double MaxTurnRateRadPerS = 0.05;

    public override string Name => "orbit";

    public override DisplayUnits Units { get; } = DisplayUnits.Table with { AxisNames = ["x, radial", "y, along-track", "z, normal"] };

    public override int Axes => 3;

    public override double DefaultToleranceM => 0.005;

    public override double DefaultObstacleRadiusM => 50;

    public override Sensing DefaultSensing => new(1e-3, 1e-4, 0, 0);

    public override double CruiseMPerS => 0.3;

    public override double SettlingS => 1000;

    protected override IReadOnlyDictionary<string, string[]> OwnKeys { get; } = new Dictionary<string, string[]>
    {
        ["world"] = ["semi_major_axis_m", "eccentricity", "true_anomaly_deg", "mu_m3_s2", "j2", "inclination_deg", "argument_of_perigee_deg"],
        ["sensing"] = ["velocity_noise_m_s"],
        ["vehicle"] = ["max_acceleration_m_s2"],
        ["vehicle.dock"] = ["port_elevation_deg"],
        ["campaign"] = ["true_anomaly_deg", "point_radius_m"],
    };

    public override World ReadWorld(Section world)
    {
        const string FromTheCentre = "The unit is metres, not kilometres, measured from the planet's centre.";
        var orbit = new OrbitWorld(
            SemiMajorAxisM: world["semi_major_axis_m"]?.Number(new(1e6, 1e12, IfBelow: FromTheCentre)) ?? 7e6,
            Eccentricity: world["eccentricity"]?.Number(new(0, 0.9)) ?? 0,
            TrueAnomalyRad: world["true_anomaly_deg"]?.Radians() ?? 0,
            MuM3PerS2: world["mu_m3_s2"]?.Number(new(1e9, 1e21, IfBelow: "The unit is m^3/s^2, not km^3/s^2.")) ?? EarthMuM3PerS2,
            J2: world["j2"]?.Flag() ?? false,
            InclinationRad: world["inclination_deg"]?.Radians(new(0, 180)) ?? 0,
            ArgumentOfPerigeeRad: world["argument_of_perigee_deg"]?.Radians() ?? 0);

        var perigeeRateRadPerS = orbit.PerigeeRateRadPerS;
        if (perigeeRateRadPerS > MaxTurnRateRadPerS)
        {
            throw world.PlaceOf("semi_major_axis_m").Error(
                $"with this eccentricity and mu_m3_s2 the orbit turns at {perigeeRateRadPerS:G3} rad/s at perigee, and the limit is {MaxTurnRateRadPerS}.");
        }

        return orbit;
    }

    public override Craft ReadCraft(Section vehicle, Func<Field, VehicleModel> loadModel) => new PointMass(
        RadiusM: vehicle["radius_m"]?.Number(new(0, 1000)) ?? 0,
        MaxAccelerationMPerS2: vehicle["max_acceleration_m_s2"]?.Number(new(1e-5, Limits.AccelerationMPerS2)) ?? 0.02);
}
