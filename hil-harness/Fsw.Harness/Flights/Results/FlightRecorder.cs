using Fsw.Harness.Flights.Logs;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Model.FlightCode;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Results;

/// <summary>Streams a flight into its folder's log and CSV files.</summary>
internal sealed class FlightRecorder(ResultFolder folder, Scenario scenario) : IFlightObserver, IDisposable
{
    private readonly VehicleCsv?[] _tables = new VehicleCsv?[scenario.Vehicles.Count];

    public FlightLogWriter Log { get; } = new(Create(folder.LogPath), LogHeader.Current with { Arithmetic = scenario.Arithmetic.Name }, scenario is { Kind: FlightKind.Run, Results.CompressesLog: true });

    public string LogPath => folder.LogPath;

    /// <summary>With the columns of a sample's vehicle, and no rows yet.</summary>
    public static VehicleCsv TableFor(Scenario scenario, in Sample sample, Stream stream) =>
        new(stream, [.. CsvColumns.For(scenario, scenario.Vehicles[sample.Vehicle]), .. sample.Formation?.Columns(sample.Vehicle) ?? [], .. scenario.HasController ? ControllerColumns.All : []],
            scenario.Kind == FlightKind.Run ? scenario.Results.CsvEvery : 1);

    public void Booted(int vehicle, int bootId) => Log.Boot(new((byte)vehicle, bootId, scenario.Vehicles[vehicle].Name));

    public void Stepped(int vehicle, uint nowUs, ReadOnlySpan<byte[]> frames, IFlightCode code) => Log.Cycle((byte)vehicle, nowUs, frames, CycleOutputs.Of(code));

    public void Sampled(in Sample sample) => (_tables[sample.Vehicle] ??= TableFor(scenario, sample, Create(folder.CsvPath(scenario.Vehicles[sample.Vehicle].Name)))).Add(sample);

    /// <summary>Marks the log as whole.</summary>
    public void Finish() => Log.Finish();

    public void Dispose()
    {
        Log.Dispose();
        foreach (var table in _tables)
            table?.Dispose();
    }

    private static FileStream Create(string path) => new(path, FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 1 << 16);
}
