namespace Fsw.Harness.Flights.Logs;

/// <summary>Streams a flight log. It owns the stream. A log that is not finished reads as cut short.</summary>
internal sealed class FlightLogWriter : IDisposable
{
    private const uint FlushIntervalUs = 1_000_000;

    private readonly RecordWriter _records;
    private readonly MemoryStream _buffer = new();
    private readonly BinaryWriter _payload;
    private readonly (uint Cycles, uint FlushedUs)[] _vehicles = new (uint, uint)[byte.MaxValue + 1];

    public FlightLogWriter(Stream stream, LogHeader header, bool compresses = false)
    {
        _records = new(stream, compresses);
        _payload = new(_buffer);
        _payload.Write(header.FlightCodeVersion);
        _payload.Write(header.Arithmetic);
        Emit(RecordKind.Header);
    }

    public void Boot(LoggedVehicle vehicle)
    {
        _vehicles[vehicle.Id] = default;
        _payload.Write(vehicle.Id);
        _payload.Write(vehicle.BootId);
        _payload.Write(vehicle.Name);
        _payload.Write(vehicle.Address);
        Emit(RecordKind.Boot);
        _records.Flush();
    }

    public void Cycle(byte vehicleId, uint nowUs, ReadOnlySpan<byte[]> frames, in CycleOutputs outputs)
    {
        ref var vehicle = ref _vehicles[vehicleId];
        _payload.Write(vehicleId);
        _payload.Write(vehicle.Cycles++);
        _payload.Write(nowUs);
        _payload.Write7BitEncodedInt(frames.Length);
        foreach (var frame in frames)
            WriteBytes(frame);
        _payload.Write(outputs.Enabled);
        WriteIntegers(outputs.ValveOnTimeUs);
        WriteIntegers(outputs.AccelerationCounts);
        WriteBytes(outputs.Telemetry);
        Emit(RecordKind.Cycle);

        if (nowUs - vehicle.FlushedUs >= FlushIntervalUs)
        {
            vehicle.FlushedUs = nowUs;
            _records.Flush();
        }
    }

    /// <summary>Stands for cycles whose inputs are not known.</summary>
    public void Gap(byte vehicleId, uint cycles)
    {
        _vehicles[vehicleId].Cycles += cycles;
        _payload.Write(vehicleId);
        _payload.Write(cycles);
        Emit(RecordKind.Gap);
    }

    public void Finish() => Emit(RecordKind.End);

    public void Dispose()
    {
        _payload.Dispose();
        _records.Dispose();
    }

    private void WriteBytes(byte[] bytes)
    {
        _payload.Write7BitEncodedInt(bytes.Length);
        _payload.Write(bytes);
    }

    private void WriteIntegers(int[] values)
    {
        _payload.Write7BitEncodedInt(values.Length);
        foreach (var value in values)
            _payload.Write7BitEncodedInt(value);
    }

    private void Emit(RecordKind kind)
    {
        _records.Write(kind, _buffer.GetBuffer().AsSpan(0, (int)_buffer.Length));
        _buffer.SetLength(0);
    }
}
