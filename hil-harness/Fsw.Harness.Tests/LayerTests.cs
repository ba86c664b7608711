using System.Text.RegularExpressions;
using Fsw.Harness.Commands;
using Fsw.Harness.Tests.FlightCode.Audit;
using Mono.Cecil;

namespace Fsw.Harness.Tests;

/// <summary>Holds the compiled tool to the layers of docs/architecture.md.</summary>
[TestClass]
public sealed partial class LayerTests
{
    private const string Root = "Fsw.Harness.";

    /// <summary>From the bottom. A part may use only those of lower layers.</summary>
    private static readonly string[][] Layers = [["Model"], ["Ground", "Plant"], ["Laws"], ["Flights"], ["Device", "Live", "Analysis"], ["Commands"]];

    private static readonly string Source = Path.Combine(Repository.Root, "hil-harness", "Fsw.Harness");
    private static readonly ModuleDefinition Tool = ModuleDefinition.ReadModule(typeof(CommandLine).Assembly.Location);

    /// <summary>Between different folders. The compiler copies constants in, so the using lines count too.</summary>
    private static readonly (string Type, string From, string To)[] Uses =
    [
        .. Tool.GetTypes().SelectMany(type => Mentioned(type).Select(used => (Outermost(type).Name, From: Outermost(type).Namespace, To: Outermost(used).Namespace)))
            .Concat(SourceFiles.SelectMany(file => UsingLines().Matches(File.ReadAllText(file)).Select(line => (Path.GetFileNameWithoutExtension(file), From: NamespaceOf(file), To: line.Groups["space"].Value))))
            .Where(use => use.From != use.To && use.From.StartsWith(Root, StringComparison.Ordinal) && use.To.StartsWith(Root, StringComparison.Ordinal))
            .Select(use => (use.Item1, use.From[Root.Length..], use.To[Root.Length..])).Distinct(),
    ];

    private static IEnumerable<string> SourceFiles => Directory.GetFiles(Source, "*.cs", SearchOption.AllDirectories).Where(file => Path.GetDirectoryName(file) != Source);

    [TestMethod]
    public void ThePartsAreTheFoldersAndTheNamespacesAndEachHasItsTests()
    {
        string[] parts = [.. Layers.SelectMany(layer => layer)];

        CollectionAssert.AreEquivalent(parts, SourceFiles.Select(file => PartOf(NamespaceOf(file)[Root.Length..])).Distinct().ToArray());
        AssertNone(SourceFiles.Where(file => !File.ReadAllText(file).Contains($"namespace {NamespaceOf(file)};")));
        AssertNone(parts.Where(part => !Directory.Exists(Path.Combine($"{Source}.Tests", part))));
    }

    [TestMethod]
    public void APartUsesOnlyLowerLayers()
    {
        static int LayerOf(string folder) => Array.FindIndex(Layers, layer => layer.Contains(PartOf(folder)));

        Assert.Contains(("Simulation", "Flights.Runs", "Plant"), Uses);
        AssertNone(Uses.Where(use => PartOf(use.From) != PartOf(use.To) && LayerOf(use.To) >= LayerOf(use.From)));
    }

    [TestMethod]
    public void NoFoldersUseEachOtherInACircle()
    {
        // What is left when every folder that uses none of the others, or that none uses, has been taken away.
        var left = Uses.ToList();
        for (var taken = 1; taken > 0;)
        {
            var (users, used) = (left.Select(use => use.From).ToHashSet(), left.Select(use => use.To).ToHashSet());
            taken = left.RemoveAll(use => !users.Contains(use.To) || !used.Contains(use.From));
        }

        AssertNone(left);
    }

    [TestMethod]
    public void OnlyTheCatalogueNamesALaw()
    {
        static string LawOf(string folder) => folder.Split('.') is ["Laws", not "Seam" and var law, ..] ? law : null;
        string[] outside = [.. SourceFiles.Where(file => LawOf(NamespaceOf(file)[Root.Length..]) is null && Path.GetFileName(file) != "Catalogue.cs")];

        Assert.Contains(("Catalogue", "Laws", "Laws.Halo"), Uses);
        AssertNone(Uses.Where(use => LawOf(use.To) is not null && LawOf(use.To) != LawOf(use.From) && use.Type != "Catalogue"));
        AssertNone(outside.Where(file => LawWords().IsMatch(File.ReadAllText(file))));
    }

    [TestMethod]
    public void OnlyItsListNamesALawInTheFlightCode()
    {
        string[] projects = ["Fsw.Core", "Fsw.Board"], unlisted = ["Formation", "bin", "obj"];
        var naming = projects.SelectMany(project => Directory.GetFiles(Path.Combine(Repository.Root, project), "*.cs", SearchOption.AllDirectories))
            .Where(file => !Path.GetRelativePath(Repository.Root, file).Split(Path.DirectorySeparatorChar).Any(unlisted.Contains) && LawWords().IsMatch(File.ReadAllText(file)));

        Assert.AreEqual("Law.cs, SlidingModeFactory.cs", string.Join(", ", naming.Select(Path.GetFileName).Order()));
    }

    [TestMethod]
    public void NoTwoTypesShareAName()
    {
        var folder = Path.GetDirectoryName(Tool.FileName);
        string[] otherBuilds = ["Double", "Fixed", "Tests", "Nano"];

        AssertNone(Directory.GetFiles(folder, "Fsw.*.dll").Where(file => !otherBuilds.Any(Path.GetFileName(file).Contains)).SelectMany(file => ModuleDefinition.ReadModule(file).GetTypes())
            .Where(type => Outermost(type).Namespace.StartsWith("Fsw", StringComparison.Ordinal) && !type.FullName.Contains('<'))
            .GroupBy(type => type.Name).Where(same => same.Count() > 1).Select(same => string.Join(" and ", same)));
    }

    private static void AssertNone<T>(IEnumerable<T> faults) => Assert.AreEqual(0, faults.Count(), "\n" + string.Join('\n', faults));

    private static string PartOf(string folder) => folder.Split('.')[0];

    private static string NamespaceOf(string file) => Root + Path.GetRelativePath(Source, Path.GetDirectoryName(file)).Replace(Path.DirectorySeparatorChar, '.');

    private static TypeReference Outermost(TypeReference type) => type.DeclaringType is null ? type : Outermost(type.DeclaringType);

    private static IEnumerable<TypeReference> Mentioned(TypeDefinition type) =>
        type.Fields.Select(field => field.FieldType).Concat(type.Interfaces.Select(each => each.InterfaceType)).Append(type.BaseType)
            .Concat(type.Methods.SelectMany(TypeUses.In).Select(use => use.Type))
            .Concat(type.Methods.Where(method => method.HasBody).SelectMany(method => method.Body.Instructions).Select(each => each.Operand).OfType<GenericInstanceMethod>().SelectMany(call => call.GenericArguments))
            .SelectMany(WithArguments);

    private static IEnumerable<TypeReference> WithArguments(TypeReference type) =>
        TypeUses.Layers(type).SelectMany(layer => layer is GenericInstanceType generic ? generic.GenericArguments.SelectMany(WithArguments).Append(generic.ElementType) : [layer]);

    [GeneratedRegex(@"^using (?:(?<space>Fsw\.Harness[\w.]*)|(?:static|\w+ =) (?<space>Fsw\.Harness[\w.]*)\.\w+);", RegexOptions.Multiline)]
    private static partial Regex UsingLines();

    [GeneratedRegex(@"\bLaw\.(Terminal|FirstOrder|Pursuit|Tracking|Consensus|Receding|Linear)|(?i:halo|pursuit|consensus)|\bL2\b|\bCore\.Formation\.")]
    private static partial Regex LawWords();
}
