using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Model.Toml;

namespace Fsw.Harness.Model.ScenarioFiles;

internal sealed record TableKind : WorldKind
{
    public override string Name => "table";

    public override DisplayUnits Units => DisplayUnits.Table;

    public override int Axes => 2;

    public override double DefaultToleranceM => 0.02;

    public override double DefaultObstacleRadiusM => 0.25;

    public override Sensing DefaultSensing => new(5e-4, 0, double.DegreesToRadians(0.1), 0.035);

    public override double CruiseMPerS => 0.05;

    public override double SettlingS => 90;

    protected override IReadOnlyDictionary<string, string[]> OwnKeys { get; } = new Dictionary<string, string[]>
    {
        ["world"] = ["size_m", "tilt_rad", "drag_per_s", "spin_drag_per_s"],
        ["sensing"] = ["heading_noise_deg"],
        ["vehicle"] = ["model", "body", "heading_deg", "start_heading_deg", "start_turn_rate_deg_s", "point_at", "spin_deg_s", "jet_thrust_error", "marker_offset_error_m", "marker_turn_error_deg"],
        ["vehicle.waypoint"] = ["heading_deg"],
        ["campaign"] = ["models", "jet_thrust_error", "tilt_rad", "heading_deg", "dead_jet", "marker_offset_error_m", "marker_turn_error_deg"],
    };

    public override World ReadWorld(Section world) => new TableWorld(
        SizeM: world["size_m"]?.PerAxis(Axes, new(0.1, ScenarioLimits.TableSizeM, IfAbove: Quantities.Millimetres)) ?? new(6, 6),
        TiltRad: world["tilt_rad"]?.Vector(Axes, Interval.Within(0.1, "The unit is radians.")) ?? Vec3.Zero,
        DragPerS: world["drag_per_s"]?.Number(new(0, 10)) ?? 0,
        SpinDragPerS: world["spin_drag_per_s"]?.Number(new(0, 10)) ?? 0);

    public override Craft ReadCraft(Section vehicle, Func<Field, VehicleModel> loadModel)
    {
        var model = vehicle["model"] is { } name ? loadModel(name) : VehicleFile.LoadBuiltIn(VehicleFile.DefaultModel);
        return model with { RadiusM = vehicle["radius_m"]?.Number(VehicleFile.Radius) ?? model.RadiusM };
    }
}
