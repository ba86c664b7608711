using System.Globalization;
using System.Text.RegularExpressions;

namespace Fsw.Harness.Model.Recordings.Tables;

/// <summary>A table's delimiter and decimal mark, as its first lines show them.</summary>
internal sealed partial class Dialect
{
    private static readonly (char Mark, string Name)[] Delimiters = [('\t', "tabs"), (';', "semicolons"), (',', "commas"), ('|', "bars"), (Cells.Spaces, "spaces")];

    // Null until a number shows it.
    private char? _decimalMark;

    public Dialect(IReadOnlyList<TextLine> lines)
    {
        // The right delimiter leaves the most text in numbers. Spaces also split names such as "Body 1", so they must win clearly.
        (Delimiter, DelimiterName) = Delimiters.MaxBy(candidate => (
            NumbersIn(lines, candidate.Mark).Sum(number => number.Length) / (candidate.Mark == Cells.Spaces ? 1.5 : 1),
            candidate.Mark == Cells.Spaces ? 0 : lines.Sum(line => line.Text.Span.Count(candidate.Mark))));

        var votes = NumbersIn(lines, Delimiter).Where(number => !MayBeThousands().IsMatch(number)).Sum(number => number.Contains(',') ? 1 : number.Contains('.') ? -1 : 0);
        _decimalMark = votes > 0 ? ',' : votes < 0 ? '.' : null;
    }

    public char Delimiter { get; }

    public string DelimiterName { get; }

    public bool HasDecimalCommas => _decimalMark == ',';

    /// <summary>With either decimal mark.</summary>
    public static bool IsNumber(ReadOnlySpan<char> cell) => AnyNumber().IsMatch(cell);

    /// <summary>A number as .NET parses it, or text that will not parse.</summary>
    /// <exception cref="FormatException">Its mark could be read two ways.</exception>
    public ReadOnlySpan<char> Plain(ReadOnlySpan<char> cell, Span<char> buffer)
    {
        if (_decimalMark == '.' && !cell.ContainsAnyExceptInRange('-', 'z'))
            return cell;
        if (cell.Length > buffer.Length)
            return default;

        if (cell.ContainsAnyExceptInRange('+', 'z') || cell.Count('.') + cell.Count(',') > 1)
            cell = WithoutGroups(cell.ToString().Replace('\u2212', '-'));
        if (cell.IndexOfAny('.', ',') is >= 0 and var at && cell[at] != _decimalMark && IsNumber(cell))
            Adopt(cell[at], cell);
        cell.Replace(buffer, ',', '.');
        return buffer[..cell.Length];
    }

    /// <summary>For a figure in a header, which a spreadsheet may have left with the other mark.</summary>
    public static decimal? HeaderNumber(string cell) =>
        decimal.TryParse(cell.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : null;

    private static string WithoutGroups(string cell) =>
        Grouped().Match(cell) is { Success: true } match ? cell.Replace(match.Groups["group"].Value, "") : cell;

    private static IEnumerable<string> NumbersIn(IReadOnlyList<TextLine> lines, char delimiter)
    {
        var cells = new Cells(delimiter);
        return lines.SelectMany(line => cells.Split(line.Text) && cells.Count > 1 ? cells.ToArray() : []).Where(cell => IsNumber(cell));
    }

    [GeneratedRegex(@"^[-+\u2212]?([0-9]+([.,][0-9]*)?|[.,][0-9]+)([eE][-+]?[0-9]+)?$")]
    private static partial Regex AnyNumber();

    [GeneratedRegex(@"^[-+\u2212]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex MayBeThousands();

    // A point or comma groups digits only before the other mark: 1.234.567 is what a spreadsheet in another locale makes of 1.234567.
    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}((?<group>[.,])[0-9]{3}(\k<group>[0-9]{3})*(?!\k<group>)[.,][0-9]+|(?<group>[ '\u2019\u00A0\u202F])[0-9]{3}(\k<group>[0-9]{3})*([.,][0-9]+)?)$")]
    private static partial Regex Grouped();

    private void Adopt(char mark, ReadOnlySpan<char> cell)
    {
        if (!MayBeThousands().IsMatch(cell))
        {
            _decimalMark ??= mark;
            return;
        }

        if (_decimalMark is { } known)
            throw new FormatException($"has '{mark}' where the file's decimal mark is '{known}'. Save it with one decimal mark and no thousands separators");
        if ((mark == ',') != (Delimiter == ';'))
            throw new FormatException("could have a decimal mark or a thousands separator. Save the file with commas between cells and decimal points");
        _decimalMark = mark;
    }
}
