using Fsw.Harness.Device.Nano;
using Mono.Cecil;

namespace Fsw.Harness.Tests.FlightCode.Audit;

[TestClass]
public class FlightCodeAuditTests
{
    // To audit more device code, add its assembly, the method that it repeats and any start-up that this calls.
    private static readonly string[] Assemblies = Repository.DeviceAssemblies;
    private static readonly string[] Roots = ["Fsw.Core.FlightComputer.Step", "Fsw.Board.ControlLoop.Run"];
    private static readonly string[] StartUp = ["Fsw.Core.FlightComputer.Configure", "Fsw.Board.ControlLoop.Boot", "Fsw.Board.ControlLoop.Recover"];

    [TestMethod]
    public void TheCycleBreaksNoRule()
    {
        List<Finding> findings = Audit(StartUp).Findings;

        Assert.IsEmpty(findings, "\n" + string.Join('\n', findings));
    }

    [TestMethod]
    public void TheAuditReachesEveryStageOfTheDeviceBuild()
    {
        HashSet<MethodDefinition> reached = Audit(StartUp).Reached;

        string[] stages = ["Link", "Navigation", "Guidance", "Control", "Actuation", "Numerics"];
        CollectionAssert.IsSubsetOf(Array.ConvertAll(stages, stage => $"Fsw.Core.{stage}"), reached.Select(method => method.DeclaringType.Namespace).ToArray());
        CollectionAssert.IsSubsetOf(LawAssemblies.All.ToArray(), reached.Select(method => method.Module.Assembly.Name.Name).ToArray());
        Assert.AreEqual("mscorlib", reached.First().Module.TypeSystem.CoreLibrary.Name);
    }

    [TestMethod]
    public void TheAuditReachesTheBoardsCycleButNotItsLink()
    {
        string[] reached = [.. Audit(StartUp).Reached.Select(method => $"{method.DeclaringType.Name}.{method.Name}")];

        string[] cycle = ["LeaseKeeper.Claim", "ConfigurationLoader.HandOver", "PwmValves.Latch", "OnOffValves.Write", "ReportWriter.Post", "ReportQueue.Commit"];
        CollectionAssert.IsSubsetOf(cycle, reached);
        Assert.DoesNotContain("ReportQueue.Oldest", reached);
    }

    [TestMethod]
    public void StartUpWouldBeCaughtAllocating() => Assert.Contains(finding => finding.Rule == Rule.Allocation, Audit([]).Findings);

    private static IlAudit Audit(string[] startUp)
    {
        var resolver = new DefaultAssemblyResolver();
        foreach (string? folder in Assemblies.Select(Path.GetDirectoryName).Prepend(Repository.NanoCoreLibraryFolder))
            resolver.AddSearchDirectory(folder);

        var reading = new ReaderParameters { AssemblyResolver = resolver, InMemory = true };
        return new IlAudit([.. Assemblies.SelectMany(path => ModuleDefinition.ReadModule(path, reading).GetTypes())], Roots, startUp);
    }
}
