namespace Fsw.Harness.Tests.Flights.Controllers;

/// <summary>Controllers that are real programs.</summary>
[TestClass]
public sealed class ProgramTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [TestMethod]
    [DataRow("python3", "mine.py")]
    [DataRow("octave-cli", "mine.m")]
    public void AnExamplePassesTheTable(string interpreter, string file)
    {
        var run = Tool.Call("run", "table", "--controller", Example(interpreter, file), "--controller-timeout-s", "60", "--out", scratch.PathOf("out"));

        Assert.AreEqual((0, ""), (run.Status, run.Error), run.Output);
    }

    [TestMethod]
    public void ACampaignDoesNotDependOnItsJobs()
    {
        var controller = Example("python3", "mine.py");
        string Rows(string jobs)
        {
            Tool.Call("campaign", "table", "--runs", "2", "--jobs", jobs, "--controller", controller, "--controller-timeout-s", "60", "--out", scratch.PathOf(jobs));
            return File.ReadAllText(scratch.PathOf($"{jobs}/runs.csv"));
        }

        var rows = Rows("1");
        Assert.AreEqual(rows, Rows("2"));
        Assert.DoesNotContain("controller", rows);
    }

    [TestMethod]
    [OSCondition(OperatingSystems.Linux)]
    public void ACrashGivesTheEndOfStandardErrorAndLeavesNoProcess()
    {
        var script = scratch.Write("crash.py", """
            import subprocess, sys
            child = subprocess.Popen(["sleep", "60"])
            open(sys.argv[1], "w").write(str(child.pid))
            input(), input()
            print('{"vehicles": []}', flush=True)
            input()
            sys.stderr.write("chatter\n" * 100000 + "\x1b[31m")
            1 / 0
            """);
        var run = Tool.Call("run", scratch.Write("hop.toml", Tool.Hop), "--controller", $"{Command("python3", script)} \"{scratch.PathOf("pid")}\"", "--json", "--out", scratch.PathOf("out"));

        var failure = (string)run.Json["failures"][0];
        Assert.AreEqual(1, run.Status);
        Assert.StartsWith("The controller failed at step 2 (t = 0.1 s). It ended with exit status 1.", failure);
        Assert.EndsWith("ZeroDivisionError: division by zero", failure);
        Assert.IsTrue(SpinWait.SpinUntil(() => HasEnded(File.ReadAllText(scratch.PathOf("pid"))), 10_000));
    }

    private static bool HasEnded(string id)
    {
        try
        {
            return File.ReadAllText($"/proc/{id}/stat").Contains(") Z ");
        }
        catch (IOException)
        {
            return true;
        }
    }

    private static string Command(string interpreter, string file)
    {
        if (!Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator).Any(folder => File.Exists(Path.Combine(folder, interpreter))))
            Assert.Inconclusive($"{interpreter} is not installed.");
        return $"{interpreter} \"{file}\"";
    }

    private string Example(string interpreter, string file)
    {
        Assert.AreEqual(0, Tool.Call("init", "controller", scratch.PathOf(file)).Status);
        return Command(interpreter, scratch.PathOf(file));
    }
}
