using System.Globalization;
using nietras.SeparatedValues;

namespace Fsw.Harness.Flights.Campaigns.Storage;

/// <summary>A row to a run. What is read back is written again as the same bytes.</summary>
internal sealed class RunsCsv : IDisposable
{
    // A column keeps its place for good, so those of missions come after the text.
    private static readonly int FirstMeasures = RunMeasure.All.Count - RunMeasure.OfMissions.Count;
    private static readonly string[] Measures = [.. RunMeasure.All.Select(measure => measure.Name)];
    private static readonly string[] Columns =
    [
        "index", "passed", "contact", "off_table", "arrived", .. Measures[..FirstMeasures], "models", "aims", "failures", "hazards", "left_out_draws",
        "requirements_met", "captured", .. Measures[FirstMeasures..],
    ];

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

        // Older files end sooner.
        var (hasHazards, hasMissions) = (reader.Header.TryIndexOf("hazards", out _), reader.Header.TryIndexOf("captured", out _));
        while (reader.MoveNext())
            yield return Parse(reader.Current, hasHazards, hasMissions);
    }

    public void Add(RunRow run)
    {
        bool[] flags = [run.Passed, run.Contact, run.OffTable, run.Arrived];
        string[] values = [.. run.Values.Select(value => value?.ToString("R", CultureInfo.InvariantCulture) ?? "")];
        string[] cells =
        [
            $"{run.Index}",
            .. flags.Select(flag => CellOf(flag)),
            .. values[..FirstMeasures],
            AsText(run.Models),
            run.Aims,
            AsText(run.Failures),
            run.Hazards,
            $"{run.LeftOut}",
            CellOf(run.MetRequirements),
            CellOf(run.Captured),
            .. values[FirstMeasures..],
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

    private static string CellOf(bool? flag) => flag switch { true => "1", false => "0", null => "" };

    private static bool? FlagOf(ReadOnlySpan<char> cell) => cell.IsEmpty ? null : cell is "1";

    private static RunRow Parse(SepReader.Row row, bool hasHazards, bool hasMissions)
    {
        var values = new double?[RunMeasure.All.Count];
        for (var i = 0; i < (hasMissions ? values.Length : FirstMeasures); i++)
            values[i] = row[Measures[i]].Span is { IsEmpty: false } text ? double.Parse(text, CultureInfo.InvariantCulture) : null;
        return new(
            row["index"].Parse<int>(), row["contact"].Span is "1", row["off_table"].Span is "1", row["arrived"].Span is "1", values,
            FromText(row["models"].ToString()), row["aims"].ToString(), FromText(row["failures"].ToString()))
        {
            FailedOtherwise = row["passed"].Span is "0",
            Hazards = hasHazards ? row["hazards"].ToString() : "",
            LeftOut = hasHazards ? row["left_out_draws"].Parse<int>() : 0,
            MetRequirements = hasMissions ? FlagOf(row["requirements_met"].Span) : null,
            Captured = hasMissions ? FlagOf(row["captured"].Span) : null,
        };
    }

    /// <summary>A spreadsheet would take a user's name for a formula if it began with one of these.</summary>
    private static string AsText(string text) => text is ['=' or '+' or '-' or '@' or '\'', ..] ? $"'{text}" : text;

    private static string FromText(string cell) => cell is ['\'', .. var text] ? text : cell;
}
