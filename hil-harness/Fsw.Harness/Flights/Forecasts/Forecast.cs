using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Ground;
using Fsw.Harness.Ground.Timetables;
using Fsw.Harness.Model.FlightCode;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Forecasts;

/// <summary>Flies the flight code on a model, by given timetables and with no forecasts of its own.</summary>
/// <param name="told">What the flight computers are configured from.</param>
internal delegate FlightResult ModelFlight(Scenario model, Scenario told, IReadOnlyList<Timetable?> timetables, IFlightObserver observer, CancellationToken stop);

/// <summary>Flies a situation ahead, and judges how it ends.</summary>
internal sealed class Forecast(Scenario scenario, Situation situation, ModelFlight fly)
{
    // The model's noise must not be the flight's.
    private const int Seed = 0x464F5245;

    // A contact is worse than any number of vehicles that do not arrive, and one of those is worse than a close shave.
    private const double ContactTrouble = 100, TroublePerM = 1e4, ShaveTrouble = 0.02, RaceTrouble = 0.5, NearMissTrouble = 0.3;

    // Not worth the cost of more forecasts.
    private const double SlightTrouble = 0.15;

    private readonly double? _lastThreatS = situation.LastThreatS();

    /// <summary>The scenario without what the ground cannot know: its faults, its errors and its noise.</summary>
    public static Scenario AsKnown(Scenario scenario) => scenario with
    {
        Seed = Seed,
        Kind = FlightKind.Run,
        Arithmetic = Arithmetic.SinglePrecision,
        Vehicles = [.. scenario.Vehicles.Select(vehicle => vehicle with { Faults = [], Errors = new(), ThriftyMPerS = ThriftyCruise.SpeedMPerS(scenario, vehicle) })],
    };

    /// <summary>Timetables that do better than flying on as now. Null if that goes well, or if none does better.</summary>
    public Timetable?[]? BetterPlan()
    {
        var (best, leastTrouble) = ((Timetable?[]?)null, Trouble([.. situation.Vehicles.Select(vehicle => vehicle.Timetable)]));

        // Who wins a race for a narrow place is a matter of noise, however the forecast ends.
        if (situation.Vehicles.All(vehicle => vehicle.Timetable is null) && situation.HasRace())
            leastTrouble += RaceTrouble;
        using var proposals = TimetablePlanner.Proposals(situation).GetEnumerator();
        while (leastTrouble > SlightTrouble && proposals.MoveNext())
        {
            if (Trouble(proposals.Current) is var trouble && trouble < 0.9 * leastTrouble)
                (best, leastTrouble) = (proposals.Current, trouble);
        }

        return best;
    }

    /// <summary>Flies the situation to its horizon, by given timetables.</summary>
    public FlightResult Fly(IReadOnlyList<Timetable?> timetables, IFlightObserver observer, CancellationToken stop)
    {
        var known = AsKnown(scenario);
        var told = known with
        {
            DurationS = situation.HorizonS,
            EndAfterHoldS = null,
            World = (scenario.World as OrbitWorld)?.From(situation.FlownS) ?? scenario.World,
            Formation = scenario.Formation?.From(situation.FlownS),
            Obstacles = situation.Obstacles,
            Vehicles = [.. known.Vehicles.Zip(situation.Vehicles, WithGoals)],
        };
        var model = told with
        {
            World = told.World is TableWorld table ? table with { TiltRad = situation.PullMPerS2 / TableWorld.GravityMPerS2, DragPerS = 0, SpinDragPerS = 0 } : told.World,
            Disturbance = new(Vec3.Zero, Vec3.Zero, Vec3.Zero),
            Vehicles = [.. told.Vehicles.Zip(situation.Vehicles, WithState)],
        };
        return fly(model, told, [.. timetables.Select(each => each is null ? null : each with { StartUs = each.StartUs - situation.NowUs })], observer, stop);
    }

    /// <summary>Zero if all goes well.</summary>
    private double Trouble(Timetable?[] timetables)
    {
        using var end = new CancellationTokenSource();
        var watch = new EndWatch(situation, scenario.ToleranceM, _lastThreatS ?? 0, end.Cancel);
        var result = Fly([.. timetables.Zip(situation.Vehicles, (timetable, vehicle) => vehicle.Conduct == Conduct.OnPath ? vehicle.Timetable : timetable)], watch, end.Token);
        return result.Vehicles.Zip(situation.Vehicles).Where(each => each.Second.Conduct != Conduct.Adrift).Sum(each => TroubleOf(each.First, each.Second))
            + NearMissTrouble * watch.NearMisses.Sum();
    }

    private double TroubleOf(VehicleResult result, VehicleOutlook vehicle)
    {
        var depthM = -Math.Min(result.Closest?.ClearanceM ?? 1, result.ClosestToEdge?.ClearanceM ?? 1);
        var hasDrifters = situation.Vehicles.Any(other => other.Conduct == Conduct.Adrift);

        // A forecast is never exact, so a flight that only just gets by counts a little.
        var shaveS = _lastThreatS is null ? 0 : hasDrifters ? result.AvoidingS : result.NoSafeCommandS;
        var isLate = vehicle.Conduct == Conduct.Free && result.ArrivalS is null;
        return (depthM > 0 ? ContactTrouble + TroublePerM * depthM : 0) + (isLate ? 1 : 0) + ShaveTrouble * Math.Clamp(shaveS - 0.5, 0, 20);
    }

    private Vehicle WithGoals(Vehicle vehicle, VehicleOutlook outlook) => scenario.Formation is not null ? vehicle : vehicle with
    {
        PointAt = null,
        SpinRadPerS = 0,
        Dock = null,
        Path = outlook.Conduct == Conduct.OnPath ? vehicle.Path?.From(outlook.MissionS) : null,
        Waypoints = [outlook.Goal with { TimeS = 0, IsOnPath = false, Kind = WaypointKind.Timed }, .. outlook.Later.Where(waypoint => waypoint.TimeS < situation.HorizonS)],
    };

    private static Vehicle WithState(Vehicle vehicle, VehicleOutlook outlook) => vehicle with
    {
        StartM = outlook.PositionM,
        StartVelocityMPerS = outlook.VelocityMPerS,
        StartHeadingRad = outlook.HeadingRad,
        StartTurnRadPerS = 0,
        Faults = outlook.Conduct == Conduct.Adrift ? [new FallingPressure(Factor: 0, RampS: 0)] : [],
    };

    /// <summary>Notes near misses, and ends a forecast once the hazards have passed and every free vehicle is at its last goal.</summary>
    private sealed class EndWatch(Situation situation, double toleranceM, double lastThreatS, Action end) : IFlightObserver
    {
        private const double HoldS = 3;

        private double _busyUntilS = situation.Vehicles.SelectMany(vehicle => vehicle.Later).Select(waypoint => waypoint.TimeS).Where(timeS => timeS < situation.HorizonS).Append(lastThreatS).Max();

        private readonly Mover[] _hazards = [.. situation.Hazards()];

        /// <summary>For each free vehicle: from zero if it keeps its radius clear of the hazards, to one if it touches. Which way a near miss goes is a matter of noise.</summary>
        public double[] NearMisses { get; } = new double[situation.Vehicles.Count];

        public void Sampled(in Sample sample)
        {
            var vehicle = situation.Vehicles[sample.Vehicle];
            foreach (var hazard in vehicle.Conduct == Conduct.Free ? _hazards : [])
            {
                var gapM = (sample.State.PositionM - hazard.PositionAt(sample.State.TimeS)).Length - hazard.RadiusM - vehicle.RadiusM;
                NearMisses[sample.Vehicle] = Math.Max(NearMisses[sample.Vehicle], Math.Min(1 - gapM / vehicle.RadiusM, 1));
            }

            if (vehicle.Conduct == Conduct.Free && (sample.ErrorM > toleranceM || sample.Telemetry.Status.HasFlag(Core.Link.Status.Guided)))
                _busyUntilS = Math.Max(_busyUntilS, sample.State.TimeS);
            if (sample.State.TimeS > _busyUntilS + HoldS)
                end();
        }
    }
}
