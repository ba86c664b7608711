using Fsw.Harness.Model.Recordings.Tables;

namespace Fsw.Harness.Model.Recordings.Layouts;

/// <summary>Stamps, or frame numbers at a rate. With an index of -1 the rows are counted.</summary>
internal sealed record TimeSource(string Description, int Index, decimal SecondsPerUnit, decimal? RateHz = null)
{
    public const string RateRange = "a number from 0.001 to 1000000";

    /// <summary>Null unless it is <see cref="RateRange"/>.</summary>
    public static decimal? Rate(string text) => Dialect.HeaderNumber(text) is >= 0.001m and <= 1e6m and var rateHz ? rateHz : null;

    public static TimeSource Stamps(Column column, ColumnUnit unit) => new($"{column} in {unit}", column.Index, unit.InSi);

    public static TimeSource Frames(int index, decimal rateHz) => new($"{(index < 0 ? "the count of rows" : "frame numbers")} at {rateHz:0.######} Hz", index, 1 / rateHz, rateHz);
}
