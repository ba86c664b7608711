using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Ground.Timetables;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Forecasts;

/// <summary>One flight ahead, judged for the vehicles that keep a course.</summary>
/// <param name="Courses">Where every vehicle went.</param>
/// <param name="Trouble">Zero if all went well.</param>
internal sealed record CourseForecast(Course[] Courses, double Trouble)
{
    private const double StepS = 0.5;

    // A contact is worse than any number of vehicles that do not arrive, and one of those is worse than being pushed off course.
    private const double ContactTrouble = 100, PushTroublePerS = 0.02;

    /// <param name="calmed">Flown in place of the situation, which still says whose flight counts.</param>
    public static CourseForecast Of(Scenario scenario, Situation situation, IReadOnlyList<Timetable?> timetables, ModelFlight fly, Situation? calmed = null)
    {
        // The model has no operator to order a hold.
        Timetable?[] held = [.. (calmed ?? situation).Vehicles.Zip(timetables, (vehicle, timetable) => vehicle.Conduct != Conduct.Holding ? timetable
            : new(situation.NowUs, [(0, Vec3.Zero), (situation.HorizonS, Vec3.Zero)], 1) { Course = Course.StandingAt(vehicle.PositionM) })];
        var tracer = new Tracer(situation.Vehicles.Count, (int)Math.Ceiling(StepS / scenario.PeriodS));
        var result = new Forecast(scenario, calmed ?? situation, fly).Fly(held, tracer, CancellationToken.None);

        // A formation that lacks a vehicle cannot arrive.
        var mustArrive = situation.FlownS + situation.HorizonS > scenario.DurationS - scenario.PeriodS && (scenario.Formation is null || situation.Vehicles.All(vehicle => vehicle.Conduct != Conduct.Adrift));
        return new(
            tracer.Courses(scenario.PeriodS),
            result.Vehicles.Zip(situation.Vehicles).Where(each => each.Second.Conduct != Conduct.Adrift).Sum(each => TroubleOf(each.First, each.Second, mustArrive)));
    }

    private static double TroubleOf(VehicleResult result, VehicleOutlook vehicle, bool mustArrive)
    {
        var depthM = -Math.Min(result.Closest?.ClearanceM ?? 1, result.ClosestToEdge?.ClearanceM ?? 1);
        var contact = depthM > 0 ? ContactTrouble * (1 + 10 * depthM / (depthM + vehicle.RadiusM)) : 0;
        return vehicle.Conduct != Conduct.OnPath ? contact
            : contact + (mustArrive && result.ArrivalS is null ? 1 : 0) + PushTroublePerS * Math.Clamp(result.AvoidingS + result.NoSafeCommandS - 0.5, 0, 40);
    }

    private sealed class Tracer(int vehicles, int cyclesPerPoint) : IFlightObserver
    {
        private readonly List<Vec3>[] _pointsM = [.. Enumerable.Range(0, vehicles).Select(_ => new List<Vec3>())];
        private int _samples;

        public void Sampled(in Sample sample)
        {
            if (_samples++ / vehicles % cyclesPerPoint == 0)
                _pointsM[sample.Vehicle].Add(sample.State.PositionM);
        }

        public Course[] Courses(double periodS) => [.. _pointsM.Select(pointsM => new Course(cyclesPerPoint * periodS, [.. pointsM]))];
    }
}
