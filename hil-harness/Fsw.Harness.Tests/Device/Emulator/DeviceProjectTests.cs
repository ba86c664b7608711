using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Fsw.Harness.Tests.Device.Emulator;

/// <summary>The .NET SDK cannot build an .nfproj, so nothing else would notice one going stale.</summary>
[TestClass]
public class DeviceProjectTests
{
    private static readonly string[] NotSource = ["bin", "obj", "Builds"];
    private static readonly string[] Network = ["System.Net", "System.IO.Streams", "System.Threading", "nanoFramework.System.Text", "nanoFramework.Runtime.Events"];

    /// <summary>The assemblies behind each namespace, with those that they depend on, from the libraries' own packages.config files.</summary>
    private static readonly Dictionary<string, string[]> Needs = new()
    {
        ["nanoFramework.Hardware.Esp32"] = ["nanoFramework.Hardware.Esp32", "nanoFramework.Runtime.Events"],
        ["nanoFramework.Networking"] = ["System.Device.Wifi", .. Network],
        ["nanoFramework.Runtime.Native"] = ["nanoFramework.Runtime.Native"],
        ["System.Device.Gpio"] = ["System.Device.Gpio", "nanoFramework.Runtime.Events"],
        ["System.Device.Pwm"] = ["System.Device.Pwm"],
        ["System.Security.Cryptography"] = ["nanoFramework.System.Security.Cryptography", .. Network],
    };

    public static IEnumerable<string> Projects =>
        File.ReadLines(Path.Combine(Repository.Root, "FlightSw.sln")).SelectMany(line => line.Split('"')).Where(word => word.EndsWith(".nfproj", StringComparison.Ordinal));

    [TestMethod]
    [DynamicData(nameof(Projects))]
    public void ListsEverySourceFile(string project)
    {
        string folder = Folder(project);
        string[] notOwn = [.. NotSource, .. Projects.Select(Folder).Where(other => Path.GetDirectoryName(other) == folder).Select(Path.GetFileName)];
        string[] sources = [.. Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(folder, path).Replace('/', '\\')).Where(path => !notOwn.Contains(path.Split('\\')[0])).Order()];
        string[] listed = [.. Elements(project, "Compile").Where(item => item.Attribute("Link") is null).Select(item => (string)item.Attribute("Include")!)];
        bool wildcardsWork = !Elements(project, "IsTestProject").Any();
        bool Covers(string item, string source) => item == source
            || (wildcardsWork && item.Split('\\').Length == source.Split('\\').Length && item.Split('\\').Zip(source.Split('\\')).All(part => part.First is "*" or "*.cs" || part.First == part.Second));

        string[] changes =
        [
            .. sources.Where(source => !listed.Any(item => Covers(item, source))).Select(source => $"add     <Compile Include=\"{source}\" />"),
            .. listed.Where(item => !sources.Any(source => Covers(item, source))).Select(item => $"remove  <Compile Include=\"{item}\" />"),
        ];
        Assert.IsEmpty(changes, $"In {project}:\n{string.Join('\n', changes)}");
    }

    [TestMethod]
    [DynamicData(nameof(Projects))]
    public void ReferencesAgreeWithThePackageList(string project)
    {
        Dictionary<string, string> packages = Packages(project);
        HashSet<string> referenced = [];
        foreach (XElement hint in Elements(project, "HintPath"))
        {
            string[] path = hint.Value.Split('\\');
            (string id, string version) = packages.SingleOrDefault(package => $"{package.Key}.{package.Value}" == path[^3]);
            Assert.IsNotNull(id, $"packages.config does not list {path[^3]}.");
            Assert.AreEqual(Path.Combine(Repository.Root, "packages"), Path.GetFullPath(Path.Combine([Folder(project), .. path[..^3]])));

            // The launcher's assembly carries no version.
            string name = Path.GetFileNameWithoutExtension(path[^1]);
            Assert.StartsWith($"{name}, Version={(name == "nanoFramework.UnitTestLauncher" ? "0.0.0" : version)}.", (string?)hint.Parent!.Attribute("Include"));
            referenced.Add(id);
        }

        CollectionAssert.AreEquivalent(packages.Keys, referenced.ToArray(), "A listed package has no reference.");
    }

    [TestMethod]
    [DynamicData(nameof(Projects))]
    public void UsesTheVersionsAndLanguageOfTheSdkBuild(string project)
    {
        foreach ((string id, string version) in Packages(project))
        {
            if (Elements("Directory.Packages.props", $"{id.Replace("nanoFramework.", "Nano")}Version").SingleOrDefault() is { } central)
                Assert.AreEqual(central.Value, version, id);
        }

        foreach (string property in new[] { "LangVersion", "DefineConstants" })
            Assert.AreEqual(Elements("Fsw.Core/Builds/Nano/Nano.props", property).Single().Value, Elements(project, property).Single().Value);
    }

    [TestMethod]
    public void TheFirmwareReferencesAPackageForEveryNamespaceThatItUses()
    {
        const string Project = "Fsw.Board/Fsw.Board.nfproj";
        string[] referenced = [.. Elements(Project, "HintPath").Select(hint => Path.GetFileNameWithoutExtension(hint.Value.Split('\\')[^1]))];
        string[] used = [.. Directory.GetFiles(Folder(Project), "*.cs", SearchOption.AllDirectories).SelectMany(File.ReadLines)
            .Select(line => Regex.Match(line, @"\b(nanoFramework|System\.Device|System\.Security)(\.\w+)+").Value).Where(name => name != "").Distinct()];

        Assert.IsNotEmpty(used);
        foreach (string name in used)
        {
            string[] needed = Needs.SingleOrDefault(each => name.StartsWith(each.Key, StringComparison.Ordinal)).Value;
            Assert.IsNotNull(needed, $"Add {name} to {nameof(Needs)}.");
            Assert.IsEmpty(needed.Except(referenced), $"{name} needs {string.Join(", ", needed.Except(referenced))}.");
        }
    }

    private static string Locate(string file) => Path.GetFullPath(file.Replace('\\', '/'), Repository.Root);

    private static string Folder(string project) => Path.GetDirectoryName(Locate(project))!;

    private static IEnumerable<XElement> Elements(string file, string name) => XDocument.Load(Locate(file)).Descendants().Where(element => element.Name.LocalName == name);

    private static Dictionary<string, string> Packages(string project) =>
        Elements(Path.Combine(Folder(project), "packages.config"), "package").ToDictionary(package => (string)package.Attribute("id")!, package => (string)package.Attribute("version")!);
}
