using System.Text.RegularExpressions;
using Fsw.Harness.Model.Recordings.Tables;

namespace Fsw.Harness.Model.Recordings.Formats;

/// <summary>A time in two columns: whole seconds, and next to them the nanoseconds or microseconds.</summary>
internal static partial class SplitStamp
{
    /// <summary>The first pair whose titles say so, or null.</summary>
    public static Column? Find(TextTable table, TableHeader header) =>
        header.Columns.Where(column => Seconds().IsMatch(column.Title)).Select(column => Joined(table, header, column)).FirstOrDefault(column => column.Fraction is not null);

    /// <summary>The column, with its fraction if it has one.</summary>
    public static Column Joined(TextTable table, TableHeader header, Column whole)
    {
        if (whole.Fraction is not null || header.Columns.ElementAtOrDefault(whole.Index + 1) is not { } next || (next.Title != "" && !Fractions().IsMatch(next.Title)))
            return whole;

        var unit = Fractions().Match(next.Title).Groups["micro"].Success ? ColumnUnit.Microsecond : ColumnUnit.Nanosecond;
        (double Whole, double Part)[] rows = [.. table.Head.Where(row => row.Line > header.LastLine && row.IsData).Select(row => (row.Number(whole.Index), row.Number(next.Index)))];
        var fits = rows.Length > 0 && rows.All(row => row.Whole % 1 == 0 && row.Part % 1 == 0 && row.Part >= 0 && row.Part * (double)unit.InSi < 1);

        // With no title, only seconds that stand still while the next column climbs show it.
        var steps = rows.Zip(rows.Skip(1)).Where(step => step.First.Whole == step.Second.Whole).ToArray();
        var isShown = next.Title != "" || (steps.Length > 0 && steps.All(step => step.Second.Part > step.First.Part) && rows.Any(row => row.Part >= 1e7));
        return fits && isShown && (whole.Unit ?? ColumnUnit.Second) == ColumnUnit.Second ? whole with { UsualUnit = ColumnUnit.Second, Fraction = next with { UsualUnit = unit } } : whole;
    }

    [GeneratedRegex(@"(^|[^a-z])(secs?|seconds)$|^(t|time|stamp|timestamp)_s$", RegexOptions.IgnoreCase)]
    private static partial Regex Seconds();

    [GeneratedRegex(@"(^|[^a-z])(ns|nsecs?|nanos|nanosecs?|nanoseconds|(?<micro>us|usecs?|microseconds))$", RegexOptions.IgnoreCase)]
    private static partial Regex Fractions();
}
