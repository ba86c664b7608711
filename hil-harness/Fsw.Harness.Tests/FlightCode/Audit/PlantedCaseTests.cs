using System.Reflection;
using Mono.Cecil;

namespace Fsw.Harness.Tests.FlightCode.Audit;

[AttributeUsage(AttributeTargets.Class)]
internal sealed class BreaksAttribute(Rule rule) : Attribute
{
    public Rule Rule => rule;
}

[AttributeUsage(AttributeTargets.Class)]
internal sealed class CleanAttribute : Attribute;

[TestClass]
public class PlantedCaseTests
{
    private static readonly Type[] Planted = [.. typeof(PlantedFaults).GetNestedTypes(), .. typeof(PlantedDivisions).GetNestedTypes()];

    public static IEnumerable<(string, Rule)> Faulty =>
        Planted.SelectMany(type => type.GetCustomAttributes<BreaksAttribute>().Select(breaks => (type.Name, breaks.Rule)));

    public static IEnumerable<string> Clean => Planted.Where(type => type.IsDefined(typeof(CleanAttribute))).Select(type => type.Name);

    [TestMethod]
    [DynamicData(nameof(Faulty))]
    public void CatchesThePlantedFault(string name, Rule rule) => Assert.Contains(rule, Audit(name).Select(finding => finding.Rule));

    [TestMethod]
    [DynamicData(nameof(Clean))]
    public void PassesTheCleanTwin(string name) => Assert.AreEqual("", string.Join('\n', Audit(name)));

    [TestMethod]
    public void EveryRuleHasAPlantedFault() => CollectionAssert.AreEquivalent(Enum.GetValues<Rule>(), Faulty.Select(each => each.Item2).Distinct().ToArray());

    [TestMethod]
    public void AFindingNamesTheMethodAndTheOffset() =>
        Assert.Contains("Unguarded::Run(System.Single,System.Single) IL_0002: the divisor", Audit(nameof(PlantedDivisions.Unguarded)).Single().ToString());

    [TestMethod]
    public void ARootThatIsGoneIsAnError() => Assert.ThrowsExactly<ArgumentException>(() => new IlAudit([], ["Fsw.Core.FlightComputer.Step"], []));

    private static List<Finding> Audit(string name)
    {
        Type planted = Planted.Single(type => type.Name == name);
        var module = ModuleDefinition.ReadModule(planted.Assembly.Location, new ReaderParameters { InMemory = true });
        var type = (TypeDefinition)module.LookupToken(planted.MetadataToken);
        string[] startUp = planted.GetMethod("Configure") is null ? [] : [$"{type.FullName}.Configure"];
        return new IlAudit([type, .. type.NestedTypes], [$"{type.FullName}.Run"], startUp).Findings;
    }
}
