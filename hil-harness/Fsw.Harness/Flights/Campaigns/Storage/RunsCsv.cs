using System.Globalization;
using nietras.SeparatedValues;

namespace Fsw.Harness.Flights.Campaigns.Storage;

/// <summary>A row to a run. What is read back is written again as the same bytes.</summary>
internal sealed class RunsCsv : IDisposable
{
    private static readonly string[] Flags = ["index", "passed", "contact", "off_table", "arrived"];
    private static readonly string[] Columns = [.. Flags, .. RunMeasure.All.Select(measure => measure.Name), "models", "aims", "failures", "hazards", "left_out_draws"];

    private readonly SepWriter _writer;

    /// <param name="stream">The writer owns it.</param>
    public RunsCsv(Stream stream)
    {
        _writer = Sep.New(',').Writer(options => options with { Escape = true }).To(new StreamWriter(stream) { NewLine = "\n" }, leaveOpen: false);
        _writer.Header.Add(Columns);
        _writer.Header.Write();
    }

    public static IEnumerable<RunRow> Read(string path)
    {
        using var reader = Sep.New(',').Reader(options => options with { Unescape = true }).FromFile(path);

        // Release 1.0 has no hazards.
        var hasHazards = reader.Header.TryIndexOf("hazards", out _);
        while (reader.MoveNext())
            yield return hasHazards ? WithHazards(reader.Current) : Parse(reader.Current);
    }

    public void Add(RunRow run)
    {
        bool[] flags = [run.Passed, run.Contact, run.OffTable, run.Arrived];
        string[] cells =
        [
            $"{run.Index}",
            .. flags.Select(flag => flag ? "1" : "0"),
            .. run.Values.Select(value => value?.ToString("R", CultureInfo.InvariantCulture) ?? ""),
            AsText(run.Models),
            run.Aims,
            AsText(run.Failures),
            run.Hazards,
            $"{run.LeftOut}",
        ];
        using (var row = _writer.NewRow())
        {
            for (var column = 0; column < cells.Length; column++)
                row[column].Set(cells[column]);
        }

        // A campaign that is killed keeps its rows.
        _writer.Flush();
    }

    public void Dispose() => _writer.Dispose();

    private static RunRow WithHazards(SepReader.Row row) => Parse(row) with { Hazards = row["hazards"].ToString(), LeftOut = row["left_out_draws"].Parse<int>() };

    private static RunRow Parse(SepReader.Row row)
    {
        var values = new double?[RunMeasure.All.Count];
        for (var i = 0; i < values.Length; i++)
            values[i] = row[Flags.Length + i].Span is { IsEmpty: false } text ? double.Parse(text, CultureInfo.InvariantCulture) : null;
        return new(
            row["index"].Parse<int>(), row["contact"].Span is "1", row["off_table"].Span is "1", row["arrived"].Span is "1", values,
            FromText(row["models"].ToString()), row["aims"].ToString(), FromText(row["failures"].ToString()));
    }

    /// <summary>A spreadsheet would take a user's name for a formula if it began with one of these.</summary>
    private static string AsText(string text) => text is ['=' or '+' or '-' or '@' or '\'', ..] ? $"'{text}" : text;

    private static string FromText(string cell) => cell is ['\'', .. var text] ? text : cell;
}
