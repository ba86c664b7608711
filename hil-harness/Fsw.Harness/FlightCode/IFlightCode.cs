using Fsw.Core;

namespace Fsw.Harness.FlightCode;

/// <summary>A flight computer as the harness drives it. Each step overwrites the arrays.</summary>
internal interface IFlightCode
{
    bool Enabled { get; }

    int[] ValveOnTimeUs { get; }

    int[] AccelerationCounts { get; }

    byte[] Telemetry { get; }

    void Step(uint nowUs, byte[][] frames, int count);
}

internal sealed class SinglePrecisionCode(byte vehicleId, int bootId) : IFlightCode
{
    private readonly FlightComputer _computer = new(vehicleId, bootId);

    public bool Enabled => _computer.Outputs.Enabled;

    public int[] ValveOnTimeUs => _computer.Outputs.ValveOnTimeUs;

    public int[] AccelerationCounts => _computer.Outputs.AccelerationCounts;

    public byte[] Telemetry => _computer.Telemetry;

    public void Step(uint nowUs, byte[][] frames, int count) => _computer.Step(nowUs, frames, count);
}
