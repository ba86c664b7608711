using Fsw.Core.Link;
using Fsw.Core.Safety;
using Mono.Cecil;

namespace Fsw.Harness.Tests.FlightCode.Safety;

/// <summary>Holds docs/safety.md to the code.</summary>
[TestClass]
public sealed class SafetyPageTests
{
    [TestMethod]
    public void EveryRequirementIsNumberedAndNamesTestsThatExist()
    {
        HashSet<string> tests = [.. TestsIn(Repository.Output("Fsw.Tests", "Fsw.Tests.dll")), .. TestsIn(typeof(SafetyPageTests).Assembly.Location)];
        foreach (var (index, row) in TableUnder("Requirements").Index())
        {
            Assert.AreEqual($"{index + 1}", row[0]);
            foreach (var name in row[2].Split(", "))
                Assert.IsTrue(tests.Contains(name), $"Requirement {row[0]} names '{name}', which is not a test.");
        }
    }

    [TestMethod]
    public void TheFailsafeTableIsTheFlightCodes()
    {
        var failsafes = new Failsafes();
        var inCode = from cause in Enum.GetValues<Status>()
                     where (failsafes.Causes & cause) != 0
                     from clearing in Enum.GetValues<FailsafeClearing>()
                     where failsafes.ClearedBy(clearing).HasFlag(cause)
                     select $"{cause} {failsafes.ResponseTo(cause)} {clearing}".ToUpperInvariant();
        var onPage = TableUnder("Failsafes").Select(row => $"{row[0]} {row[2].Replace(" ", "")} {row[3].Replace(" ", "")}".ToUpperInvariant());

        Assert.AreEqual(string.Join('\n', inCode.Order()), string.Join('\n', onPage.Order()));
    }

    private static string[][] TableUnder(string heading)
    {
        string[][] rows =
        [
            .. File.ReadLines(Path.Combine(Repository.Root, "docs", "safety.md"))
                .SkipWhile(line => line != $"## {heading}").SkipWhile(line => !line.StartsWith('|')).TakeWhile(line => line.StartsWith('|')).Skip(2)
                .Select(line => line.Replace("`", "").Split('|', StringSplitOptions.TrimEntries)[1..^1]),
        ];
        Assert.IsNotEmpty(rows, heading);
        return rows;
    }

    private static string[] TestsIn(string assembly)
    {
        using var module = ModuleDefinition.ReadModule(assembly);
        return
        [
            .. from type in module.GetTypes()
               from method in type.Methods
               where method.CustomAttributes.Any(attribute => attribute.AttributeType.Name == nameof(TestMethodAttribute))
               select $"{type.Name}.{method.Name}",
        ];
    }
}
