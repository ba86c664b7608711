using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Model.Toml;

namespace Fsw.Harness.Model.ScenarioFiles;

/// <summary>Reads rate_hz and duration_s, whose defaults and limits depend on the vehicles.</summary>
internal static class TimingReader
{
    private const double PeriodWithoutValvesS = 0.1;
    private const double UsualAccelerationMPerS2 = 0.02;
    private const int SettlingPeriods = 800;

    public static double ReadPeriodS(Section root, IReadOnlyList<Vehicle> vehicles)
    {
        var periodS = root["rate_hz"] is { } rate
            ? Quantities.WholeMicroseconds(1 / rate.Number(Quantities.Rate))
            : vehicles.Max(vehicle => (vehicle.Craft as VehicleModel)?.Valves.PeriodS) ?? PeriodWithoutValvesS;
        foreach (var vehicle in vehicles)
        {
            if (vehicle.Craft is VehicleModel model && Quantities.PulseObjection(model.Valves, periodS) is { } objection)
                throw root.PlaceOf("rate_hz").Error($"too fast for the valves of '{vehicle.Name}': {objection}");
        }

        return periodS;
    }

    public static double ReadDurationS(Section root, WorldKind kind, IReadOnlyList<Vehicle> vehicles, double periodS, double? neededS = null)
    {
        var durationS = root["duration_s"]?.Number(new(periodS, ScenarioLimits.DurationS))
            ?? Math.Min(Math.Ceiling(neededS ?? vehicles.Max(vehicle => NeededS(vehicle, kind, periodS) + (vehicle.Dock is { } dock ? TravelS(vehicles[dock.With].StartM, vehicles[dock.With].Waypoints, kind.CruiseMPerS) : 0))), ScenarioLimits.DurationS);
        var cycles = Math.Round(durationS / periodS);
        return cycles <= ScenarioLimits.Cycles
            ? durationS
            : throw root.PlaceOf("duration_s").Error(
                $"{durationS} s at {1 / periodS:G4} Hz is {cycles:N0} control cycles, and the limit is {ScenarioLimits.Cycles:N0}.");
    }

    /// <summary>About when the last of some waypoints will have been reached. Zero if there are none.</summary>
    public static double LikelyDoneS(Vec3 startM, IReadOnlyList<Waypoint> waypoints, Craft craft, WorldKind kind) =>
        waypoints.Count == 0 ? 0 : Math.Min(Math.Ceiling(TravelS(startM, waypoints, kind.CruiseMPerS / Weakness(craft)) + kind.SettlingS / 3 * Weakness(craft)), ScenarioLimits.DurationS);

    /// <summary>Times grow with the inverse root of the thrust, and settling with the control period too.</summary>
    private static double NeededS(Vehicle vehicle, WorldKind kind, double periodS)
    {
        var weakness = Weakness(vehicle.Craft);
        var stoppingS = 2 * vehicle.StartVelocityMPerS.Length / vehicle.Craft.RoughAccelerationMPerS2;
        var settlingS = Math.Max(kind.SettlingS * weakness, SettlingPeriods * periodS);

        // A docking goes round its target, holds twice, and may have to retreat.
        var dockingS = vehicle.Dock is { } dock ? 2 * settlingS + 2 * vehicle.Craft.RadiusM / dock.SpeedMPerS : 0;
        return stoppingS + TravelS(vehicle.StartM, vehicle.Waypoints, kind.CruiseMPerS / weakness) + settlingS + dockingS;
    }

    private static double Weakness(Craft craft) => Math.Max(1, Math.Sqrt(UsualAccelerationMPerS2 / craft.RoughAccelerationMPerS2));

    private static double TravelS(Vec3 startM, IEnumerable<Waypoint> waypoints, double speedMPerS)
    {
        var (arrivalS, fromM) = (0.0, startM);
        foreach (var waypoint in waypoints)
        {
            arrivalS = Math.Max(arrivalS, waypoint.TimeS) + (waypoint.PositionM - fromM).Length / speedMPerS + waypoint.DwellS;
            fromM = waypoint.PositionM;
        }

        return arrivalS;
    }
}
