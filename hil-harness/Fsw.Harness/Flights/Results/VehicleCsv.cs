using System.Globalization;
using Fsw.Harness.Model.Samples;
using nietras.SeparatedValues;

namespace Fsw.Harness.Flights.Results;

/// <summary>Streams one vehicle's samples, a row to each. It owns the stream.</summary>
internal sealed class VehicleCsv : IDisposable
{
    private readonly CsvColumn[] _columns;
    private readonly double[] _scales;
    private readonly SepWriter _writer;

    public VehicleCsv(Stream stream, CsvColumn[] columns)
    {
        _columns = columns;
        _scales = [.. columns.Select(column => Math.Pow(10, column.Decimals))];
        _writer = Sep.New(',').Writer().To(new StreamWriter(stream) { NewLine = "\n" }, leaveOpen: false);
        _writer.Header.Add([.. columns.Select(column => column.Name)]);
    }

    public void Add(in Sample sample)
    {
        Span<char> text = stackalloc char[32];
        using var row = _writer.NewRow();
        for (var i = 0; i < _columns.Length; i++)
            row[i].Set(Format(_columns[i].Value(sample), _scales[i], _columns[i].Decimals, text));
    }

    public void Dispose() => _writer.Dispose();

    /// <summary>Through a whole number of steps, which formats several times faster than a double does.</summary>
    private static ReadOnlySpan<char> Format(double value, double scale, int decimals, Span<char> text)
    {
        var steps = Math.Round(Math.Abs(value) * scale);
        if (steps == 0)
            return "0";
        if (!(steps < 1e18))
            return double.IsNaN(value) ? "" : value.ToString(CultureInfo.InvariantCulture);

        var (rest, start) = ((ulong)steps, text.Length);
        for (; decimals > 0 && rest % 10 == 0; decimals--)
            rest /= 10;
        for (var place = -decimals; rest > 0 || place <= 0; place++, rest /= 10)
        {
            if (place == 0 && decimals > 0)
                text[--start] = '.';
            text[--start] = (char)('0' + rest % 10);
        }

        if (value < 0)
            text[--start] = '-';
        return text[start..];
    }
}
