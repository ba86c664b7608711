using System.Reflection;
using System.Text.Json.Nodes;
using Fsw.Harness.Scenarios;
using Fsw.Harness.Tests.Scenarios;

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
    public void WarningsGoToTheErrorStream()
    {
        var check = Tool.Call("check", "orbit", "--json");
        Assert.IsTrue((bool)check.Json["flyable"]);
        Assert.Contains($"warning: {check.Json["warnings"][0]}", check.Error);
    }
}
