using Fsw.Core;
using Fsw.Core.Setup;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Ground;

/// <summary>The field around each body, from its size and from how far the vehicle needs to brake.</summary>
internal static class FieldDerivation
{
    private const double MinStandOffM = 0.01;

    /// <summary>The field is cut off where it has fallen by this many e-folds beyond the stand-off.</summary>
    private const double TailExponent = 9;

    /// <summary>Also sets N, scaled so that its least curvature is one: σ then carries the field's size.</summary>
    public static BodySettings[] Bodies(Configuration configuration, Scenario scenario, Vehicle vehicle)
    {
        var shape = scenario.Gains.N ?? GainMatrix.Scalar(1);
        var flattest = shape.LeastEigenvalue;
        configuration.Gains.N.Set(shape, 1 / flattest);

        double speed = configuration.Gains.MaxSpeedMPerS;
        var brakingM = speed * speed / (2 * configuration.MaxAccelerationMPerS2);

        // Transfers go round the bodies by themselves. The field would only stiffen a slow loop until it swings.
        var isLed = scenario is { Safety: true, Gains.Psi: null } && TransferNeed.OnAnyLeg(scenario, vehicle);

        BodySettings Describe(Vec3 positionM, Vec3 velocityMPerS, double radiusM, bool isVehicle, double goalRangeM)
        {
            var keepOutM = radiusM + vehicle.Craft.RadiusM;
            var marginM = Math.Max(0.12 * keepOutM, (isVehicle ? 2 : 0.6) * brakingM);

            // A goal inside the stand-off would sit in a well too steep for the loop.
            var standOffM = Math.Max(keepOutM + Math.Clamp(goalRangeM - keepOutM, marginM / 20, marginM), MinStandOffM);
            var sigmaM2 = scenario.Gains.SigmaM2 / flattest ?? Math.Pow(0.6 * standOffM, 2);
            var peakExponent = scenario.Gains.Psi is { } psi ? Math.Log(1 + psi / configuration.Gains.P.Xx) : standOffM * standOffM / sigmaM2;
            var body = new BodySettings
            {
                IsVehicle = isVehicle,
                KeepOutM = (float)keepOutM,
                MarginM = (float)MarginDerivation.MarginM(configuration, keepOutM, goalRangeM - keepOutM),
                StandOffM = (float)Math.Min(standOffM, Limits.PositionM),
                SigmaM2 = (float)sigmaM2,
                Psi = (float)(scenario.Gains.Psi ?? 0),
                FieldReachM = scenario.Gains.Psi == 0 || isLed ? 0 : (float)Math.Min(Math.Sqrt(sigmaM2 * (peakExponent + TailExponent)), Limits.PositionM),
            };
            body.PositionM.Set(positionM);
            body.VelocityMPerS.Set(velocityMPerS);
            return body;
        }

        return
        [
            .. scenario.Vehicles.Where(other => !ReferenceEquals(other, vehicle))
                .Select(other => Describe(other.StartM, other.StartVelocityMPerS, other.Craft.RadiusM, true, GoalRangeM(vehicle, other))),
            .. scenario.ObstaclesThenTarget.Select(each => each.Body is Obstacle obstacle
                ? Describe(obstacle.PositionM, obstacle.VelocityMPerS, obstacle.RadiusM, false, GoalRangeM(vehicle, obstacle))
                : Describe(each.Body.PositionAt(0), Vec3.Zero, each.Body.RadiusM, true, (vehicle.Waypoints[0].PositionM - each.Body.PositionAt(0)).Length)),
        ];
    }

    private static double GoalRangeM(Vehicle vehicle, Vehicle other) => vehicle.Waypoints.Concat(other.Waypoints)
        .Min(change => (vehicle.GoalAt(change.TimeS).PositionM - other.GoalAt(change.TimeS).PositionM).Length);

    private static double GoalRangeM(Vehicle vehicle, Obstacle obstacle) => obstacle.VelocityMPerS == Vec3.Zero
        ? vehicle.Waypoints.Min(waypoint => (waypoint.PositionM - obstacle.PositionM).Length)
        : double.PositiveInfinity;
}
