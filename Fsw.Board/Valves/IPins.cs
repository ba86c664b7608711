namespace Fsw.Board.Valves;

/// <summary>Opens the board's outputs. nanoFramework's own types need packages beyond mscorlib, so the drivers do not name them.</summary>
internal interface IPins
{
    /// <summary>An output that is low.</summary>
    IOutputLine OpenLine(int pin);

    /// <summary>A channel at duty 0, not yet started.</summary>
    /// <param name="number">1 to 16, as in the ESP32's PWM1 to PWM16. An ESP32-S3 has the first 8.</param>
    IPwmChannel OpenChannel(int pin, int number, int frequencyHz);
}

internal interface IOutputLine
{
    /// <summary>The one way to change a level that does not allocate a <c>PinValue</c>.</summary>
    void Toggle();

    /// <summary>Goes low, whatever the level was. It allocates.</summary>
    void Lower();
}

/// <summary>There is no Stop: stopping one of the ESP32's channels makes all of them ignore their duties.</summary>
internal interface IPwmChannel
{
    void Start();

    /// <summary>Also begins a new period.</summary>
    void SetFrequency(int frequencyHz);

    /// <summary>Takes effect when the next period begins.</summary>
    void SetDuty(double duty);
}
