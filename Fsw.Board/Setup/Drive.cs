namespace Fsw.Board.Setup;

/// <summary>How the valves are driven. It must be the vehicle file's <c>drive</c>.</summary>
internal enum Drive
{
    /// <summary>One pulse a period, timed by hardware.</summary>
    Pwm,

    /// <summary>Open or closed for a whole period.</summary>
    OnOff,
}
