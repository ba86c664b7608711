using Fsw.Harness.FlightCode;
using Fsw.Harness.Logs;
using Fsw.Harness.Runs;
using Fsw.Harness.Scenarios;

namespace Fsw.Harness.Results;

/// <summary>Streams a flight into its folder's log and CSV files.</summary>
internal sealed class FlightRecorder(ResultFolder folder, Scenario scenario) : IFlightObserver, IDisposable
{
    private readonly FlightLogWriter _log = new(Create(folder.LogPath), LogHeader.Current with { Arithmetic = scenario.Arithmetic.Name });
    private readonly VehicleCsv?[] _tables = new VehicleCsv?[scenario.Vehicles.Count];

    public void Booted(int vehicle, int bootId)
    {
        var described = scenario.Vehicles[vehicle];
        _log.Boot(new((byte)vehicle, bootId, described.Name));
        _tables[vehicle] ??= new(Create(folder.CsvPath(described.Name)), CsvColumns.For(scenario, described));
    }

    public void Stepped(int vehicle, uint nowUs, ReadOnlySpan<byte[]> frames, IFlightCode code) => _log.Cycle((byte)vehicle, nowUs, frames, CycleOutputs.Of(code));

    public void Sampled(in Sample sample) => _tables[sample.Vehicle]!.Add(sample);

    /// <summary>Marks the log as whole.</summary>
    public void Finish() => _log.Finish();

    public void Dispose()
    {
        _log.Dispose();
        foreach (var table in _tables)
            table?.Dispose();
    }

    private static FileStream Create(string path) => new(path, FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 1 << 16);
}
