using System.Text.Json.Nodes;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Model.Toml;

namespace Fsw.Harness.Laws.Halo;

/// <summary>A campaign at L2: errors of measurement and of execution, from scattered starts, anywhere on the halo.</summary>
internal static class HaloCases
{
    public static Dispersions ReadDispersions(Section section, double extentM)
    {
        section.AllowOnly("thrust_error", "mass_error", "pointing_error_deg", "noise_factor", "position_km", "phase_deg");
        return new()
        {
            ThrustError = section["thrust_error"]?.Number(CampaignReader.Spread) ?? 0.1,
            MassError = section["mass_error"]?.Number(CampaignReader.Spread) ?? 0.05,
            PointingRad = section["pointing_error_deg"]?.Radians(new(0, HaloReader.MaxPointingDeg)) ?? double.DegreesToRadians(5),
            NoiseFactor = section["noise_factor"]?.Number(new(1, 1000)) ?? 10,
            PositionM = HaloWorld.KmM * section["position_km"]?.Number(new(0, HaloReader.MaxPlaceKm)) ?? Math.Round(extentM / 20, 3),
            TrueAnomalyRad = section["phase_deg"]?.Radians(new(0, 180)) ?? Math.PI,
        };
    }

    public static JsonObject Describe(Dispersions spread) => new()
    {
        ["thrust_error"] = spread.ThrustError,
        ["mass_error"] = spread.MassError,
        ["pointing_error_deg"] = Math.Round(double.RadiansToDegrees(spread.PointingRad), 9),
        ["noise_factor"] = spread.NoiseFactor,
        ["position_km"] = spread.PositionM / HaloWorld.KmM,
        ["phase_deg"] = Math.Round(double.RadiansToDegrees(spread.TrueAnomalyRad), 9),
    };

    /// <summary>Why some case would be beyond the reader's limits, which change with its extent. Null if none can be.</summary>
    public static string? Objection(Scenario nominal)
    {
        var (spread, sensing) = (nominal.Dispersions, nominal.Sensing);
        var (finest, coarsest) = (ScaledFlight.ScaleFor(ScaledFlight.ExtentM(nominal.Vehicles, -spread.PositionM)), ScaledFlight.ScaleFor(ScaledFlight.ExtentM(nominal.Vehicles, spread.PositionM)));
        var (mostNoiseM, mostNoiseMPerS) = (HaloReader.MostPositionNoise * finest.Metres, HaloReader.MostVelocityNoise * finest.MPerS);
        if (spread.NoiseFactor * sensing.PositionNoiseM > mostNoiseM || spread.NoiseFactor * sensing.VelocityNoiseMPerS > mostNoiseMPerS)
            return $"campaign.noise_factor: {spread.NoiseFactor} takes the noise beyond the limit of {mostNoiseM:0} m and {mostNoiseMPerS:G3} m/s. Lower it, or the noise.";

        var (leastMPerS2, mostMPerS) = (HaloReader.LeastThrust * coarsest.MPerS2, HaloReader.MostSpeed * finest.MPerS);
        var reachM = HaloReader.MaxPlaceKm * HaloWorld.KmM - spread.PositionM;
        string? Effect(Vehicle vehicle) =>
            reachM < 0 || vehicle.StartM.Within(reachM) != vehicle.StartM ? $"start '{vehicle.Name}' beyond {HaloReader.MaxPlaceKm} km on an axis"
            : vehicle.Craft.RoughAccelerationMPerS2 < leastMPerS2 ? $"widen the formation until '{vehicle.Name}' needs a max_acceleration_m_s2 of {leastMPerS2:G3}"
            : vehicle.StartVelocityMPerS.Length > mostMPerS ? $"narrow the formation until '{vehicle.Name}' may start at only {mostMPerS:G3} m/s"
            : null;
        return nominal.Vehicles.Select(Effect).FirstOrDefault(effect => effect is not null) is { } first ? $"campaign.position_km: {spread.PositionM / HaloWorld.KmM} can {first}. Lower it." : null;
    }

    public static string Draw(string toml, Scenario nominal, int index)
    {
        var (root, spread, random) = (TomlTree.Parse(toml, ScenarioCopy.FileName), nominal.Dispersions, new SeededRandom(nominal.Seed, index));
        double Around(double own, double within) => Math.Clamp(own + Math.Round(random.Within(within), 4), VehicleReader.Error.Min, VehicleReader.Error.Max);

        root.Remove("campaign");
        root.Set("name", $"{nominal.Name}, case {index}");
        root.Set("seed", (double)random.Below(int.MaxValue));

        // The default would follow the case's own extent.
        root.Set("tolerance_m", nominal.ToleranceM);
        root.Child("world").SetAngle("phase_deg", ((HaloWorld)nominal.World).PhaseRad + random.Within(spread.TrueAnomalyRad));
        var factor = Math.Round(random.Uniform(1, spread.NoiseFactor), 3);
        root.Open("sensing").Set("position_noise_m", Math.Round(factor * nominal.Sensing.PositionNoiseM, 9));
        root.Open("sensing").Set("velocity_noise_m_s", Math.Round(factor * nominal.Sensing.VelocityNoiseMPerS, 12));
        foreach (var (section, vehicle) in root.Children("vehicle", ScenarioLimits.Vehicles).Zip(nominal.Vehicles))
        {
            // Two starts never move by more than would close the gap between them.
            var roomM = nominal.Vehicles.Where(other => !ReferenceEquals(other, vehicle))
                .Select(other => 0.45 * ((other.StartM - vehicle.StartM).Length - other.Craft.RadiusM - vehicle.Craft.RadiusM)).Append(spread.PositionM).Min();
            var pointingRad = vehicle.Errors.PointingRad + spread.PointingRad * random.Uniform() * random.Direction(planar: false);
            section.SetVector("start_km", ((vehicle.StartM + roomM * random.InBall(planar: false)) / HaloWorld.KmM).Rounded(6), axes: 3);
            section.SetVector("pointing_error_deg", (pointingRad * (180 / Math.PI)).Within(HaloReader.MaxPointingDeg).Rounded(4), axes: 3);
            section.Set("thrust_error", Around(vehicle.Errors.Thrust, spread.ThrustError));
            section.Set("mass_error", Around(vehicle.Errors.Mass, spread.MassError));
        }

        return TomlText.Of(root);
    }
}
