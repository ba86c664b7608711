namespace Fsw.Board.Hosting;

/// <summary>What the firmware needs of the machine that it runs on, apart from pins and the network.</summary>
internal interface IHost
{
    /// <summary>Monotonic. The time of day will not do: SNTP steps it.</summary>
    long NowUs { get; }

    /// <summary>May return early or late. The ESP32 sleeps in steps of 10 ms.</summary>
    void Sleep(int durationMs);

    int RandomNumber();

    /// <summary>On the ESP32 this collects garbage and compacts the heap, which stops every thread.</summary>
    int MeasureFreeHeapBytes();

    void Log(string message);
}
