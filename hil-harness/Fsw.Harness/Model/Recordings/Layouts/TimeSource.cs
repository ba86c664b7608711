using Fsw.Harness.Model.Recordings.Tables;

namespace Fsw.Harness.Model.Recordings.Layouts;

/// <summary>Stamps, or frame numbers at a rate. With an index of -1 the rows are counted.</summary>
internal sealed record TimeSource(string Description, int Index, decimal SecondsPerUnit, decimal? RateHz = null)
{
    public const string RateRange = "a number from 0.001 to 1000000";

    /// <summary>Of its column of stamps.</summary>
    public string? Title { get; private init; }

    /// <summary>As <see cref="Column.Fraction"/>.</summary>
    public Column? Fraction { get; private init; }

    /// <summary>Null unless it is <see cref="RateRange"/>.</summary>
    public static decimal? Rate(string text) => Dialect.HeaderNumber(text) is >= 0.001m and <= 1e6m and var rateHz ? rateHz : null;

    public static TimeSource Stamps(Column column, ColumnUnit unit) =>
        new($"{column} in {unit}{(column.Fraction is { } part ? $" plus {part} in {part.UsualUnit}" : "")}", column.Index, unit.InSi) { Title = column.Title, Fraction = column.Fraction };

    public static TimeSource Frames(int index, decimal rateHz) => new($"{(index < 0 ? "the count of rows" : "frame numbers")} at {rateHz:0.######} Hz", index, 1 / rateHz, rateHz);

    /// <summary>Of the current row. There must be a column.</summary>
    public decimal SecondsIn(TextTable table) => table.Stamp(Index) * SecondsPerUnit + (Fraction is null ? 0 : table.Stamp(Fraction.Index) * Fraction.UsualUnit!.InSi);
}
