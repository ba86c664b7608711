using Fsw.Harness.Ground.Timetables;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Forecasts;

/// <summary>
/// The <see cref="Lookout"/>'s part for vehicles that keep a course, on a path or in a formation: when to forecast them, and how they dodge.
/// It is never called from two threads at once.
/// </summary>
internal sealed class CourseLookout(Scenario scenario, ModelFlight fly)
{
    private const double ReviewS = 20, LeastPauseS = 2;

    // As much as noise makes: the filter acts for a second or two.
    private const double SlightTrouble = 0.03;

    // Things happen slowly in orbit, and the cycles are long.
    private const double HorizonCycles = 4000;

    private (Situation Situation, Course[] Courses)? _foreseen, _calm;
    private int _fruitless;

    /// <summary>Whether any vehicle of a scenario may keep a course, and can be led off it.</summary>
    public static bool Serves(Scenario scenario) => scenario is { Safety: true, Plan: not Planning.Never, Kind: not FlightKind.Replay }
        && (scenario.Formation?.CanBeLed ?? scenario.Vehicles.Any(vehicle => vehicle.Path is not null));

    /// <summary>The cheap test. An obstacle keeps its velocity, so a forecast holds until a vehicle departs from it.</summary>
    public bool IsInDoubt(Situation now)
    {
        if (!KeepsACourse(now) || (!now.Hazards().Any() && !IsDodging(now)))
            return false;
        if (_foreseen is not var (then, courses) || now.Vehicles.Zip(then.Vehicles).Any(each => each.First.Conduct != each.Second.Conduct))
        {
            _fruitless = 0;
            return true;
        }

        var sinceS = (now.NowUs - then.NowUs) / 1e6;
        var nearM = Math.Max(now.Hazards().Select(hazard => hazard.RadiusM / 2).DefaultIfEmpty().Min(), scenario.ToleranceM);
        var hasDeparted = now.Vehicles.Zip(courses).Any(each => (each.First.PositionM - each.Second.PositionAt(sinceS)).Length > nearM);

        // A model that is only a little wrong is asked ever more rarely. A drifter may change its way at any time.
        var pauseS = Math.Min(LeastPauseS * Math.Pow(2, _fruitless), HasDrifters(now) ? ReviewS / 2 : double.PositiveInfinity);
        return (hasDeparted && sinceS >= pauseS)
            || (sinceS >= then.HorizonS / 2 && then.FlownS + then.HorizonS < scenario.DurationS - scenario.PeriodS)
            || (sinceS >= ReviewS && MayResume(now));
    }

    /// <summary>A timetable or null for every vehicle, if that does better than the situation's own.</summary>
    /// <param name="others">A new plan for the vehicles that fly to goals, if there is one. It is kept in any case.</param>
    public Timetable?[]? BetterPlan(Situation now, Timetable?[]? others)
    {
        if (!KeepsACourse(now))
            return others;
        now = now with
        {
            HorizonS = Math.Max(now.HorizonS, Math.Min(HorizonCycles * scenario.PeriodS, scenario.DurationS - now.FlownS)),
            Vehicles = [.. now.Vehicles.Select((vehicle, index) => others is null || vehicle.Conduct == Conduct.OnPath ? vehicle : vehicle with { Timetable = others[index] })],
        };
        Timetable?[] present = [.. now.Vehicles.Select(vehicle => vehicle.Timetable)];
        var (plan, forecast) = Best(now, present);
        (_foreseen, _fruitless) = ((now, forecast.Courses), plan == present ? _fruitless + 1 : 0);
        return plan == present && others is null ? null : plan;
    }

    private static bool HasDrifters(Situation now) => now.Vehicles.Any(vehicle => vehicle.Conduct == Conduct.Adrift);

    private static bool IsDodging(Situation now) => now.Vehicles.Any(vehicle => vehicle.Timetable?.Course is not null);

    /// <summary>A board of release 1.0 follows a reference, but not under a formation law.</summary>
    private bool KeepsACourse(Situation now) =>
        now.Vehicles.Any(vehicle => vehicle.Conduct == Conduct.OnPath) && (scenario.Formation is null || now.Vehicles.All(vehicle => vehicle.Configuration.HasAdditions));

    private (Timetable?[] Plan, CourseForecast Forecast) Best(Situation now, Timetable?[] present)
    {
        var flown = CourseForecast.Of(scenario, now, present, fly);
        Timetable?[] undodged = [.. present.Select(timetable => timetable?.Course is null ? timetable : null)];
        if (MayResume(now) && CourseForecast.Of(scenario, now, undodged, fly) is var resumed && resumed.Trouble <= flown.Trouble)
            (present, flown) = (undodged, resumed);
        if (flown.Trouble <= SlightTrouble)
            return (present, flown);

        // Trouble that the flight has without the hazards is not for a dodge to solve.
        var calm = CourseForecast.Of(scenario, now, undodged, fly, WithoutHazards(now));
        var best = (Plan: present, Forecast: flown);
        using var proposals = new DodgePlanner(now, calm.Courses, flown.Courses, scenario.Formation?.From(now.FlownS)).Proposals().GetEnumerator();
        while (best.Forecast.Trouble > calm.Trouble + SlightTrouble && proposals.MoveNext())
        {
            if (CourseForecast.Of(scenario, now, proposals.Current, fly) is var forecast && forecast.Trouble - calm.Trouble < 0.9 * (best.Forecast.Trouble - calm.Trouble))
                (best, _calm) = ((proposals.Current, forecast), (now, calm.Courses));
        }

        return best;
    }

    /// <summary>Whether vehicles are only being kept on their courses, for a drifter that is now back in its place.</summary>
    private bool MayResume(Situation now) => IsDodging(now) && !HasDrifters(now) && _calm is var (then, courses) && HasDrifters(then)
        && now.Vehicles.Zip(courses).All(each => (each.First.PositionM - each.Second.PositionAt((now.NowUs - then.NowUs) / 1e6)).Length < Math.Max(each.First.RadiusM / 2, scenario.ToleranceM));

    /// <summary>No obstacle moves, and no vehicle drifts. Vehicles that are dodging are put back on their courses, so that a formation keeps its place.</summary>
    private Situation WithoutHazards(Situation now)
    {
        VehicleOutlook Calmed(VehicleOutlook vehicle, int index)
        {
            if (vehicle.Conduct == Conduct.Adrift)
                vehicle = vehicle with { Conduct = scenario.Formation is null ? Conduct.Holding : Conduct.OnPath, VelocityMPerS = Vec3.Zero };
            return vehicle.Conduct == Conduct.OnPath && IsDodging(now) && _calm is var (then, courses) && (now.NowUs - then.NowUs) / 1e6 is var sinceS && sinceS < then.HorizonS
                ? vehicle with { PositionM = courses[index].PositionAt(sinceS), VelocityMPerS = courses[index].VelocityAt(sinceS) }
                : vehicle;
        }

        return now with { Vehicles = [.. now.Vehicles.Select(Calmed)], Obstacles = [.. now.Obstacles.Where(obstacle => obstacle.VelocityMPerS == Vec3.Zero)] };
    }
}
