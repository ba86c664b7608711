using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Plant;

namespace Fsw.Harness.Flights.Campaigns.Truth;

/// <summary>How hard a true vehicle can accelerate along a line, after it has cancelled whatever else pulls it.</summary>
internal abstract class TrueAuthority
{
    /// <summary>Of its nominal acceleration, what a vehicle must have left over after it holds its place.</summary>
    private const double LeastSpareShare = 0.1;

    public static bool IsTooWeak(Vehicle vehicle, double weakestMPerS2) => weakestMPerS2 < LeastSpareShare * vehicle.Craft.RoughAccelerationMPerS2;

    public static TrueAuthority Of(Scenario scenario, Vehicle vehicle) => scenario.World is TableWorld table
        ? new OnTable(scenario, table, vehicle, (VehicleModel)vehicle.Craft)
        : new InOrbit(scenario, (OrbitWorld)scenario.World, vehicle, (PointMass)vehicle.Craft);

    /// <summary>From time zero until thrust can answer what the sensor saw then. The first fix comes before time zero.</summary>
    public abstract double ReactionS { get; }

    /// <summary>The acceleration without thrust.</summary>
    public abstract Vec3 AmbientMPerS2(double timeS, Vec3 positionM, Vec3 velocityMPerS);

    /// <summary>Zero or less if the vehicle cannot keep to the line.</summary>
    public abstract double AlongMPerS2(Vec3 direction, double timeS, Vec3 positionM, Vec3 velocityMPerS);

    /// <summary>From rest at a place, the least along the vehicle's own axes.</summary>
    public abstract double WeakestMPerS2(Vec3 positionM);

    private sealed class OnTable(Scenario scenario, TableWorld table, Vehicle vehicle, VehicleModel model) : TrueAuthority
    {
        private const double HeadingStepRad = 0.2;

        private readonly TrueJets _jets = new(vehicle, model);
        private readonly Dictionary<Vec3, double> _known = [];

        // A PWM duty waits for the next period.
        public override double ReactionS =>
            scenario.Sensing.LatencyS + (model.Valves.Drive == ValveDrive.Pwm ? scenario.PeriodS : 0) + model.Valves.DelayS + model.Valves.RampS / 2;

        public override Vec3 AmbientMPerS2(double timeS, Vec3 positionM, Vec3 velocityMPerS) =>
            table.DriftMPerS2 + scenario.Disturbance.AccelerationAt(timeS) - table.DragPerS * velocityMPerS;

        public override double AlongMPerS2(Vec3 direction, double timeS, Vec3 positionM, Vec3 velocityMPerS)
        {
            if (!_known.TryGetValue(direction, out var netMPerS2))
                _known[direction] = netMPerS2 = Headings().Min(rad => _jets.NetMPerS2(direction.RotatedAboutZ(-rad), table.DriftMPerS2.RotatedAboutZ(-rad)));
            return netMPerS2 - scenario.Disturbance.PeakMPerS2.Length - table.DragPerS * velocityMPerS.Dot(direction);
        }

        public override double WeakestMPerS2(Vec3 positionM) => Enumerable.Range(0, 4)
            .Min(quarter => AlongMPerS2(new Vec3(1, 0).RotatedAboutZ(vehicle.Waypoints[0].HeadingRad + quarter * Math.PI / 2), 0, positionM, Vec3.Zero));

        /// <summary>Those that the vehicle turns through as it starts.</summary>
        private IEnumerable<double> Headings()
        {
            var turnRad = Math.IEEERemainder(vehicle.Waypoints[0].HeadingRad - vehicle.StartHeadingRad, Math.Tau);
            var steps = (int)Math.Ceiling(Math.Abs(turnRad) / HeadingStepRad);
            return Enumerable.Range(0, steps + 1).Select(step => vehicle.StartHeadingRad + turnRad * step / Math.Max(steps, 1));
        }
    }

    private sealed class InOrbit(Scenario scenario, OrbitWorld orbit, Vehicle vehicle, PointMass craft) : TrueAuthority
    {
        private const int PlacesRoundOrbit = 16;

        private readonly double _limitMPerS2 = craft.MaxAccelerationMPerS2 * vehicle.Errors.Factor * vehicle.Faults.ThrustLeftAtStart(jet: null);
        private readonly double _meanMotionRadPerS = orbit.MeanMotionRadPerS;

        // Every trial of a speed asks about the same times.
        private readonly Dictionary<double, (double Rate, double RateChange, double Gradient, Vec3 Disturbance)> _known = [];

        public override double ReactionS => scenario.Sensing.LatencyS;

        /// <summary>Relative motion about an ellipse, linear in the offset.</summary>
        public override Vec3 AmbientMPerS2(double timeS, Vec3 positionM, Vec3 velocityMPerS)
        {
            if (!_known.TryGetValue(timeS, out var frame))
                _known[timeS] = frame = FrameAt(timeS);
            var (rate, change, gradient, disturbance) = frame;
            return disturbance + new Vec3(
                2 * rate * velocityMPerS.Y + change * positionM.Y + (rate * rate + 2 * gradient) * positionM.X,
                -2 * rate * velocityMPerS.X - change * positionM.X + (rate * rate - gradient) * positionM.Y,
                -gradient * positionM.Z);
        }

        public override double AlongMPerS2(Vec3 direction, double timeS, Vec3 positionM, Vec3 velocityMPerS)
        {
            double OnAxis(double along, double ambient) =>
                Math.Abs(ambient) > _limitMPerS2 ? 0 : (_limitMPerS2 + Math.Sign(along) * ambient) / Math.Abs(along);

            var pull = AmbientMPerS2(timeS, positionM, velocityMPerS);
            return Math.Min(OnAxis(direction.X, pull.X), Math.Min(OnAxis(direction.Y, pull.Y), OnAxis(direction.Z, pull.Z)));
        }

        public override double WeakestMPerS2(Vec3 positionM) => _limitMPerS2 - Enumerable.Range(0, PlacesRoundOrbit)
            .Select(place => AmbientMPerS2(Math.Tau / _meanMotionRadPerS * place / PlacesRoundOrbit, positionM, Vec3.Zero))
            .Max(pull => Math.Max(Math.Abs(pull.X), Math.Max(Math.Abs(pull.Y), Math.Abs(pull.Z))));

        private (double, double, double, Vec3) FrameAt(double timeS)
        {
            var (e, n) = (orbit.Eccentricity, _meanMotionRadPerS);
            var meanRad = Math.IEEERemainder(orbit.MeanAnomalyRad + n * timeS, Math.Tau);

            // Kepler's equation. From ±π Newton's method converges for every ellipse.
            var eccentricRad = Math.CopySign(Math.PI, meanRad);
            for (var step = 0; step < 12; step++)
                eccentricRad -= (eccentricRad - e * Math.Sin(eccentricRad) - meanRad) / (1 - e * Math.Cos(eccentricRad));

            var nearness = 1 / (1 - e * Math.Cos(eccentricRad));
            var rate = n * Math.Sqrt(1 - e * e) * nearness * nearness;
            return (rate, -2 * rate * n * e * Math.Sin(eccentricRad) * nearness * nearness, n * n * Math.Pow(nearness, 3), scenario.Disturbance.AccelerationAt(timeS));
        }
    }
}
