using System.Globalization;
using Fsw.Harness.Live.Network;
using Fsw.Harness.Tests.Device.Nano;
using Fsw.Harness.Tests.Live;

namespace Fsw.Harness.Tests.Commands;

[TestClass]
public sealed class RecordingReplayTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    private string Out => _folder.PathOf("out");

    [TestMethod]
    public void ADriftIsEstimatedAndOpposedThroughBurstyStamps()
    {
        // A quarter of the poses come in a clump, and are stamped as they come.
        var call = Replay(Drift(8, stampOf: i => i % 4 == 3 ? (i + 1) / 120.0 - 4e-4 : i / 120.0));

        Assert.AreEqual(0, call.Status, call.Error);
        Assert.IsEmpty(call.Json["vehicles"][0]["failsafes"].AsArray());
        Assert.IsLessThan(0.002, Column("vx_m_s").Skip(12).Max(speed => Math.Abs(speed.Value - 0.05)));
        Assert.IsLessThan(-0.02, Column("command_x_m_s2")[^1].Value);
        Assert.IsGreaterThan(0.05, Column("valve2_s")[^1].Value);
        Assert.AreEqual(0, Tool.Call("replay", Out).Status);
    }

    [TestMethod]
    public void ADropoutIsOneGapAndOneLossOfNavigation()
    {
        var json = Replay(Drift(8, isLost: timeS => timeS is > 3 and < 4.2)).Json;

        var gap = json["recording"]["gaps"].AsArray().Single();
        Assert.AreEqual(1.2, (double)gap["to_s"] - (double)gap["from_s"], 0.02);
        var lost = json["vehicles"][0]["failsafes"].AsArray().Single(failsafe => (string)failsafe["cause"] == "navigation_lost");
        Assert.AreEqual((1, 3.6), ((int)lost["count"], Math.Round((double)lost["first_s"], 1)));
        Assert.AreEqual(11, Column("pose_x_m").Count(x => x is null));
    }

    [TestMethod]
    public void TheScenariosVehicleSteersForItsOwnGoal()
    {
        var scenario = _folder.Write("two.toml", """
            world = { kind = "table" }
            vehicle = [{ name = "a", start_m = [-2, 0], goal_m = [-2, 2] }, { name = "b", model = "spot", start_m = [1, 0], goal_m = [1, -2] }]
            rate_hz = 5
            """);
        Assert.AreEqual(0, Replay(Drift(4), "--scenario", scenario, "--vehicle", "b").Status);
        Assert.IsLessThan(-0.005, Column("command_y_m_s2", "b")[^1].Value);
        Tool.Call("replay", Drift(4), "--scenario", scenario, "--vehicle", "c").AssertRefused("no vehicle 'c'");
    }

    [TestMethod]
    public void ASimulatedOrbitReplaysFromItsOwnTable()
    {
        var scenario = _folder.Write("orbit.toml", """
            duration_s = 60
            world = { kind = "orbit", semi_major_axis_m = 7e6 }
            vehicle = [{ start_m = [-20, 20, 10], goal_m = [0, 0, 0] }]
            """);
        Tool.Call("run", scenario, "--out", Out);
        var (flown, table) = (Column("vz_m_s"), _folder.Write("flown.csv", File.ReadAllText(Path.Combine(Out, "sat1.csv"))));

        Assert.AreEqual(0, Replay(table, "--scenario", scenario).Status);
        Assert.AreEqual(flown[^10].Value, Column("vz_m_s")[^10].Value, 1e-3);
    }

    [TestMethod]
    public void OnNanoClrItGivesTheSameResults()
    {
        Interpreter.ToolsOrSkip();
        var call = Replay(Drift(3), "--on", "nanoclr");
        Assert.AreEqual(0, call.Status, call.Output);
        Assert.Contains("bit for bit", call.Error);
    }

    [TestMethod]
    [DoNotParallelize]
    public void ABoardIsFedInRealTime()
    {
        using var broker = new EmbeddedBroker();
        using var board = new Session("board", "--broker", $"{broker.Address}", "--name", "sat1");
        var call = Replay(Drift(4), "--broker", $"{broker.Address}");

        Assert.AreEqual(0, call.Status, call.Output);
        Assert.AreEqual(0.05, Column("vx_m_s")[^1].Value, 0.005);
        Assert.IsLessThan(-0.02, Column("command_x_m_s2")[^1].Value);
        Assert.AreEqual(0, Tool.Call("replay", Out).Status);
    }

    [TestMethod]
    public void ARecordingTooShortToArmSaysSo() => Assert.Contains("too short to get a fix", Replay(Drift(0.05)).Error);

    [TestMethod]
    public void LiveValvesNeedABoard() => Replay(Drift(2), "--live-valves").AssertRefused("needs --broker");

    [TestMethod]
    public void AFaultLateInTheFileCreatesNothing()
    {
        File.AppendAllText(Drift(4), "9,x,0,0\n10,0,0,0\n");
        Replay(_folder.PathOf("drift.csv")).AssertRefused("drift.csv");
        Assert.IsFalse(Directory.Exists(Out));
    }

    [TestMethod]
    public void AFlightLogTakesNoScenario()
    {
        Replay(Drift(1));
        Tool.Call("replay", Out, "--scenario", "table").AssertRefused("holds its own scenario");
    }

    public void Dispose() => _folder.Dispose();

    private Tool Replay(string file, params string[] options) => Tool.Call(["replay", file, "--out", Out, "--force", "--json", .. options]);

    /// <summary>Along x at 0.05 m/s, from (1, 0), at 120 Hz.</summary>
    private string Drift(double durationS, Func<int, double> stampOf = null, Func<double, bool> isLost = null) => _folder.Write("drift.csv", string.Concat(
        Enumerable.Range(0, (int)(durationS * 120) + 1)
            .Select(i => FormattableString.Invariant($"{stampOf?.Invoke(i) ?? i / 120.0:F6},{(isLost?.Invoke(i / 120.0) == true ? ",," : FormattableString.Invariant($"{1 + 0.05 * i / 120:F6},0,0"))}\n"))
            .Prepend("t_s,x_m,y_m,heading_rad\n")));

    private double?[] Column(string name, string vehicle = "sat1")
    {
        string[][] rows = [.. File.ReadLines(Path.Combine(Out, $"{vehicle}.csv")).Select(line => line.Split(','))];
        var index = Array.IndexOf(rows[0], name);
        return [.. rows.Skip(1).Select(row => row[index] == "" ? default(double?) : double.Parse(row[index], CultureInfo.InvariantCulture))];
    }
}
