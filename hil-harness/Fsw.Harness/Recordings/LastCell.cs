using Fsw.Harness.Recordings.Tables;

namespace Fsw.Harness.Recordings;

/// <summary>Tells a file that stops inside its last number from one that only lacks a line end, by the decimals of the rows before.</summary>
internal sealed class LastCell(int column)
{
    private int _fewestDecimals = int.MaxValue;
    private int _mostDecimals;
    private long _rows;

    /// <summary>Call it for every row.</summary>
    public bool IsCut(TextTable table)
    {
        if (table.Count != column + 1)
            return false;

        var cell = table[column];
        var decimals = Decimals(cell);
        if (!table.LineEnded)
        {
            var isFixed = _fewestDecimals == _mostDecimals && _fewestDecimals >= 3;
            return !Dialect.IsNumber(cell) || cell[^1] is '.' or ',' || (_rows >= 2 && decimals < (isFixed ? _fewestDecimals : _fewestDecimals - 3));
        }

        if (!cell.IsEmpty && char.IsAsciiDigit(cell[^1]))
            (_fewestDecimals, _mostDecimals, _rows) = (Math.Min(_fewestDecimals, decimals), Math.Max(_mostDecimals, decimals), _rows + 1);
        return false;
    }

    public bool IsInDoubt(TextTable table) => !table.LineEnded && table.Count == column + 1 && Decimals(table[column]) < _mostDecimals;

    private static int Decimals(ReadOnlySpan<char> cell) => cell.LastIndexOfAny('.', ',') is >= 0 and var mark ? cell.Length - mark - 1 : 0;
}
