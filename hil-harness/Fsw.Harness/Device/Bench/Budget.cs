using Fsw.Harness.Model.ScenarioFiles;

namespace Fsw.Harness.Device.Bench;

/// <summary>A limit that the flight code must keep to in the built-in `table` scenario.</summary>
internal sealed record Budget(string Key, string Title, string Unit, int Limit, Func<NanoFigures, double> Figure)
{
    public static IReadOnlyList<Budget> All { get; } =
    [
        new("cycle_units", "the worst cycle", "units", 1500, figures => figures.Cycle.Worst),
        new("guidance_units", "the worst guide, control and safety", "units", 600, figures => figures.Guidance.Worst),
        new("heap_esp32_bytes", "the heap on an ESP32", "bytes", 24_000, figures => figures.Heap.Esp32Bytes),
    ];

    public static IReadOnlyList<Budget> For(string scenarioText) => scenarioText == BuiltIns.Find("table")!.Text ? All : [];

    public bool IsMetBy(NanoFigures figures) => Math.Round(Figure(figures)) <= Limit;
}
