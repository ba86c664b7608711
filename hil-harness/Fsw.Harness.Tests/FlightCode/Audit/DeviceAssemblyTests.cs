using Fsw.Harness.Device.Nano;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Fsw.Harness.Tests.FlightCode.Audit;

[TestClass]
public class DeviceAssemblyTests
{
    // Of the 65,535 that a .pe file can hold.
    private const int MaxCodeBytes = 45_000;

    public static IEnumerable<string> Names => Repository.DeviceAssemblies.Select(Path.GetFileName);

    [TestMethod]
    [DynamicData(nameof(Names))]
    public void LeavesRoomForMoreCode(string name)
    {
        using var module = ModuleDefinition.ReadModule(Repository.DeviceAssemblies.Single(path => Path.GetFileName(path) == name));
        int bytes = module.GetTypes().SelectMany(type => type.Methods).Where(method => method.HasBody).Sum(method => CodeBytes(method.Body));

        Console.WriteLine($"{name} has {bytes} bytes of code.");
        Assert.IsInRange(1, MaxCodeBytes, bytes);
    }

    [TestMethod]
    public void EveryLawIsFoundAndEveryAssemblyHoldsOne()
    {
        Assert.AreEqual((0, Enum.GetValues<Law>().Max()), (Fsw.Core.Setup.Laws.Missing(), Fsw.Core.Setup.Laws.Last));
        CollectionAssert.AreEqual(LawAssemblies.All.ToArray(), LawAssemblies.Of(Enum.GetValues<Law>()).ToArray());
    }

    /// <summary>A method's length in a .pe file, where a token takes two bytes and not four, and the handlers follow the code.</summary>
    private static int CodeBytes(MethodBody body) =>
        body.CodeSize - 2 * body.Instructions.Count(each => each.Operand is MemberReference or string)
        + (body.HasExceptionHandlers ? 12 * body.ExceptionHandlers.Count + 1 : 0);
}
