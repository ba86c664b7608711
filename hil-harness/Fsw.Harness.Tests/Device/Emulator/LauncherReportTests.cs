namespace Fsw.Harness.Tests.Device.Emulator;

[TestClass]
public class LauncherReportTests
{
    [TestMethod]
    [DataRow("Ready.|Test passed,T.A.0,1|Test passed,T.B.0,1|Test passed,T.B.1,1", 3, "")]
    [DataRow("Test failed,T.A.0,1, not 2|Test passed,T.B.0,1|Test passed,T.B.1,1", 2, "Test failed,T.A.0,1, not 2")]
    [DataRow("Test skipped,T.A.0,why|Test passed,T.B.0,1|Test passed,T.B.1,1", 2, "Test skipped,T.A.0,why")]
    [DataRow("Test passed,T.Setup.0,1|Test passed,T.A.0,1|Test passed,T.B.0,1", 2, "Did not run: T.B")]
    [DataRow("Test failed,T.Setup.0,why|Test passed,T.A.0,1|Test passed,T.B.0,1|Test passed,T.B.1,1", 3, "Test failed,T.Setup.0,why")]
    [DataRow("Ready.", 0, "No test ran.")]
    public void OnlyAFullPassHasNoProblem(string lines, int passed, string problems)
    {
        var report = new LauncherReport(lines.Split('|'), ["T.A", "T.B", "T.B"]);

        Assert.AreEqual(problems, string.Join('|', report.Problems));
        Assert.AreEqual($"nanoCLR passed {passed} of the desktop's 3 tests.", report.Summary);
    }

    [TestMethod]
    public void NoTestsOnEitherSideIsAProblem() => Assert.ContainsSingle(new LauncherReport([], []).Problems);
}
