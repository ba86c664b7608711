using Fsw.Harness.Model.FlightCode;

namespace Fsw.Harness.Model.Scenarios;

/// <summary>Named for the command that flies it.</summary>
internal enum FlightKind
{
    Run,
    Hil,
    Fly,
    Replay,
}

/// <summary>A validated scenario, in SI units, with every default filled in.</summary>
internal sealed record Scenario
{
    private readonly double? _pathToleranceM;

    public required string Name { get; init; }
    public required double DurationS { get; init; }

    /// <summary>The file gives none, so a forecast may lengthen it.</summary>
    public bool HasDefaultDuration { get; init; }

    /// <summary>The control period, which is also the valves' period. A whole number of microseconds.</summary>
    public required double PeriodS { get; init; }

    public required int Seed { get; init; }
    public required Law Law { get; init; }

    /// <summary>Null unless the law is a formation law.</summary>
    public Formation? Formation { get; init; }

    public required double ToleranceM { get; init; }
    public double HeadingToleranceRad { get; init; } = double.DegreesToRadians(5);

    /// <summary>The largest RMS error along a path.</summary>
    public double PathToleranceM { get => _pathToleranceM ?? ToleranceM; init => _pathToleranceM = value; }

    public required World World { get; init; }
    public LinkScale Scale { get; init; } = LinkScale.Actual;
    public required Sensing Sensing { get; init; }
    public Mocap Mocap { get; init; } = Mocap.None;
    public Disturbance Disturbance { get; init; } = new(Vec3.Zero, Vec3.Zero, Vec3.Zero);
    public required IReadOnlyList<Vehicle> Vehicles { get; init; }
    public IReadOnlyList<Obstacle> Obstacles { get; init; } = [];
    public GainOverrides Gains { get; init; } = new();
    public Failsafe Failsafe { get; init; } = new();

    public ResultSettings Results { get; init; } = new();

    /// <summary>Only a campaign uses them.</summary>
    public Dispersions Dispersions { get; init; } = new();

    /// <summary>The safety filter and the ground's detours. Without them the law flies alone.</summary>
    public bool Safety { get; init; } = true;

    public Planning Plan { get; init; }

    /// <summary>Set by the command, not by the file.</summary>
    public FlightKind Kind { get; init; }

    /// <summary>The boards take a user's controller's commands. Set for the flight, never by the file.</summary>
    public bool HasController { get; init; }

    /// <summary>The flight may end once every vehicle has held its last goal this long, after <see cref="LastEventS"/>.</summary>
    public double? EndAfterHoldS { get; init; }

    /// <summary>Chosen on the command line, not in the file.</summary>
    public Arithmetic Arithmetic { get; init; } = Arithmetic.SinglePrecision;

    /// <summary>Set if the file's code page had to be guessed.</summary>
    public string? EncodingWarning { get; init; }

    /// <summary>As the flight computers are told it: in the units of <see cref="Scale"/>.</summary>
    public Scenario OnBoard => World.OnBoard(this);

    /// <summary>All that a vehicle must keep clear of besides the other vehicles, in the order of a configuration's bodies.</summary>
    public IEnumerable<(string Name, IMovingBody Body)> ObstaclesThenTarget =>
        Obstacles.Select((obstacle, index) => ($"obstacle {index + 1}", (IMovingBody)obstacle)).Concat(Formation?.Target is { } target ? [("the target", target)] : []);

    /// <summary>The last waypoint, change that a fault makes, or pass of a moving obstacle by a vehicle's last goal.</summary>
    public double LastEventS => Vehicles.SelectMany(vehicle => vehicle.Faults.Select(fault => fault.SettledS).Concat(vehicle.Waypoints.Where(goal => goal.Kind == WaypointKind.Timed).Select(goal => goal.TimeS)).Concat(Obstacles.Select(obstacle => PassS(obstacle, vehicle))))
        .Append(Formation?.LastEventS ?? 0).Max();

    /// <summary>The oldest that a pose can be, faults included.</summary>
    public double LongestLatencyS =>
        Sensing.LatencyS + Vehicles.SelectMany(vehicle => vehicle.Faults).OfType<Latency>().Select(fault => fault.ExtraS).DefaultIfEmpty().Max();

    public int PeriodUs => (int)Math.Round(PeriodS * 1e6);

    /// <summary>Whole control periods in the flight. There is one more cycle than this, at the very end.</summary>
    public int Periods => (int)Math.Ceiling(DurationS / PeriodS - 1e-6);

    /// <summary>Whether one of its vehicles is a chaser or a target.</summary>
    public bool Docks(Vehicle vehicle) => vehicle.Dock is not null || Vehicles.Any(other => other.Dock is { } dock && ReferenceEquals(Vehicles[dock.With], vehicle));

    /// <summary>Zero if it never comes near. A formation's places move, so there the whole flight is flown.</summary>
    private double PassS(Obstacle obstacle, Vehicle vehicle)
    {
        var goalM = vehicle.Waypoints[^1].PositionM;
        return obstacle.VelocityMPerS == Vec3.Zero ? 0
            : Formation is not null ? DurationS
            : (obstacle.PositionAt(obstacle.NearestS(goalM)) - goalM).Length < 2 * (obstacle.RadiusM + vehicle.Craft.RadiusM) + ToleranceM ? obstacle.NearestS(goalM) : 0;
    }
}

/// <summary>How a long simulated flight keeps its results small.</summary>
/// <param name="CsvEvery">The most cycles from one row of a CSV file to the next.</param>
internal sealed record ResultSettings(int CsvEvery = 1, bool CompressesLog = false);

/// <summary>Noise is one standard deviation. Velocity is measured in orbit only, heading on the table only.</summary>
internal sealed record Sensing(double PositionNoiseM, double VelocityNoiseMPerS, double HeadingNoiseRad, double LatencyS);

/// <summary>An acceleration of amplitude × sin(rate × t + phase) on each axis.</summary>
internal sealed record Disturbance(Vec3 AmplitudeMPerS2, Vec3 RateRadPerS, Vec3 PhaseRad)
{
    /// <summary>The most that each axis gets. Without a rate the sine stays at its phase.</summary>
    public Vec3 PeakMPerS2 => new(
        Peak(AmplitudeMPerS2.X, RateRadPerS.X, PhaseRad.X),
        Peak(AmplitudeMPerS2.Y, RateRadPerS.Y, PhaseRad.Y),
        Peak(AmplitudeMPerS2.Z, RateRadPerS.Z, PhaseRad.Z));

    private static double Peak(double amplitude, double rate, double phase) => Math.Abs(rate == 0 ? amplitude * Math.Sin(phase) : amplitude);
}

/// <summary>A ball whose motion the scenario gives.</summary>
internal interface IMovingBody
{
    double RadiusM { get; }

    Vec3 PositionAt(double timeS);
}

internal sealed record Obstacle(Vec3 PositionM, Vec3 VelocityMPerS, double RadiusM) : IMovingBody
{
    public Vec3 PositionAt(double timeS) => PositionM + VelocityMPerS * timeS;

    /// <summary>When it is nearest to a place, from time zero on.</summary>
    public double NearestS(Vec3 placeM) => VelocityMPerS == Vec3.Zero ? 0 : Math.Max((placeM - PositionM).Dot(VelocityMPerS) / VelocityMPerS.Dot(VelocityMPerS), 0);
}
