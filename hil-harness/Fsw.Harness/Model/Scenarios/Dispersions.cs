namespace Fsw.Harness.Model.Scenarios;

/// <summary>How far a campaign's cases stray from their scenario: the [campaign] table. Zero keeps the scenario's own value.</summary>
internal sealed record Dispersions
{
    /// <summary>Fractions, either way.</summary>
    public double ThrustError { get; init; } = 0.3;

    public double MassError { get; init; } = 0.15;
    public double JetThrustError { get; init; } = 0.05;
    public double TiltRad { get; init; } = 5e-4;
    public double LatencyS { get; init; } = 0.2;
    public double GapS { get; init; } = 0.3;
    public double GapRatePerS { get; init; } = 0.1;
    public double HeadingRad { get; init; } = Math.PI;
    public double TrueAnomalyRad { get; init; } = Math.PI;

    /// <summary>How far the markers may be from where the vehicle file has them.</summary>
    public double MarkerOffsetM { get; init; }

    public double MarkerTurnRad { get; init; }

    /// <summary>The cases keep the scenario's goals, obstacles and roles, so the place and the heading that are drawn are the start's alone.</summary>
    public bool KeepsMission { get; init; }

    /// <summary>In a mission, the most that is added to a start's velocity.</summary>
    public double StartSpeedMPerS { get; init; }

    /// <summary>How far each start, goal and obstacle may be moved.</summary>
    public double PositionM { get; init; }

    public double ObstacleRadius { get; init; } = 0.3;
    public bool SwapGoals { get; init; } = true;

    /// <summary>The least clearance of a start, a goal and the path between them.</summary>
    public double RoomM { get; init; }

    /// <summary>The largest share of the true braking authority that a start may need.</summary>
    public double Braking { get; init; } = 0.8;

    /// <summary>For craft in orbit that have no radius, and so could never touch each other.</summary>
    public double PointRadiusM { get; init; } = 1;

    /// <summary>Only where a world draws its own cases: the largest error in the thrust's direction, and the most that the scenario's noise is multiplied by.</summary>
    public double PointingRad { get; init; }

    public double NoiseFactor { get; init; } = 1;

    public bool DeadJet { get; init; }

    /// <summary>Each case also gets something that moves or fails.</summary>
    public bool Hazards { get; init; }

    /// <summary>The kinds to draw from, by name. Empty for all.</summary>
    public IReadOnlyList<string> HazardKinds { get; init; } = [];

    /// <summary>Empty if every vehicle keeps its own.</summary>
    public IReadOnlyList<NamedModel> Models { get; init; } = [];
}

/// <param name="Name">As a scenario's model key takes it.</param>
internal sealed record NamedModel(string Name, VehicleModel Model);
