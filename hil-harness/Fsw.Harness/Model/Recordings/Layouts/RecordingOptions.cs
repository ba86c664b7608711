using Fsw.Harness.Model.Recordings.Tables;

namespace Fsw.Harness.Model.Recordings.Layouts;

internal enum UpAxis
{
    Z,
    Y,

    /// <summary>Z points down, as in north-east-down.</summary>
    Ned,

    /// <summary>Y points down, as in a camera's axes.</summary>
    YDown,
}

/// <summary>What a user says about a recording. Each part overrides what the file says. Columns go by title, or by number from 1.</summary>
internal sealed record RecordingOptions
{
    /// <summary>As <see cref="HeadingColumn"/>, the heading is zero. As <see cref="ValidColumn"/>, no column is a flag.</summary>
    public const string NoColumn = "none";

    public string? Body { get; init; }

    /// <summary>Chosen from among several, if <see cref="Body"/> names none and the file has this one.</summary>
    public string? UsualBody { get; init; }

    /// <summary>At most one of each quantity.</summary>
    public IReadOnlyList<ColumnUnit> Units { get; init; } = [];

    public UpAxis? Up { get; init; }

    public string? TimeColumn { get; init; }

    public string? XColumn { get; init; }

    public string? YColumn { get; init; }

    public string? ZColumn { get; init; }

    public string? HeadingColumn { get; init; }

    /// <summary>x, y, z and w.</summary>
    public IReadOnlyList<string>? QuaternionColumns { get; init; }

    public string? ValidColumn { get; init; }

    /// <summary>With it, time comes from frame numbers.</summary>
    public decimal? FrameRateHz { get; init; }

    /// <summary>What three angles mean: <see cref="Attitude.Helical"/>, or an order of axes such as xyz.</summary>
    public string? Rotation { get; init; }

    /// <summary>A table with no heading is read with a heading of zero, and not refused.</summary>
    public bool HeadingIsOptional { get; init; }

    public bool NamesColumns => (TimeColumn ?? XColumn ?? YColumn ?? ZColumn ?? HeadingColumn ?? ValidColumn) is not null || QuaternionColumns is not null;

    public ColumnUnit? UnitOf(Quantity quantity) => Units.FirstOrDefault(unit => unit.Quantity == quantity);
}
