namespace Fsw.Core;

/// <summary>What the flight computer is doing. The numbers are those in telemetry.</summary>
public enum Mode
{
    Unconfigured = 0,
    Disarmed = 1,
    Flying = 2,
    Aborted = 3,
}
