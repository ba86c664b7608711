using Fsw.Harness.Analysis.Reports.Reading;
using Fsw.Harness.Flights.Results;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Analysis.Reports.Flights;

/// <summary>A value in SI units. It is called once for each row of a vehicle's CSV file, in order.</summary>
internal delegate double RowReader(double[] row);

/// <summary>Null if the vehicle has no such value.</summary>
internal delegate RowReader? Signal(NumberTable table, Scenario scenario, Vehicle vehicle);

/// <summary>What can be plotted against time.</summary>
internal static class Signals
{
    public static Signal Column(string name) => Column(name, value => value);

    public static Signal Column(string name, Func<double, double> map) => (table, _, _) => table.Find(name) is { } column ? row => map(row[column]) : null;

    /// <summary>The signal, but only for a vehicle that has this column too.</summary>
    public static Signal Beside(string name, Signal signal) => (table, scenario, vehicle) => table.Names.Contains(name) ? signal(table, scenario, vehicle) : null;

    /// <summary>The signal, but not while a user's controller steers, when it is not the scenario's law's.</summary>
    public static Signal UnderTheLaw(Signal signal) => (table, scenario, vehicle) => signal(table, scenario, vehicle) is not { } read ? null
        : table.Find(ControllerColumns.Steered) is { } steered ? row => row[steered] == 1 ? double.NaN : read(row)
        : read;

    /// <summary>The signal without its start, which would set the scale.</summary>
    public static Signal From(double timeS, Signal signal) => (table, scenario, vehicle) => signal(table, scenario, vehicle) is { } read ? row => row[0] < timeS ? double.NaN : read(row) : null;

    /// <summary>A chaser's is shown only while it flies to its waypoints. After them its heading error is from the port's axis.</summary>
    public static Signal PointingError { get; } = (table, _, vehicle) =>
    {
        const double SameM = 1e-6;
        if (vehicle.PointAt is null)
            return null;
        var (error, x, y) = (table.Require("heading_error_rad"), table.Require("goal_x_m"), table.Require("goal_y_m"));
        return row => vehicle.Dock is null || vehicle.Waypoints.SkipLast(1).Any(goal => (goal.PositionM - new Vec3(row[x], row[y])).Length < SameM) ? row[error] : double.NaN;
    };

    public static Signal ClearanceTo(int obstacle) => (table, scenario, vehicle) =>
    {
        if (scenario.Obstacles.ElementAtOrDefault(obstacle) is not { } body)
            return null;
        var (x, y, z) = (table.Require("x_m"), table.Require("y_m"), table.Require("z_m"));
        return row => (new Vec3(row[x], row[y], row[z]) - body.PositionAt(row[0])).Length - body.RadiusM - vehicle.Craft.RadiusM;
    };

    public static Signal Speed { get; } = (table, _, _) =>
        (table.Find("vx_m_s"), table.Find("vy_m_s"), table.Find("vz_m_s")) is ({ } x, { } y, { } z) ? row => new Vec3(row[x], row[y], row[z]).Length : null;

    /// <summary>A row's thrust lasts until the next row.</summary>
    public static Signal DeltaV { get; } = (table, _, _) =>
    {
        var (x, y, z) = (table.Require("ax_m_s2"), table.Require("ay_m_s2"), table.Require("az_m_s2"));
        var (sum, lastS, thrust) = (0.0, 0.0, 0.0);
        return row =>
        {
            sum += thrust * (row[0] - lastS);
            (lastS, thrust) = (row[0], new Vec3(row[x], row[y], row[z]).Length);
            return sum;
        };
    };

    public static Signal ValveTime { get; } = (table, _, _) =>
    {
        var (valves, sum) = (ValveColumns(table), 0.0);
        return valves.Length == 0 ? null : row =>
        {
            var before = sum;
            foreach (var valve in valves)
                sum += row[valve];
            return before;
        };
    };

    public static int[] ValveColumns(NumberTable table) =>
        [.. Enumerable.Range(1, table.Names.Length).Select(jet => table.Find($"valve{jet}_s")).TakeWhile(column => column is not null).Select(column => column!.Value)];
}
