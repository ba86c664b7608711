using Fsw.Harness.Model.Recordings.Tables;

namespace Fsw.Harness.Model.Recordings;

/// <summary>Tells a file that stops inside the last cell that a pose needs from one that only lacks a line end, by the rows before.</summary>
internal sealed class LastCell(int column)
{
    // Shortest-form numbers differ in length, but seldom by more.
    private const int UsualSpread = 3;

    private int _fewestCells = int.MaxValue;
    private int _fewestDecimals = int.MaxValue;
    private int _mostDecimals;
    private int _longest;
    private long _rows;

    /// <summary>Call it for every row.</summary>
    public bool IsCut(TextTable table)
    {
        var cell = table[column];
        if (!table.LineEnded)
        {
            var isFixed = _fewestDecimals == _mostDecimals && _fewestDecimals >= UsualSpread;
            return table.Count == column + 1 && (cell is [] or [.., '.' or ',' or '-' or '+' or '\u2212'] or [.., >= '0' and <= '9', 'e' or 'E'] || IsPartOfFlag(cell)
                || (_rows >= 1 && table.Count < _fewestCells)
                || (_rows >= 2 && Decimals(cell) < (isFixed ? _fewestDecimals : _fewestDecimals - UsualSpread)));
        }

        // Zeros and dropouts are often written shorter than the rest.
        if (cell.ContainsAnyInRange('1', '9'))
        {
            (_fewestDecimals, _mostDecimals) = (Math.Min(_fewestDecimals, Decimals(cell)), Math.Max(_mostDecimals, Decimals(cell)));
            (_fewestCells, _rows) = (Math.Min(_fewestCells, table.Count), _rows + 1);
        }

        _longest = Math.Max(_longest, cell.TrimStart('-').Length);
        return false;
    }

    public bool IsInDoubt(TextTable table) => !table.LineEnded && table.Count == column + 1 && table[column].TrimStart('-').Length < _longest;

    private static bool IsPartOfFlag(ReadOnlySpan<char> cell) =>
        "tru".StartsWith(cell, StringComparison.OrdinalIgnoreCase) || "fals".StartsWith(cell, StringComparison.OrdinalIgnoreCase);

    private static int Decimals(ReadOnlySpan<char> cell) => cell.LastIndexOfAny('.', ',') is >= 0 and var mark ? cell.Length - mark - 1 : 0;
}
