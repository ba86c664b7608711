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

    /// <summary>At least one, in order of time, the first at zero. A fixed goal is a single waypoint.</summary>
    public required IReadOnlyList<Waypoint> Waypoints { get; init; }

    public IReadOnlyList<Fault> Faults { get; init; } = [];

    /// <summary>With a path, the waypoints are its outline, which the vehicle falls back on if the ground stops sending it.</summary>
    public ReferencePath? Path { get; init; }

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

/// <summary>The goal from <paramref name="TimeS"/> until the next waypoint's time.</summary>
internal sealed record Waypoint(double TimeS, Vec3 PositionM, double HeadingRad)
{
    /// <summary>It is the moving point of a reference path.</summary>
    public bool IsOnPath { get; init; }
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
