using Fsw.Harness.Laws;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Scoring;

/// <summary>Times and distances in sentences, in a world's own units.</summary>
internal readonly record struct Wording(DisplayUnits Units)
{
    /// <summary>Its times and distances are too long for seconds and metres.</summary>
    public bool IsVast => Units.Time != DisplayUnit.Seconds;

    public static Wording For(Scenario scenario) => new(Catalogue.WorldNamed(scenario.World.Kind).Units);

    public string Time(double seconds, string format = "F1") => $"{(seconds * Units.Time.PerSi).ToString(IsVast ? "0.##" : format, provider: null)} {Units.Time.Name}";

    public string Distance(double metres) => IsVast && Math.Abs(metres) * Units.Length.PerSi >= 1 ? $"{metres * Units.Length.PerSi:F3} {Units.Length.Name}" : Failures.Distance(metres);
}
