namespace Fsw.Core;

/// <summary>What the flight computer is doing. The numbers are those in telemetry.</summary>
public enum Mode
{
    Unconfigured = 0,
    Disarmed = 1,
    Flying = 2,
    Aborted = 3,

    /// <summary>Without poses: coming to rest on the estimate, for a bounded time.</summary>
    Braking = 4,

    /// <summary>Staying where it came to rest.</summary>
    Holding = 5,

    /// <summary>Opening valves without steering: each in turn, or in the bursts that the ground asks for.</summary>
    JetCheck = 6,
}
