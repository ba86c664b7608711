using System.Reflection;
using System.Text;
using System.Text.Json.Nodes;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Tests.Model.ScenarioFiles;

namespace Fsw.Harness.Tests.Commands;

[TestClass]
public sealed class CheckCommandTests
{
    [TestMethod]
    public void AuthorityIsTwoJetsAtTheDutyCap() =>
        Assert.AreEqual(2 * 0.5 * 0.819 / 18, (double)Tool.Call("check", "reference", "--json").Json["vehicles"][0]["authority"]["acceleration_m_s2"], 1e-5);

    [TestMethod]
    public void EveryGainIsShownAsTheGainsTableTakesIt()
    {
        using var scratch = new ScratchFolder();
        JsonObject Shown(string gains) =>
            Tool.Call("check", scratch.Write("s.toml", $"{Tool.Hop}\n[gains]\n{gains}"), "--json").Json["vehicles"][0]["gains"].AsObject();

        var shown = Shown("p = [[0.2, 0.05], [0.05, 0.1]]\nk = [1, 2]\nsigma_m2 = 0.25\npsi = 3");
        var pasted = string.Join('\n', shown.Select(gain => $"{gain.Key} = {gain.Value.ToJsonString()}"));
        Assert.Contains("p = [[0.2,0.05],[0.05,0.1]]", pasted);
        Assert.AreEqual(shown.ToJsonString(), Shown(pasted).ToJsonString());

        var read = ScenarioFile.Load(scratch.PathOf("s.toml")).Gains;
        foreach (var gain in typeof(GainOverrides).GetProperties(BindingFlags.Public | BindingFlags.Instance))
            Assert.IsNotNull(gain.GetValue(read), gain.Name);
    }

    [TestMethod]
    public void ATiltBeyondTheJetsCannotBeFlown()
    {
        using var scratch = new ScratchFolder();
        var check = Tool.Call("check", scratch.Write("s.toml", Tool.Hop.Replace("\"table\"", "\"table\", tilt_rad = [0.01, 0]")));
        Assert.AreEqual(1, check.Status);
        Assert.Contains("CANNOT BE FLOWN: the tilt pulls a with 0.0981 m/s^2", check.Output);
    }

    [TestMethod]
    [DataRow("8000, 0, 0", 1)]
    [DataRow("5000, 8000, 8000", 0)]
    public void AGoalBeyondTheThrustToHoverCannotBeFlown(string goalM, int status)
    {
        using var scratch = new ScratchFolder();
        var check = Tool.Call("check", scratch.Write("s.toml", Samples.Orbit.Replace("0, 30, 0", goalM)));
        Assert.AreEqual((status, status == 1), (check.Status, check.Output.Contains("gravity gradient takes 0.0279 m/s^2")));
    }

    [TestMethod]
    [DataRow(90, 1)]
    [DataRow(10, 0)]
    public void AConstantDisturbanceCountsAtItsPhase(int phaseDeg, int status)
    {
        using var scratch = new ScratchFolder();
        var path = scratch.Write("s.toml", $"{Samples.Orbit}[disturbance]\namplitude_m_s2 = 0.03\nphase_deg = {phaseDeg}");
        Assert.AreEqual(status, Tool.Call("check", path).Status);
    }

    [TestMethod]
    public void AGuessedCodePageIsWarnedOfButLeavesTheResultsAlone()
    {
        using var scratch = new ScratchFolder();
        var (scenario, model) = (scratch.PathOf("s.toml"), scratch.PathOf("v.toml"));
        var cyrillic = CodePagesEncodingProvider.Instance.GetEncoding(1251);
        var text = $"duration_s = 1\r\nname = 'Стол'\r\n{Samples.Table}model = 'v.toml'";
        File.WriteAllBytes(scenario, cyrillic.GetBytes(text));
        File.WriteAllBytes(model, cyrillic.GetBytes($"# Спутник\n{BuiltIns.Find("reference").Text}"));

        var run = Tool.Call("run", scenario, "--json", "--out", scratch.PathOf("out"));
        Assert.Contains("s.toml, line 2: the text is not UTF-8", run.Error);
        Assert.Contains("v.toml, line 1: the text is not UTF-8", run.Error);
        Assert.IsEmpty(run.Json["warnings"].AsArray());
        Assert.Contains("v.toml, line 1: the text is not UTF-8", Tool.Call("check", model).Error);

        Assert.DoesNotContain("s.toml", Tool.Call("check", scratch.Write("s.toml", text)).Error);
    }

    [TestMethod]
    public void WarningsGoToTheErrorStream()
    {
        var check = Tool.Call("check", "orbit", "--json");
        Assert.IsTrue((bool)check.Json["flyable"]);
        Assert.Contains($"warning: {check.Json["warnings"][0]}", check.Error);
    }
}
