using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Ground;
using Fsw.Harness.Model.Controllers;
using Fsw.Harness.Model.Samples;

namespace Fsw.Harness.Flights.Results;

/// <summary>The last columns of a vehicle's CSV file in a flight with a user's controller. Each kind of command has its own, so that a column has one unit.</summary>
internal static class ControllerColumns
{
    public const string Steered = "steered", FilterChange = "filter_change_m_s2";

    private static readonly Vec3 Empty = new(double.NaN, double.NaN, double.NaN);

    public static CsvColumn[] All { get; } =
    [
        new("asked_kind", 0, sample => (int?)sample.Asked?.Kind ?? 0),
        .. CsvColumn.Axes("asked_a", "_m_s2", 11, sample => Asked(sample, CommandKind.Acceleration)),
        .. CsvColumn.Axes("asked_v", "_m_s", 10, sample => Asked(sample, CommandKind.Velocity)),
        .. CsvColumn.Axes("asked_goal_", "_m", 9, sample => Asked(sample, CommandKind.Goal)),
        new("asked_heading_rad", 8, sample => sample.Asked?.HeadingRad ?? double.NaN),
        new("asked_turn_rad_s2", 8, sample => sample.Asked?.TurnRadPerS2 ?? double.NaN),
        new(Steered, 0, sample => SteeringScore.IsSteered(sample) ? 1 : 0),
        .. CsvColumn.Axes("wanted_", "_m_s2", 8, sample => SteeringScore.IsSteered(sample) ? sample.Telemetry.WantedMPerS2.ToVec3() : Empty),
        new(FilterChange, 8, sample => SteeringScore.FilterChangeMPerS2(sample)),
    ];

    private static Vec3 Asked(in Sample sample, CommandKind kind) => sample.Asked is { } asked && asked.Kind == kind ? asked.Value : Empty;
}
