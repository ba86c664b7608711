using System.Text.RegularExpressions;

namespace Fsw.Harness.Tests.Device.Emulator;

/// <summary>Judges the output of nanoFramework's test launcher, which gives no summary and exits with zero whatever happened.</summary>
internal sealed partial class LauncherReport
{
    /// <param name="desktopTests">Each as <c>Namespace.Class.Method</c>, once for each of its data rows.</param>
    public LauncherReport(IEnumerable<string> lines, IReadOnlyList<string> desktopTests)
    {
        List<string> missing = [.. desktopTests];
        int passed = 0;
        foreach (Match result in lines.Select(line => Result().Match(line)).Where(match => match.Success))
        {
            // Set-up and clean-up methods get lines too, and must not make up for a missing test.
            bool isTest = missing.Remove(result.Groups["name"].Value);
            if (result.Groups["outcome"].Value != "passed")
                Problems.Add(result.Value);
            else if (isTest)
                passed++;
        }

        if (missing.Count == desktopTests.Count)
            Problems.Add("No test ran.");
        else
            Problems.AddRange(missing.Select(name => $"Did not run: {name}"));
        Summary = $"nanoCLR passed {passed} of the desktop's {desktopTests.Count} tests.";
    }

    public List<string> Problems { get; } = [];

    public string Summary { get; }

    [GeneratedRegex(@"^Test (?<outcome>passed|failed|skipped),(?<name>[^,]+)\.\d+,.*")]
    private static partial Regex Result();
}
