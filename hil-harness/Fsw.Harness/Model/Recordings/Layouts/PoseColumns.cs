using Fsw.Harness.Model.Recordings.Tables;

namespace Fsw.Harness.Model.Recordings.Layouts;

/// <summary>A column and its unit. An index of -1 is a column that is absent.</summary>
internal readonly record struct MeasuredColumn(int Index, ColumnUnit Unit)
{
    public double InSi { get; } = (double)Unit.InSi;
}

/// <summary>Where a format keeps one body's pose in each row. Every format comes down to one of these.</summary>
internal sealed record PoseColumns(string Format, TimeSource Time, MeasuredColumn X, MeasuredColumn Y, MeasuredColumn Z, Attitude Attitude, UpAxis Up)
{
    public string? Body { get; init; }

    /// <summary>Each says whether the current row was tracked.</summary>
    public IReadOnlyList<(int Column, Func<TextTable, bool> IsTracked)> Validity { get; init; } = [];

    /// <summary>Exact zeros are always a true pose.</summary>
    public bool TrustsZeros { get; init; }

    /// <summary>Whether the current row is this body's, where bodies take turns.</summary>
    public Func<TextTable, bool>? Owns { get; init; }

    /// <summary>A row whose pose is blank belongs to another topic, and is no dropout.</summary>
    public bool SharesRows { get; init; }

    /// <summary>When each row was received, if the file has that as well as <see cref="Time"/>.</summary>
    public TimeSource? Received { get; init; }

    /// <summary>Whether the current row starts something else, such as another section.</summary>
    public Func<TextTable, bool>? EndsAt { get; init; }

    /// <summary>Counters that step when an estimator moves its origin.</summary>
    public IReadOnlyList<int> ResetCounters { get; init; } = [];

    /// <summary>A row with fewer cells has lost one, even if it reaches all the pose's columns.</summary>
    public int MinCells { get; init; }

    /// <summary>A row that fills more cells has had one split.</summary>
    public int MaxCells { get; init; } = int.MaxValue;

    public IReadOnlyList<string> Notes { get; init; } = [];

    public IEnumerable<string> Describe()
    {
        var lengths = string.Join(" and ", new[] { X, Y, Z }.Where(axis => axis.Index >= 0).Select(axis => axis.Unit).Distinct());
        return [$"Read as {Format}{(Body is null ? "" : $", body '{Body}'")}. Time is from {Time.Description}, and heading from {Attitude.Description}.", $"Lengths are in {lengths}. {Up.Description()}", .. Notes];
    }
}
