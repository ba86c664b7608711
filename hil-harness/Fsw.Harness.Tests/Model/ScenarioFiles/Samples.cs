using Fsw.Harness.Laws;

namespace Fsw.Harness.Tests.Model.ScenarioFiles;

/// <summary>The smallest valid files. Tests rely on their line numbers: a scenario has five lines, the vehicle seven.</summary>
internal static class Samples
{
    public const string Table = "[world]\nkind = 'table'\n[[vehicle]]\nstart_m = [0, 0]\ngoal_m = [1, 0]\n";
    public const string Orbit = "[world]\nkind = 'orbit'\n[[vehicle]]\nstart_m = [0, 0, 0]\ngoal_m = [0, 30, 0]\n";
    public const string Puck = "mass_kg = 2\ninertia_kg_m2 = 0.01\nradius_m = 0.1\nthrust_n = 0.3\n[[jet]]\nposition_m = [0, 0.05]\ndirection = '+x'\n";

    public static string WithWorld(this string scenario, string keys) => scenario.Replace("[[vehicle]]", keys + "\n[[vehicle]]");

    public static string Refusal(Func<object> read) => Assert.ThrowsExactly<InputException>(read).Message;

    public static void AssertRefused(string toml, string place, string cause) => AssertNames(Refusal(() => ScenarioFile.Parse(toml)), place, cause);

    public static void AssertNames(string message, string place, string cause)
    {
        Assert.StartsWith($"test.toml, line {place}:", message);
        Assert.Contains(cause, message);
    }
}
