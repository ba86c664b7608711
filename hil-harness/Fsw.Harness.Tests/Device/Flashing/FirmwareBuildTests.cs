using System.IO.Compression;
using System.Reflection;
using System.Runtime.Loader;
using System.Text;
using System.Xml.Linq;
using Fsw.Board.Setup;
using Fsw.Harness.Device.Flashing;
using Fsw.Harness.Device.Nano;
using Fsw.Harness.Tests.Model.ScenarioFiles;

namespace Fsw.Harness.Tests.Device.Flashing;

[TestClass]
public sealed class FirmwareBuildTests : IDisposable
{
    private static readonly string BoardFolder = Path.Combine(Repository.Root, "Fsw.Board");

    private readonly ScratchFolder _scratch = new();

    private BoardSettings Settings => BoardFile.Load(_scratch.Write("b.toml", BoardFileTests.S3Board)).Settings;

    [TestMethod]
    public void WithNoFeedTheErrorNamesEveryPackageAndTheWayOut()
    {
        var restore = new PackageRestore(_scratch.PathOf("")) { CacheFolder = _scratch.PathOf("cache") };

        var message = Samples.Refusal(() => new FirmwareBuild(restore, processorCommand: null).Run(Settings, [], default));

        foreach (var package in XDocument.Load(Path.Combine(BoardFolder, "packages.config")).Descendants("package"))
            Assert.Contains($"{package.Attribute("id").Value} {package.Attribute("version").Value}", message);
        Assert.Contains(MetadataProcessor.Package.Id, message);
        Assert.Contains("set FSW_PACKAGE_SOURCE", message);
    }

    [TestMethod]
    public void APackageIsRestoredFromAFolderWhateverItsPathHolds()
    {
        var core = FirmwareBuild.Libraries.Single(package => package.Id == "nanoFramework.CoreLibrary");
        var restore = new PackageRestore(Path.Combine(Repository.NanoCoreLibraryFolder, "..")) { CacheFolder = _scratch.PathOf("Ann's $(cache) é") };

        var folder = restore.Restore([core], "", default)[core];

        Assert.StartsWith(restore.CacheFolder, folder);
        Assert.IsTrue(File.Exists(Path.Combine(folder, "lib", "mscorlib.pe")));
        Assert.Contains("holds no .NET tool", Samples.Refusal(() => restore.RestoreTool(core, "", default)));
    }

    [TestMethod]
    public void AToolsCommandNamesTheEntryPointInItsPackage()
    {
        _scratch.Write("package/Sample.Tool.nuspec", """
            <package><metadata><id>Sample.Tool</id><version>1.2.3</version><authors>a</authors><description>d</description>
            <packageTypes><packageType name="DotnetTool" /></packageTypes></metadata></package>
            """);
        _scratch.Write("package/tools/net8.0/any/DotnetToolSettings.xml", """<DotNetCliTool Version="1"><Commands><Command Name="sample" EntryPoint="Sample.dll" Runner="dotnet" /></Commands></DotNetCliTool>""");
        _scratch.Write("package/tools/net8.0/any/Sample.dll", "the program");
        ZipFile.CreateFromDirectory(_scratch.PathOf("package"), _scratch.PathOf("Sample.Tool.1.2.3.nupkg"));

        var words = new PackageRestore(_scratch.PathOf("")) { CacheFolder = _scratch.PathOf("cache") }.RestoreTool(new("Sample.Tool", "1.2.3"), "", default);

        Assert.AreEqual(("exec --roll-forward Major", "the program"), (string.Join(' ', words[..^1]), File.ReadAllText(words[^1])));
    }

    [TestMethod]
    public void TheToolCarriesTheFirmwaresSourceButNobodysSettings()
    {
        const string Prefix = "firmware/source/";
        var sources = Directory.GetFiles(BoardFolder, "*.cs", SearchOption.AllDirectories).Select(path => Path.GetRelativePath(BoardFolder, path).Replace('\\', '/'))
            .Where(path => path.Split('/')[0] is not ("Builds" or "bin" or "obj") && path != "Device/Settings.cs");

        CollectionAssert.AreEquivalent(sources.Append("Settings.cs").ToArray(), ShippedFiles.Under(Prefix).Select(name => name[Prefix.Length..].Replace('\\', '/')).ToArray());
    }

    [TestMethod]
    public void TheSettingsAssemblyHoldsEverySettingButThePasswords()
    {
        var settings = Settings;
        (settings.WifiPassword, settings.Password) = ("hunter22", "hunter22");
        SettingsAssembly.WriteWithBlanks(settings, _scratch.PathOf("s.dll"), Path.Combine(Repository.NanoCoreLibraryFolder, "mscorlib.dll"));
        using var file = File.OpenRead(_scratch.PathOf("s.dll"));
        var stored = new AssemblyLoadContext(null, isCollectible: true).LoadFromStream(file).GetTypes().Single();
        var reader = File.ReadAllText(Path.Combine(BoardFolder, "Builds", "Image", "Settings.cs"));

        foreach (var field in new object[] { settings, settings.Pins }.SelectMany(owner => owner.GetType().GetFields(BindingFlags.Public | BindingFlags.Instance), (owner, field) => (field.Name, Value: field.GetValue(owner))))
        {
            if (field.Value is PinMap)
                continue;

            var value = stored.GetMethod(field.Name).Invoke(null, null);
            Assert.Contains($"StoredSettings.{field.Name}()", reader);
            if (field.Value is int[] pins)
                CollectionAssert.AreEqual(pins, (int[])value);
            else
                Assert.AreEqual(!field.Name.EndsWith("Password", StringComparison.Ordinal), value.Equals(field.Value is Enum ? (int)field.Value : field.Value), field.Name);
        }
    }

    [TestMethod]
    public void SealingGivesTheCrcsOfAPublishedAssembly()
    {
        var published = File.ReadAllBytes(Path.Combine(Repository.NanoCoreLibraryFolder, "mscorlib.pe"));
        byte[] copy = [.. published[..8], .. new byte[8], .. published[16..]];

        PeFile.Seal(copy);

        CollectionAssert.AreEqual(published, copy);
    }

    [TestMethod]
    [DataRow("short", "", "8 to 63")]
    [DataRow("long enough", "two\nlines", "control character")]
    public void APasswordThatCannotWorkIsRefused(string wifi, string broker, string cause) => Assert.Contains(cause, Samples.Refusal(() => new BoardPasswords(wifi, broker)));

    [TestMethod]
    public void TheImageNeverReplacesAnotherKindOfFile()
    {
        var path = _scratch.Write("b.toml", BoardFile.Example);

        Tool.Call("firmware", path, "--out", path).AssertRefused("is not an earlier image");
        Assert.AreEqual(BoardFile.Example, File.ReadAllText(path));
    }

    [TestMethod]
    public void TwoBoardsImagesDifferOnlyInTheirSettings()
    {
        var first = Build(BoardFileTests.S3Board, "--password-file", _scratch.Write("broker", "sésame"));
        var second = Build(BoardFile.Example);

        Assert.AreEqual(("mscorlib", "Fsw.Board"), (first[0].Name, first[^1].Name));
        CollectionAssert.AreEqual(new[] { SettingsAssembly.Name }, first.Zip(second).Where(pair => !pair.First.Pe.SequenceEqual(pair.Second.Pe)).Select(pair => pair.First.Name).ToArray());
        var stored = Encoding.UTF8.GetString(first.Single(assembly => assembly.Name == SettingsAssembly.Name).Pe);
        foreach (var text in "hunter22|sésame|läb \"5\"|127.0.0.1".Split('|'))
            Assert.Contains($"\0{text}\0", stored);
    }

    [TestMethod]
    [DataRow("", "Consensus Controller Plan Pursuit Tracking")]
    [DataRow("laws = [\"tracking\"]", "Tracking")]
    [DataRow("laws = []", "")]
    public void AnImageHoldsOnlyTheLawsOfItsBoardFile(string line, string laws) =>
        Assert.AreEqual(laws, string.Join(' ', Build($"{line}\n{BoardFile.Example}").Select(assembly => assembly.Name.Split('.')).Where(name => name is [_, _, "Formation", _]).Select(name => name[^1])));

    public void Dispose() => _scratch.Dispose();

    /// <summary>Walks the written file as the interpreter does.</summary>
    private List<ImageAssembly> Build(string board, params string[] options)
    {
        var path = _scratch.PathOf("image.bin");
        var build = Tool.Call(["firmware", _scratch.Write("b.toml", board), "--out", path, "--json", "--wifi-password-file", _scratch.Write("wifi", "hunter22\n"), .. options]);
        if (build.Error.Contains("NuGet could not restore"))
            Assert.Inconclusive(build.Error);
        Assert.AreEqual(0, build.Status, build.Error);
        Assert.DoesNotContain("hunter22", build.Output + build.Error);
        if (!OperatingSystem.IsWindows())
            Assert.AreEqual(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(path));

        var rest = File.ReadAllBytes(path);
        List<ImageAssembly> assemblies = [];
        foreach (var listed in build.Json["assemblies"].AsArray())
        {
            Assert.IsTrue(PeFile.HasMarker(rest));
            var length = PeFile.TableStarts(rest)[^1];
            byte[] pe = rest[..length], resealed = rest[..length];
            PeFile.Seal(resealed);
            CollectionAssert.AreEqual(resealed, pe);
            assemblies.Add(new((string)listed["name"], pe));
            rest = rest[((length + 3) & ~3)..];
        }

        Assert.IsEmpty(rest);
        return assemblies;
    }
}
