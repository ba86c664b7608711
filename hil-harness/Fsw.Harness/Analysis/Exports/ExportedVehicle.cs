using Fsw.Harness.Analysis.Reports.Reading;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Analysis.Exports;

/// <summary>A vehicle's CSV file, as a first pass found it.</summary>
/// <param name="Index">Its place in the scenario.</param>
/// <param name="SavedAs">Its name as the other tool can take it.</param>
/// <param name="Note">What was amiss with the file.</param>
internal sealed record ExportedVehicle(int Index, Vehicle Vehicle, string SavedAs, string CsvPath, long Rows, string? Note)
{
    public static ExportedVehicle Survey(int index, Vehicle vehicle, string savedAs, string path, CancellationToken stop)
    {
        using var table = NumberTable.Open(path);
        var rows = table?.Rows(stop).LongCount() ?? 0;
        return new(index, vehicle, savedAs, path, rows, rows == 0 ? $"{path} is missing or has no rows, so {vehicle.Name} is left out." : table!.IsCut ? $"{path} ends in the middle of a row, which is left out." : null);
    }

    public NumberTable Open() => NumberTable.Open(CsvPath) ?? throw Changed();

    /// <summary>As many as the first pass counted, even if the flight has gone on since.</summary>
    public IEnumerable<double[]> RowsOf(NumberTable table, CancellationToken stop)
    {
        var left = Rows;
        foreach (var row in table.Rows(stop))
        {
            yield return row;
            if (--left == 0)
                yield break;
        }

        throw Changed();
    }

    private InputException Changed() => new($"{CsvPath} was changed while it was read.");
}
