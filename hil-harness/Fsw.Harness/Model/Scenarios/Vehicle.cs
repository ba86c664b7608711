namespace Fsw.Harness.Model.Scenarios;

/// <summary>One vehicle's part in a scenario.</summary>
internal sealed record Vehicle
{
    private readonly string? _body;

    public required string Name { get; init; }

    /// <summary>What the tracker calls it. Default: the name.</summary>
    public string Body { get => _body ?? Name; init => _body = value; }

    /// <summary>What the flight code is told. The plant flies this with <see cref="Errors"/> applied.</summary>
    public required Craft Craft { get; init; }

    /// <summary>As the ground is told them. A craft in orbit has none.</summary>
    public Markers Markers => (Craft as VehicleModel)?.Markers ?? Markers.None;

    /// <summary>As the plant's sensor sees them.</summary>
    public Markers TrueMarkers => Markers with { OffsetM = Markers.OffsetM + Errors.MarkerOffsetM, TurnRad = Markers.TurnRad + Errors.MarkerTurnRad };

    public ModelErrors Errors { get; init; } = new();
    public required Vec3 StartM { get; init; }
    public Vec3 StartVelocityMPerS { get; init; }
    public double StartHeadingRad { get; init; }
    public double StartTurnRadPerS { get; init; }

    /// <summary>At least one, in order of time, the first at zero. A fixed goal is a single waypoint.</summary>
    public required IReadOnlyList<Waypoint> Waypoints { get; init; }

    public IReadOnlyList<Fault> Faults { get; init; } = [];

    /// <summary>With a path, the waypoints are its outline, which the vehicle falls back on if the ground stops sending it.</summary>
    public ReferencePath? Path { get; init; }

    /// <summary>In a forecast, which has other goals and another duration: the speed that saves fuel in the real flight.</summary>
    public double? ThriftyMPerS { get; init; }

    public PointingTarget? PointAt { get; init; }

    /// <summary>It turns steadily from its first heading.</summary>
    public double SpinRadPerS { get; init; }

    /// <summary>Its last waypoint is then the way to the port.</summary>
    public Dock? Dock { get; init; }

    /// <summary>Some waypoint waits for the one before it, so the ground must say which is the goal.</summary>
    public bool IsSequenced => Dock is not null || Waypoints.Any(waypoint => waypoint.Kind == WaypointKind.InTurn);

    /// <summary>Its goals give its heading.</summary>
    public bool KeepsHeadings => PointAt is null && SpinRadPerS == 0;

    /// <summary>The waypoints that a flight computer can follow by its clock alone.</summary>
    public IEnumerable<Waypoint> OnBoardWaypoints => Waypoints.TakeWhile((waypoint, index) => index == 0 || waypoint.Kind is WaypointKind.Timed or WaypointKind.Implied);

    public double SpunRad(double timeS) => Waypoints[0].HeadingRad + SpinRadPerS * timeS;

    /// <summary>By the waypoints' times, which for those flown in turn are only estimates.</summary>
    public Waypoint GoalAt(double timeS)
    {
        if (timeS < Path?.DurationS)
            return Path.At(timeS) with { IsOnPath = true };

        var index = Waypoints.Count - 1;
        while (index > 0 && Waypoints[index].TimeS > timeS)
            index--;
        return Waypoints[index];
    }
}

internal enum WaypointKind
{
    Timed,

    /// <summary>It is flown once the one before is reached.</summary>
    InTurn,

    /// <summary>The file does not give it: the vehicle waits at its start.</summary>
    Implied,

    /// <summary>A fixed point on a chaser's way to the port.</summary>
    ToPort,

    /// <summary>The moving point that leads a chaser near its target.</summary>
    Docking,
}

/// <summary>The goal from <paramref name="TimeS"/> until the next waypoint's time.</summary>
internal sealed record Waypoint(double TimeS, Vec3 PositionM, double HeadingRad)
{
    /// <summary>It is the moving point of a reference path.</summary>
    public bool IsOnPath { get; init; }

    public WaypointKind Kind { get; init; }

    /// <summary>Among the waypoints that the file gives, from 1.</summary>
    public int Number { get; init; }

    /// <summary>How long the vehicle must stay before one that is flown in turn is reached.</summary>
    public double DwellS { get; init; }

    public bool Moves => IsOnPath || Kind == WaypointKind.Docking;
}

/// <summary>How the true vehicle differs from its description, as fractions: 0.1 is 10 % more.</summary>
internal sealed record ModelErrors
{
    /// <summary>Scales the inertia too.</summary>
    public double Mass { get; init; }

    public double Thrust { get; init; }

    /// <summary>One per jet, on top of <see cref="Thrust"/>; or empty.</summary>
    public IReadOnlyList<double> JetThrust { get; init; } = [];

    /// <summary>For a plant that has it: the turn from the thrust that is asked for to the one that is given, as an axis whose length is the angle.</summary>
    public Vec3 PointingRad { get; init; }

    /// <summary>Not fractions: these two are added to the vehicle file's markers.</summary>
    public Vec3 MarkerOffsetM { get; init; }

    public double MarkerTurnRad { get; init; }

    /// <summary>The true acceleration over the described one.</summary>
    public double Factor => (1 + Thrust) / (1 + Mass);

    public double FactorOf(int jet) => (1 + Thrust) * (1 + JetThrust.ElementAtOrDefault(jet)) / (1 + Mass);
}
