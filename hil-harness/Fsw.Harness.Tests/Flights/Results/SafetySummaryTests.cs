using System.Globalization;
using Fsw.Core.Link;
using Fsw.Harness.Flights.Scoring;
using static Fsw.Harness.Tests.FlightCode.Safety.Watched;

namespace Fsw.Harness.Tests.Flights.Results;

[TestClass]
public sealed class SafetySummaryTests
{
    [TestMethod]
    public void EachCauseIsCountedAndTimedToTheEnd()
    {
        var log = new FailsafeLog();
        Status[] seconds = [Status.Fix, Status.JetDead, Status.JetDead | Status.PoseGap, Status.JetDead, Status.JetDead | Status.PoseGap, Status.JetDead | Status.PoseGap | Status.Avoiding];
        foreach (var (timeS, status) in seconds.Index())
            log.Add(timeS, status);

        CollectionAssert.AreEqual(new FailsafeRecord[] { new(Status.JetDead, 1, 1, 4), new(Status.PoseGap, 2, 2, 2) }, log.Records());
    }

    [TestMethod]
    public void TheSummaryAndTheTableAgreeWithTheCsvFile()
    {
        using var scratch = new ScratchFolder();
        var path = scratch.Write("s.toml", OnTable(Vehicle(new(2, 0), new(2.5, 1), "start_velocity_m_s = [0.25, 0]\nfault = [{ kind = 'dropout', t_s = 12, duration_s = 2 }]")));
        var vehicle = Tool.Call("run", path, "--json", "--out", scratch.PathOf("a")).Json["vehicles"][0];
        var table = Tool.Call("run", path, "--out", scratch.PathOf("b")).Output;
        string[][] rows = [.. File.ReadLines(scratch.PathOf("a/sat1.csv")).SkipLast(1).Select(line => line.Split(','))];
        double FlaggedS(string flag) => 0.1 * rows.Skip(1).Sum(row => int.Parse(row[Array.IndexOf(rows[0], $"status_{flag}")], CultureInfo.InvariantCulture));

        Assert.IsGreaterThan(1, FlaggedS("avoiding"));
        Assert.AreEqual(FlaggedS("avoiding"), (double)vehicle["avoiding_s"], 1e-6);
        Assert.AreEqual(FlaggedS("no_safe_command"), (double)vehicle["no_safe_command_s"], 1e-6);
        var lost = vehicle["failsafes"].AsArray().Single(failsafe => (string)failsafe["cause"] == "navigation_lost");
        Assert.AreEqual((1, 12.5), ((int)lost["count"], (double)lost["first_s"]));
        Assert.AreEqual(FlaggedS("navigation_lost"), (double)lost["total_s"], 1e-6);

        Assert.Contains($" {FlaggedS("avoiding"):F1} s │", table);
        Assert.Contains("Failsafes of sat1: pose_gap at 12.0 s, for 2.0 s; navigation_lost at 12.5 s", table);
    }
}
