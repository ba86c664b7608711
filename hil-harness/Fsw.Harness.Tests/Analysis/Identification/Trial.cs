using System.Text.Json.Nodes;
using Fsw.Harness.Model.ScenarioFiles;

namespace Fsw.Harness.Tests.Analysis.Identification;

/// <summary>The built-in pattern, flown into a scratch folder by a vehicle that is not as described.</summary>
internal sealed class Trial : IDisposable
{
    public static readonly double[] JetErrors = [0.1, -0.15, 0.05, -0.05, -0.1, 0.15, 0, 0.08];

    /// <param name="vehicle">More lines for the vehicle's table.</param>
    /// <param name="world">More lines for the world's.</param>
    public Trial(string model = "reference", int seed = 1, string vehicle = "", string world = "", IEnumerable<double> jetErrors = null)
    {
        var scenario = BuiltIns.Find("identify").Text
            .Replace("model = \"reference\"", $"model = \"{model}\"\njet_thrust_error = [{string.Join(", ", jetErrors ?? JetErrors)}]\n{vehicle}")
            .Replace("kind = \"table\"", $"kind = \"table\"\n{world}");
        Flown = Tool.Call("run", Folder.Write("pattern.toml", scenario), "--seed", $"{seed}", "--out", Results);
        Assert.AreNotEqual(2, Flown.Status, Flown.Error);
        TrueThrustN = [.. VehicleFile.Load(model).Jets.Zip(jetErrors ?? JetErrors, (jet, error) => jet.ThrustN * (1 + error))];
    }

    public ScratchFolder Folder { get; } = new();

    public Tool Flown { get; }

    public double[] TrueThrustN { get; }

    public string Results => Folder.PathOf("flown");

    public string Fit => Folder.PathOf("fit");

    public static double[] Numbers(JsonNode list) => [.. list.AsArray().Select(item => (double?)item ?? double.NaN)];

    public static string[] Findings(JsonNode fit) => [.. fit["miswired"].AsArray().Select(finding => $"{finding["jet"]} {finding["kind"]} {finding["acts_as"]}".Trim())];

    public Tool Identify(params string[] options) => IdentifyFile(Results, options);

    public Tool IdentifyFile(string file, params string[] options) => Tool.Call(["identify", file, "--json", "--out", Fit, "--force", .. options]);

    public double WorstThrustError(JsonNode fit) => Numbers(fit["thrust_n"]).Zip(TrueThrustN, (fitted, truth) => Math.Abs(fitted / truth - 1)).Aggregate(Math.Max);

    public void AssertThrusts(Tool fit, double within = 0.03)
    {
        Assert.AreEqual(0, fit.Status, fit.Error + fit.Output);
        Assert.IsTrue(WorstThrustError(fit.Json) < within, $"{WorstThrustError(fit.Json)}");
    }

    public void Dispose() => Folder.Dispose();
}
