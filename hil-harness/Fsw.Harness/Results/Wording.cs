using Fsw.Harness.Halo;
using Fsw.Harness.Scenarios;

namespace Fsw.Harness.Results;

/// <summary>Times and distances in sentences: at L2 in days and kilometres, and elsewhere in seconds and metres.</summary>
internal readonly record struct Wording(bool AtL2)
{
    public static Wording For(Scenario scenario) => new(scenario.World is HaloWorld);

    public string Time(double seconds, string format = "F1") => AtL2 ? $"{seconds / HaloWorld.DayS:0.##} days" : $"{seconds.ToString(format, provider: null)} s";

    public string Distance(double metres) => AtL2 && Math.Abs(metres) >= HaloWorld.KmM ? $"{metres / HaloWorld.KmM:F3} km" : Failures.Distance(metres);
}
