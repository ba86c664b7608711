using System.Text;
using nietras.SeparatedValues;

namespace Fsw.Harness.Analysis.Reports.Reading;

/// <summary>Streams a CSV file of numbers whose first column is the time. Only the columns that were asked for are parsed.</summary>
internal sealed class NumberTable : IDisposable
{
    private readonly string _path;
    private readonly FileStream _stream;
    private readonly long _openedBytes;
    private readonly SepReader _reader;
    private readonly List<int> _wanted = [0];

    private NumberTable(string path, FileStream stream)
    {
        (_path, _stream, _openedBytes) = (path, stream, stream.Length);
        stream.Position = _openedBytes - 1;
        IsCut = stream.ReadByte() is not ('\n' or '\r');
        stream.Position = 0;
        _reader = Sep.New(',').Reader(options => options with { DisableColCountCheck = true, DisableQuotesParsing = true }).From(stream);
        Names = [.. _reader.Header.ColNames];
    }

    public string[] Names { get; }

    /// <summary>It ends in the middle of a row, or grew while it was read and so may. That row is left out.</summary>
    public bool IsCut { get; private set; }

    /// <summary>Null if there is no such file, or its writer never got past the header.</summary>
    public static NumberTable? Open(string path)
    {
        if (!File.Exists(path))
            return null;

        var stream = File.Open(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        try
        {
            var head = new byte[1 << 16];
            var text = head.AsSpan(0, stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)).TrimEnd((byte)0);
            if (text.StartsWith(Encoding.UTF8.Preamble))
                text = text[Encoding.UTF8.Preamble.Length..];
            if (!"t_s,"u8.StartsWith(text[..Math.Min(4, text.Length)]))
                throw new InputException($"{path}: it does not start with \"t_s,\". Either fsw did not write it, or another program saved it in a form of its own.");
            if (!text.ContainsAny("\r\n"u8))
            {
                stream.Dispose();
                return null;
            }

            return new(path, stream);
        }
        catch (Exception error)
        {
            stream.Dispose();
            if (error is ArgumentException)
                throw new InputException($"{path}, line 1: a column is named twice.");
            throw;
        }
    }

    /// <summary>Where a column stands in each of <see cref="Rows"/>. Null if there is none.</summary>
    public int? Find(string name)
    {
        var column = Array.IndexOf(Names, name);
        if (column >= 0 && !_wanted.Contains(column))
            _wanted.Add(column);
        return column < 0 ? null : column;
    }

    public int Require(string name) => Find(name) ?? throw new InputException($"{_path}: the column {name} is missing.");

    /// <summary>Each row is good until the next. An empty cell is NaN, and an empty row is passed over.</summary>
    public IEnumerable<double[]> Rows(CancellationToken stop)
    {
        var (row, lastS) = (new double[Names.Length], double.NegativeInfinity);
        var more = Advance();
        for (var line = 2L; more; line++)
        {
            stop.ThrowIfCancellationRequested();
            if (_reader.Current.Span.TrimStart(", \t").IsEmpty)
            {
                more = Advance();
                continue;
            }

            var fault = Parse(row) ?? (row[0] >= lastS && double.IsFinite(row[0]) ? null : "its time is missing, or before the row above");
            more = Advance();
            IsCut |= !more && _stream.Position > _openedBytes;
            if (!more && IsCut)
                yield break;
            if (fault is not null)
                throw new InputException($"{_path}, line {line}: {fault}.");
            lastS = row[0];
            yield return row;
        }
    }

    public void Dispose() => _reader.Dispose();

    private bool Advance()
    {
        try
        {
            return _reader.MoveNext();
        }
        catch (NotSupportedException)
        {
            throw new InputException($"{_path}: a line is too long to be a row of results.");
        }
    }

    private string? Parse(double[] into)
    {
        var row = _reader.Current;
        if (row.ColCount != Names.Length)
            return $"it has {row.ColCount} cells, and the header {Names.Length}";
        foreach (var column in _wanted)
        {
            var cell = row[column];
            if (cell.Span is [] or [>= '0' and <= '9'])
                into[column] = cell.Span is [var digit] ? digit - '0' : double.NaN;
            else if (!cell.TryParse(out into[column]))
                return $"{Names[column]} is not a number";
        }

        return null;
    }
}
