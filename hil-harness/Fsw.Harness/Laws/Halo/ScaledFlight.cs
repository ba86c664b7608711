using Fsw.Core;
using Fsw.Harness.Laws.Halo.Dynamics;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Laws.Halo;

/// <summary>A flight at L2 as the flight computers see it: a similar one in orbit, that fits their frames and their clock.</summary>
internal static class ScaledFlight
{
    private const double CyclesPerSecond = 10;

    /// <summary>The formation spans at most this many of the link's metres, which leaves room for its speeds and thrusts.</summary>
    private const double Span = 100;

    /// <summary>The farthest that a craft starts or ends from the virtual one.</summary>
    /// <param name="outwardM">As if every start were this much farther out.</param>
    public static double ExtentM(IEnumerable<Vehicle> vehicles, double outwardM = 0) =>
        vehicles.Max(vehicle => Math.Max(vehicle.StartM.Length + outwardM, vehicle.Waypoints[0].PositionM.Length));

    public static LinkScale ScaleFor(double extentM) =>
        new(Math.Pow(10, Math.Max(0, Math.Ceiling(Math.Log10(extentM / Span)))), CyclesPerSecond * HaloFormation.CycleDays * HaloWorld.DayS);

    public static Scenario Of(Scenario scenario)
    {
        // The Earth's orbit has the right Coriolis term. Navigation takes the Earth's own tide for a disturbance.
        var scale = scenario.Scale;
        var (radius, meanMotion) = (ThreeBody.KmPerUnit * HaloWorld.KmM / scale.Metres, RelativeField.TurnRadPerDay / HaloWorld.DayS * scale.Seconds);
        return scenario with
        {
            World = new OrbitWorld(radius, 0, 0, meanMotion * meanMotion * Math.Pow(radius, 3)),
            Scale = LinkScale.Actual,
            DurationS = scenario.DurationS / scale.Seconds,
            PeriodS = 1 / CyclesPerSecond,
            ToleranceM = scenario.ToleranceM / scale.Metres,
            Sensing = new(scenario.Sensing.PositionNoiseM / scale.Metres, scenario.Sensing.VelocityNoiseMPerS / scale.MPerS, 0, 0),
            Vehicles =
            [
                .. scenario.Vehicles.Select(vehicle => vehicle with
                {
                    Craft = new PointMass(vehicle.Craft.RadiusM / scale.Metres, Math.Min(vehicle.Craft.RoughAccelerationMPerS2 / scale.MPerS2, Limits.AccelerationMPerS2)),
                    StartM = vehicle.StartM / scale.Metres,
                    StartVelocityMPerS = vehicle.StartVelocityMPerS / scale.MPerS,
                    Waypoints = [vehicle.Waypoints[0] with { PositionM = vehicle.Waypoints[0].PositionM / scale.Metres }],
                }),
            ],
        };
    }
}
