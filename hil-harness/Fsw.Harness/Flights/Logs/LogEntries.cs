using System.Reflection;
using Fsw.Core;
using Fsw.Core.Link;
using Fsw.Harness.Model.FlightCode;

namespace Fsw.Harness.Flights.Logs;

/// <summary>Which flight code flew.</summary>
internal sealed record LogHeader(string FlightCodeVersion, string Arithmetic)
{
    public static LogHeader Current { get; } = new(
        typeof(FlightComputer).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion, Model.FlightCode.Arithmetic.SinglePrecision.Name);
}

/// <summary>One boot of one flight computer.</summary>
/// <param name="Id">Its place in the scenario.</param>
internal sealed record LoggedVehicle(byte Id, int BootId, string Name)
{
    /// <summary>The vehicle id in its frames.</summary>
    public byte Address { get; init; } = Id;
}

/// <param name="Number">Counted from zero at each boot.</param>
/// <param name="NowUs">The clock as the flight code got it, which wraps.</param>
/// <param name="UptimeS">Since the boot's first cycle.</param>
/// <param name="FlightTimeS">Since its first armed cycle, and null before that.</param>
internal sealed record LoggedCycle(LoggedVehicle Vehicle, uint Number, uint NowUs, double UptimeS, double? FlightTimeS, byte[][] Frames, CycleOutputs Outputs)
{
    /// <summary>The inputs of an earlier cycle of this boot are missing, so this one cannot be replayed.</summary>
    public bool FollowsGap { get; init; }
}

internal readonly record struct CycleOutputs(bool Enabled, int[] ValveOnTimeUs, int[] AccelerationCounts, byte[] Telemetry)
{
    /// <summary>False where a board's report was lost.</summary>
    public bool AreKnown => Telemetry.Length > 0;

    /// <summary>A jet check enables the valves too, but is no part of a flight: a hand holds the vehicle.</summary>
    public bool IsArmed => Enabled && (Mode)(Telemetry.ElementAtOrDefault(sizeof(int) * TelemetryLayout.Status) & TelemetryLayout.ModeMask) != Mode.JetCheck;

    public static CycleOutputs Lost => Reported(false, []);

    /// <summary>From a board, whose commands are known only by its telemetry.</summary>
    public static CycleOutputs Reported(bool enabled, byte[] telemetry) => new(enabled, [], [], telemetry);

    /// <summary>Holds until the code's next step.</summary>
    public static CycleOutputs Of(IFlightCode code) => new(code.Enabled, code.ValveOnTimeUs, code.AccelerationCounts, code.Telemetry);
}
