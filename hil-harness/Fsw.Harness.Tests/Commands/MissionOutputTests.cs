using System.Text.Json.Nodes;
using Fsw.Harness.Analysis.Reports;

namespace Fsw.Harness.Tests.Commands;

/// <summary>What the terminal and the report's tables say of missions.</summary>
[TestClass]
public sealed class MissionOutputTests : IDisposable
{
    /// <summary>The inspector is shoved out of the corridor once.</summary>
    public const string InspectAndDock = """
        duration_s = 200
        end_after_hold_s = 2
        world = { kind = "table", size_m = [3, 2] }
        [[vehicle]]
        name = "a"
        start_m = [-0.6, 0.1]
        point_at = "b"
        waypoint = [{ position_m = [-0.55, 0], dwell_s = 1 }]
        dock = { with = "b", port_deg = 180 }
        fault = [{ kind = "shove", t_s = 42, velocity_m_s = [-0.02, 0.06] }]
        [[vehicle]]
        name = "b"
        start_m = [0, 0]
        goal_m = [0, 0]
        spin_deg_s = 1
        """;

    private const string Hurried = """
        duration_s = 40
        world = { kind = "table" }
        vehicle = [{ name = "a", start_m = [0, 0], waypoint = [{ t_s = 0, position_m = [1, 1] }, { t_s = 2, position_m = [0.2, 0] }] }]
        """;

    private readonly ScratchFolder _scratch = new();

    private string Out => _scratch.PathOf("out");

    public void Dispose() => _scratch.Dispose();

    [TestMethod]
    public void EachRequirementAndRetreatIsShown()
    {
        var output = Run(InspectAndDock).Output;

        Assert.MatchesRegex(@"(?s)Reaches waypoint 1\W+met.*Keeps pointing\W+met.*Docks with b\W+met\W+at [\d.]+ s, [\d.]+ mm from the port.*Ends on its heading", output);
        Assert.MatchesRegex(@"Retreats of a: at 4\d\.\d s, as the chaser left the corridor\.", output);
        Assert.Contains("PASSED: no contact but capture, every requirement above was met, and", output);
        Assert.MatchesRegex(@"Docks with b\|✓ met\|[^|]+\|≤ 10 mm, 3°, 10 mm/s\|a", Rows());
    }

    [TestMethod]
    public void WhatWasNotDoneIsNotMet()
    {
        var flight = Run(InspectAndDock.Replace("duration_s = 200", "duration_s = 23"));

        Assert.AreEqual(1, flight.Status);
        Assert.MatchesRegex(@"Docks with b\W+NOT MET\W+no nearer than", flight.Output);
        Assert.Contains("Docks with b|✗ not met", Rows());
    }

    [TestMethod]
    public void AMissedTimedWaypointIsShownThoughTheFlightPasses()
    {
        var flight = Run(Hurried);

        Assert.Contains("warning: a missed waypoint 1", flight.Error);
        Assert.MatchesRegex(@"(?s)waypoint 1, from 0 s\W+missed\W+closest 1\.\d+ m.*waypoint 2, from 2 s\W+reached.*PASSED: .* 1 timed waypoint was missed", flight.Output);
        Assert.MatchesRegex(@"Passes waypoint 1, from 0 s\|⚠ missed\|closest 1\.\d+ m", Rows());
    }

    [TestMethod]
    public void APlainFlightHasNoTableOfRequirements()
    {
        var output = Run("""
            duration_s = 2
            world = { kind = "table" }
            vehicle = [{ start_m = [0, 0], goal_m = [0, 0] }]
            """).Output;

        Assert.DoesNotContain("Asked", output);
        Assert.Contains("PASSED: no contact, and every vehicle ended within 20.0 mm of its goal and 5° of its heading.", output);
    }

    [TestMethod]
    public void ASummaryOfReleaseOneGetsNoRowThatItDidNotJudge()
    {
        Run(Hurried);
        var path = Path.Combine(Out, "summary.json");
        var summary = JsonNode.Parse(File.ReadAllText(path)).AsObject();
        foreach (var key in (string[])["heading_tolerance_deg", "path_tolerance_m", "requirements", "waypoints", "max_pointing_error_rad", "docking"])
            Assert.IsTrue(summary.Remove(key) || summary["vehicles"][0].AsObject().Remove(key));
        File.WriteAllText(path, summary.ToJsonString());

        Assert.Contains("Ends at its goal|✓ met", Rows());
        Assert.DoesNotMatchRegex("heading|waypoint", Rows());
    }

    [TestMethod]
    public void CheckSaysTheMissionInWords()
    {
        var output = Tool.Call("check", _scratch.Write("flight.toml", InspectAndDock)).Output;

        Assert.Contains("waypoint 1: (-0.55, 0) m, in turn, and stays for 1 s", output);
        Assert.Contains("a faces b with its x axis", output);
        Assert.Contains("b spins anticlockwise at 1°/s.", output);
        Assert.MatchesRegex("(?s)a then docks with b, whose port is 180° from its x axis.*gaps of 180 mm and 45 mm.*18 mm at the port.*10 mm/s or less", output);
    }

    private Tool Run(string toml) => Tool.Call("run", _scratch.Write("flight.toml", toml), "--out", Out);

    private string Rows() => string.Join('\n', Report.Read([Out]).Tables[0].Rows.Select(row => string.Join('|', row.Select(cell => cell.Text))));
}
