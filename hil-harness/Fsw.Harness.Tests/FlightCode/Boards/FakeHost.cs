using Fsw.Board.Hosting;

namespace Fsw.Harness.Tests.FlightCode.Boards;

/// <summary>A clock that moves only when it is told to, and sleeps that end on the ESP32's 10 ms ticks.</summary>
internal sealed class FakeHost : IHost
{
    public const int TickUs = 10_000;

    private int _lastRandom;

    /// <summary>Five seconds before the low 32 bits wrap.</summary>
    public long NowUs { get; set; } = (1L << 32) - 5_000_000;

    /// <summary>Added to each sleep: the other threads' time slices.</summary>
    public Func<int> LateUs { get; set; } = () => 0;

    public int FreeHeapBytes { get; set; } = 154_321;

    public int HeapMeasurements { get; private set; }

    public List<string> Lines { get; } = [];

    /// <summary>What the rest of the world does at each tick of a sleep.</summary>
    public Action EachTick { get; set; }

    public void Sleep(int durationMs)
    {
        var endUs = (NowUs + durationMs * 1000 + TickUs - 1) / TickUs * TickUs;
        while (EachTick is not null && NowUs < endUs)
        {
            NowUs = (NowUs / TickUs + 1) * TickUs;
            EachTick();
        }

        NowUs = endUs + LateUs();
    }

    public int RandomNumber() => _lastRandom += 1001;

    public int MeasureFreeHeapBytes()
    {
        HeapMeasurements++;
        return FreeHeapBytes;
    }

    public void Log(string message) => Lines.Add(message);
}
