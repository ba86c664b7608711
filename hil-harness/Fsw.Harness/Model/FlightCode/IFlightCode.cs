namespace Fsw.Harness.Model.FlightCode;

/// <summary>A flight computer as the harness drives it. Each step overwrites the arrays.</summary>
internal interface IFlightCode
{
    bool Enabled { get; }

    int[] ValveOnTimeUs { get; }

    int[] AccelerationCounts { get; }

    byte[] Telemetry { get; }

    void Step(uint nowUs, byte[][] frames, int count);
}
