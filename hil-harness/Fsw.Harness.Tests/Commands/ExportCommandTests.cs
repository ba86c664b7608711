using Fsw.Core.Link;
using Fsw.Harness.Ground;
using Fsw.Harness.Laws;

namespace Fsw.Harness.Tests.Commands;

[TestClass]
public sealed class ExportCommandTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    private string Out => _scratch.PathOf("new/folder");

    public void Dispose() => _scratch.Dispose();

    [TestMethod]
    [DataRow("table")]
    [DataRow("consensus")]
    public void EachFileUploadsWhatASimulationDoes(string scenario)
    {
        var files = Tool.Call("export", scenario, "--out", Out, "--json").Json["files"].AsArray();
        static string[] Hex(byte[][] frames) => [.. frames.Select(Convert.ToHexString)];

        foreach (var (index, plan) in FlightPlan.For(ScenarioFile.Load(scenario)).Index())
            CollectionAssert.AreEqual(Hex(new Uplink(3, 4).Configure(plan.Configuration)), Hex(new Uplink(3, 4).Configure(File.ReadAllBytes((string)files[index]))));
    }

    [TestMethod]
    public void NothingIsReplacedUnasked()
    {
        var kept = _scratch.Write("new/folder/sat2.config", "mine");

        Tool.Call("export", "table", "--out", Out).AssertRefused("--force");
        Tool.Call("export", "halo-resize", "--out", Out, "--force").AssertRefused("needs the optimiser");
        Assert.AreEqual("mine", File.ReadAllText(Directory.GetFiles(Out).Single()));
        Assert.AreEqual(0, Tool.Call("export", "table", "--out", Out, "--force").Status);
        Assert.AreNotEqual("mine", File.ReadAllText(kept));
    }

    [TestMethod]
    public void AFileThatIsCutChangedOrNewerIsRefused()
    {
        Tool.Call("export", "orbit", "--out", Out);
        var file = File.ReadAllBytes(Path.Combine(Out, "sat1.config"));
        static string Refusal(byte[] bytes) => Assert.ThrowsExactly<ArgumentException>(() => new Uplink(0, 0).Configure(bytes)).Message;

        for (var at = 0; at < file.Length; at++)
        {
            Refusal(file[..at]);
            Refusal([.. file[..at], (byte)(file[at] ^ 1 << at % 8), .. file[(at + 1)..]]);
        }

        Assert.Contains("damaged", Refusal([.. file, 0]));
        Assert.Contains("newer format", Refusal([file[0], 2, .. file[2..]]));
        Assert.Contains("not a configuration", Refusal("format = 1\nname = 'a scenario'"u8.ToArray()));
    }
}
