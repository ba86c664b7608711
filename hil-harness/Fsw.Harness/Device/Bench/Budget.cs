namespace Fsw.Harness.Device.Bench;

/// <summary>A limit that the flight code must keep to. With the board's loop and link, a cycle at its limit fills 50 ms of the slowest board.</summary>
/// <param name="Key">The name of the figure in JSON.</param>
internal sealed record Budget(string Key, string Title, string Unit, int Limit)
{
    public static Budget Nominal { get; } = new("nominal_units", "the worst cycle with no fault", "units", 1600);

    public static Budget Fault { get; } = new("fault_units", "the worst cycle with a fault", "units", 2300);

    public static Budget Heap { get; } = new("heap_esp32_bytes", "the heap on an ESP32", "bytes", 24_000);

    /// <summary>Release 1.0's limits on the times by the clock. Those depend on the PC and its load, so they are reported but decide no verdict.</summary>
    public static Budget TimedCycle { get; } = new("cycle_units", "by the clock, the worst cycle", "units", 1500);

    /// <inheritdoc cref="TimedCycle"/>
    public static Budget TimedGuidance { get; } = new("guidance_units", "by the clock, the worst guide, control and safety", "units", 600);

    public static Budget OfLaw(string law, int limit) => new($"{law}_units", $"the worst cycle of {law}", "units", limit);

    public bool IsMetBy(double figure) => Math.Round(figure) <= Limit;

    public string Sentence(double figure) => $"{Title} takes {figure:0} {Unit}, of {Limit} allowed.";
}
