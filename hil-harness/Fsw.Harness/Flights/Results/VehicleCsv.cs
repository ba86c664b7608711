using System.Globalization;
using Fsw.Harness.Model.Samples;
using nietras.SeparatedValues;

namespace Fsw.Harness.Flights.Results;

/// <summary>Streams one vehicle's samples, a row to each unless they are thinned. It owns the stream.</summary>
internal sealed class VehicleCsv : IDisposable
{
    private readonly CsvColumn[] _columns;
    private readonly double[] _scales;
    private readonly SepWriter _writer;
    private readonly RowThinner? _thinner;
    private readonly double[] _values;

    /// <param name="every">The most samples from one row to the next.</param>
    public VehicleCsv(Stream stream, CsvColumn[] columns, int every = 1)
    {
        (_values, _thinner) = (new double[columns.Length], every > 1 ? new(columns, every, Write) : null);
        _columns = columns;
        _scales = [.. columns.Select(column => Math.Pow(10, column.Decimals))];
        _writer = Sep.New(',').Writer().To(new StreamWriter(stream) { NewLine = "\n" }, leaveOpen: false);
        _writer.Header.Add([.. columns.Select(column => column.Name)]);
    }

    public void Add(in Sample sample)
    {
        for (var i = 0; i < _columns.Length; i++)
            _values[i] = _columns[i].Value(sample);
        if (_thinner is null)
            Write(_values);
        else
            _thinner.Add(_values);
    }

    public void Dispose()
    {
        using (_writer)
            _thinner?.Finish();
    }

    private void Write(double[] values)
    {
        Span<char> text = stackalloc char[32];
        using var row = _writer.NewRow();
        for (var i = 0; i < _columns.Length; i++)
            row[i].Set(Format(values[i], _scales[i], _columns[i].Decimals, text));
    }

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
