namespace Fsw.Board.Setup;

/// <summary>The chips whose pins and PWM timers the firmware knows.</summary>
internal enum Chip
{
    Esp32,
    Esp32S3,
}
