using Fsw.Core.Link;
using Fsw.Harness.Model.Controllers;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Model.Samples;

/// <summary>One vehicle at one cycle.</summary>
/// <param name="Delivery">From this cycle to the next.</param>
/// <param name="ClearanceM">To the nearest obstacle or vehicle; infinite if there is none.</param>
internal readonly record struct Sample(int Vehicle, TrueState State, Delivery Delivery, Telemetry Telemetry, Waypoint Goal, double ClearanceM)
{
    /// <summary>Where there is no truth: the newest pose, if one came in this cycle.</summary>
    public TrueState? Pose { get; init; }

    /// <summary>What a user's controller last asked of the vehicle. Null if it was left out, or there is none.</summary>
    public VehicleCommand? Asked { get; init; }

    /// <summary>Null unless the law is a formation law.</summary>
    public IColumnSource? Formation { get; init; }

    /// <summary>Null unless the vehicle is a chaser.</summary>
    public PortView? Port { get; init; }

    public double ErrorM => (State.PositionM - Goal.PositionM).Length;

    public double HeadingErrorRad => Math.Abs(Math.IEEERemainder(State.HeadingRad - Goal.HeadingRad, Math.Tau));
}

/// <param name="Decimals">Digits kept after the point.</param>
internal sealed record CsvColumn(string Name, int Decimals, Func<Sample, double> Value)
{
    /// <summary>It is a mean from its row to the next, and not a value at the row's time.</summary>
    public bool IsMean { get; init; }

    public static CsvColumn[] Axes(string prefix, string unit, int decimals, Func<Sample, Vec3> vector) =>
    [
        new($"{prefix}x{unit}", decimals, sample => vector(sample).X),
        new($"{prefix}y{unit}", decimals, sample => vector(sample).Y),
        new($"{prefix}z{unit}", decimals, sample => vector(sample).Z),
    ];
}

/// <summary>Adds columns to each vehicle's CSV file.</summary>
internal interface IColumnSource
{
    IEnumerable<CsvColumn> Columns(int vehicle);
}
