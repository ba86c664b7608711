using System;
using System.Threading;
using Fsw.Board.Hosting;
using nanoFramework.Hardware.Esp32;

namespace Fsw.Board.Device;

internal sealed class Esp32Host : IHost
{
    // On the ESP32 this reads the hardware's generator, so it needs no seed.
    private readonly Random random = new();

    public long NowUs => (long)HighResTimer.GetCurrent();

    public void Sleep(int durationMs) => Thread.Sleep(durationMs);

    public int RandomNumber() => random.Next();

    // A call needs a few hundred bytes in one piece, and building a configuration leaves the heap full of smaller holes.
    public int MeasureFreeHeapBytes() => (int)nanoFramework.Runtime.Native.GC.Run(compactHeap: true);

    public void Log(string message) => Console.WriteLine(message);
}
