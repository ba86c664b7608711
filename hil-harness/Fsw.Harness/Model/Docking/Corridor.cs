using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Model.Docking;

/// <summary>The geometry of one docking: the approach corridor, its hold points, and what counts as capture. docs/missions.md draws it.</summary>
/// <param name="Chaser">Its place in the scenario.</param>
internal sealed record Corridor(int Chaser, Dock Dock, double ChaserRadiusM, double TargetRadiusM, bool HasHeadings)
{
    public const double CaptureM = 0.01, CaptureRad = 3 * Math.PI / 180;

    /// <summary>After capture the chaser keeps this gap, so that it does not push.</summary>
    public const double RestGapM = 0.008;

    public const double Slope = Core.Guidance.FilterOpening.Slope;

    public int Target => Dock.With;

    public double KeepOutM => ChaserRadiusM + TargetRadiusM;

    /// <summary>The gap at the hold point where the corridor begins.</summary>
    public double OuterGapM => Math.Max(0.6 * KeepOutM, 0.15);

    /// <summary>The gap at the hold point before the final approach.</summary>
    public double InnerGapM => OuterGapM / 4;

    /// <summary>At the port. A chaser that is inside cannot miss the port by as much as capture allows.</summary>
    public double HalfWidthM => 0.9 * CaptureM * KeepOutM / TargetRadiusM;

    public static IEnumerable<Corridor> In(Scenario scenario) => In(scenario.Vehicles);

    public static IEnumerable<Corridor> In(IReadOnlyList<Vehicle> vehicles) =>
        from each in vehicles.Index()
        where each.Item.Dock is not null
        select new Corridor(each.Index, each.Item.Dock!, each.Item.Craft.RadiusM, vehicles[each.Item.Dock!.With].Craft.RadiusM, each.Item.Craft is VehicleModel);

    public double HalfWidthAt(double gapM) => HalfWidthM + Slope * Math.Max(gapM, 0);

    /// <summary>In the world's frame.</summary>
    public Vec3 AxisOf(double targetHeadingRad) => Dock.Axis.RotatedAboutZ(targetHeadingRad);

    /// <summary>Where the chaser stands on the axis with a gap, and how it faces there.</summary>
    public (Vec3 PositionM, double HeadingRad) PoseAt(double gapM, Vec3 targetM, double targetHeadingRad) =>
        (targetM + AxisOf(targetHeadingRad) * (KeepOutM + gapM), HasHeadings ? targetHeadingRad + (-Dock.Axis).BearingRad : 0);

    public PortView View(in TrueState chaser, in TrueState target)
    {
        var (axis, offsetM) = (AxisOf(target.HeadingRad), chaser.PositionM - target.PositionM);
        var (alongM, asideM) = (offsetM.Dot(axis), offsetM.Cross(axis).Length);
        var velocityMPerS = chaser.VelocityMPerS - target.VelocityMPerS - new Vec3(0, 0, target.TurnRateRadPerS).Cross(offsetM);
        return new(
            offsetM.Length - KeepOutM,
            asideM,
            TargetRadiusM * Math.Atan2(asideM, alongM),
            HasHeadings ? Math.Abs(Math.IEEERemainder(chaser.HeadingRad - (-axis).BearingRad, Math.Tau)) : 0,
            velocityMPerS.RotatedAboutZ(-target.HeadingRad),
            -velocityMPerS.Dot(offsetM.Direction),
            alongM > 0 && asideM <= HalfWidthAt(alongM - KeepOutM));
    }

    /// <summary>Whether a touch now would be a capture.</summary>
    public bool Captures(in PortView view) => view.MissM <= CaptureM && view.AngleRad <= CaptureRad && view.VelocityMPerS.Length <= Dock.SpeedMPerS;
}
