using Fsw.Harness.Flights.Logs;

namespace Fsw.Harness.Live.Link;

/// <summary>Logs one board's cycles from its reports, with the frames that it says it used.</summary>
internal sealed class CycleRebuilder(FlightLogWriter log, LoggedVehicle vehicle)
{
    // Far more than can be sent while a frame is on its way and its cycle is reported.
    private const int RememberedFrames = 2048;

    private readonly Dictionary<uint, byte[]> _sent = [];
    private readonly Queue<uint> _sentOrder = new();
    private uint _nextCycle;

    public long Cycles { get; private set; }

    public long LostReports { get; private set; }

    public void Sent(byte[] frame)
    {
        var checksum = BoardReport.ChecksumOf(frame);
        if (_sent.TryAdd(checksum, frame))
            _sentOrder.Enqueue(checksum);
        if (_sentOrder.Count > RememberedFrames)
            _sent.Remove(_sentOrder.Dequeue());
    }

    public void Boot(int bootId)
    {
        log.Boot(vehicle with { BootId = bootId });
        _nextCycle = 0;
    }

    /// <summary>False for a report that is no newer than the last.</summary>
    public bool Add(BoardReport report)
    {
        if (report.Cycle < _nextCycle)
            return false;

        LostReports += report.Cycle - _nextCycle;
        Cycles += report.Cycle - _nextCycle + 1;
        var cycle = report.Cycle + 1 - (uint)report.Inputs.Count;
        if (cycle > _nextCycle)
            log.Gap(vehicle.Id, cycle - _nextCycle);
        foreach (var inputs in report.Inputs)
        {
            if (cycle >= _nextCycle)
                Write(inputs, cycle == report.Cycle ? CycleOutputs.Reported(report.Flags.HasFlag(BoardFlags.ValvesEnabled), report.Telemetry) : CycleOutputs.Lost);
            cycle++;
        }

        _nextCycle = cycle;
        return true;
    }

    private void Write(CycleInputs inputs, CycleOutputs outputs)
    {
        byte[][] frames = [.. inputs.Checksums.Select(checksum => _sent.GetValueOrDefault(checksum)).OfType<byte[]>()];

        // A frame that was not sent from here ends the replay, but the telemetry is still worth keeping.
        if (frames.Length < inputs.Checksums.Length)
            log.Gap(vehicle.Id, 0);
        log.Cycle(vehicle.Id, inputs.NowUs, frames, outputs);
    }
}
