using System.Diagnostics;
using Fsw.Harness.Device.Nano;
using Fsw.Harness.Tests.Device.Nano;
using Mono.Cecil;

namespace Fsw.Harness.Tests.Device.Emulator;

[TestClass]
public class EmulatorTests
{
    [TestMethod]
    [TestCategory("Emulator")]
    public void TheFlightCodeTestsPassOnNanoClr()
    {
        NanoTools tools = Interpreter.ToolsOrSkip();
        BuildForDevice();
        string mscorlib = Path.Combine(Repository.NanoCoreLibraryFolder, "mscorlib");
        string core = Built("Fsw.Core"), tests = Built("NFUnitTest"), framework = Built("nanoFramework.TestFramework");
        tools.Compile($"{core}.dll", $"{core}.pe", [$"{mscorlib}.dll"]);
        string[] parts = [.. Repository.DeviceParts.Select(Built)];
        foreach (string part in parts)
            tools.Compile($"{part}.dll", $"{part}.pe", [$"{mscorlib}.dll", $"{core}.dll"]);
        tools.Compile($"{tests}.dll", $"{tests}.pe", [$"{mscorlib}.dll", $"{core}.dll", $"{framework}.dll", .. parts.Select(part => $"{part}.dll")]);

        List<string> lines = [];
        string[] assemblies = [mscorlib, framework, Built("nanoFramework.UnitTestLauncher"), core, .. parts, tests];
        tools.Run(assemblies.Select(name => $"{name}.pe"), "Done.", lines.Add);

        var report = new LauncherReport(lines, DesktopTests());
        Console.WriteLine(report.Summary);
        if (report.Problems.Count > 0)
            Assert.Fail(string.Join('\n', report.Problems.Prepend(report.Summary)));
    }

    private static string Built(string name) => Repository.Output("Fsw.Tests.Nano", name);

    private static void BuildForDevice()
    {
        // Fsw.Core is built already, and other tests are reading it.
        string project = Path.Combine(Repository.Root, "Fsw.Tests", "Builds", "Nano", "Fsw.Tests.Nano.csproj");
        string[] arguments = ["build", project, "--configuration", Repository.Configuration, "--no-dependencies", "--disable-build-servers", "--verbosity", "quiet"];
        using Process build = Process.Start(new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true })!;
        string output = build.StandardOutput.ReadToEnd();
        build.WaitForExit();
        if (build.ExitCode != 0)
            Assert.Fail($"Fsw.Tests did not build for nanoFramework.\n{output}");
    }

    private static string[] DesktopTests()
    {
        using var desktop = ModuleDefinition.ReadModule(Repository.Output("Fsw.Tests", "Fsw.Tests.dll"));
        return
        [
            .. from type in desktop.GetTypes()
               from method in type.Methods
               where Count(method, nameof(TestMethodAttribute)) > 0
               from row in Enumerable.Range(0, Math.Max(1, Count(method, nameof(DataRowAttribute))))
               select $"{type.FullName}.{method.Name}",
        ];
    }

    private static int Count(MethodDefinition method, string attribute) => method.CustomAttributes.Count(each => each.AttributeType.Name == attribute);
}
