using System.Text.RegularExpressions;

namespace Fsw.Harness.Model.Recordings.Tables;

/// <summary>A row that is kept, such as a header.</summary>
internal sealed partial record TextRow(long Line, string[] Cells)
{
    /// <summary>Up to the last cell that is not blank.</summary>
    public int Filled => Array.FindLastIndex(Cells, cell => cell != "") + 1;

    /// <summary>Not a title, a header or a comment: it has two numbers or more, and fewer words before the first than numbers.</summary>
    public bool IsData => !StartsComment(this[0]) && Cells.Count(cell => Dialect.IsNumber(cell)) is >= 2 and var numbers
        && Cells.TakeWhile(cell => !Dialect.IsNumber(cell)).Count(cell => cell != "") < numbers;

    /// <summary>Blank past the end of the row.</summary>
    public string this[int column] => (uint)column < (uint)Cells.Length ? Cells[column] : "";

    public static bool StartsComment(ReadOnlySpan<char> firstCell) => firstCell.StartsWith('#') && !SpreadsheetError().IsMatch(firstCell);

    /// <summary>NaN if the cell holds none. It is for a first look: <see cref="TextTable.Number"/> is strict.</summary>
    public double Number(int column) => (double?)Dialect.HeaderNumber(this[column]) ?? double.NaN;

    public bool Is(int column, string text) => Names.Match(this[column], text);

    /// <summary>-1 if no cell has that text.</summary>
    public int IndexOf(string text) => Array.FindIndex(Cells, cell => Names.Match(cell, text));

    [GeneratedRegex(@"^#([A-Z/0]+[!?]|N/A)$", RegexOptions.IgnoreCase)]
    private static partial Regex SpreadsheetError();
}
