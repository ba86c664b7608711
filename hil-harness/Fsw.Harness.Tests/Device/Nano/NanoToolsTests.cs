using Fsw.Harness.Device.Nano;
using Fsw.Harness.Tests.Model.ScenarioFiles;

namespace Fsw.Harness.Tests.Device.Nano;

[TestClass]
public class NanoToolsTests
{
    [TestMethod]
    [DataRow("no-such-interpreter", "dotnet", "'no-such-interpreter' was not found", "dotnet tool install -g nanoclr")]
    [DataRow("dotnet", null, "could not restore nanoFramework.Tools.MetadataProcessor.MsBuildTask 3.0.100", "FSW_MDP")]
    [DataRow("dotnet", "/no/such/processor -x", "'/no/such/processor' was not found", "MetadataProcessor.CLI")]
    public void AMissingToolSaysHowToInstallIt(string interpreter, string processor, string cause, string advice)
    {
        using var scratch = new ScratchFolder();
        var message = Samples.Refusal(() => new NanoTools(interpreter, processor, new(scratch.PathOf("")) { CacheFolder = scratch.PathOf("cache") }));
        Assert.Contains(cause, message);
        Assert.Contains(advice, message);
        Assert.IsTrue(File.Exists(Path.Combine(Repository.Root, message.Split(' ')[^1].TrimEnd('.'))), "It must end by naming a page that exists.");
    }

    [TestMethod]
    [OSCondition(ConditionMode.Exclude, OperatingSystems.Windows)]
    public void AToolThatDoesNothingIsNotTakenForASuccess()
    {
        using var scratch = new ScratchFolder();
        var tools = new NanoTools("true", "true");
        var earlier = scratch.Write("a.pe", "NFMRK1");
        Assert.Contains("did not convert a.dll", Assert.ThrowsExactly<InputException>(() => tools.Compile(scratch.PathOf("a.dll"), earlier, [])).Message);
        Assert.Contains("did not run the program to its end", Assert.ThrowsExactly<InputException>(() => tools.Run([], "The end.", _ => { })).Message);
    }

    [TestMethod]
    [OSCondition(ConditionMode.Exclude, OperatingSystems.Windows)]
    [DataRow("false", 60, "ended with status 1")]
    [DataRow("sleep 60", 0.1, "printed nothing for 0.1 s")]
    public void AToolThatFailsOrHangsIsReported(string interpreter, double patienceS, string cause)
    {
        var tools = new NanoTools(interpreter, "true") { Patience = TimeSpan.FromSeconds(patienceS) };
        Assert.Contains(cause, Assert.ThrowsExactly<InputException>(() => tools.Run([], "The end.", _ => { })).Message);
    }

    [TestMethod]
    [DataRow("nanoclr  run --assemblies ", "nanoclr|run|--assemblies")]
    [DataRow("""mono "C:\My Tools\mdp.exe" '-a b'""", """mono|C:\My Tools\mdp.exe|-a b""")]
    public void ACommandIsSplitIntoWords(string command, string words) => Assert.AreEqual(words, string.Join('|', OutsideTool.Words(command)));
}
