using System.Text.RegularExpressions;
using Fsw.Harness.Commands;
using Fsw.Harness.Live.Network;
using Fsw.Harness.Live.Station;

namespace Fsw.Harness.Tests.Commands;

[TestClass]
public partial class StatusScreenTests
{
    private static readonly VehicleStatus Flying = new()
    {
        Name = "sat1",
        Mode = "flying",
        Note = "a\e[2J long note, which does not fit on the line",
        IsHeard = true,
        LinkAgeS = 0.1,
        LongestCycleS = 0.0123,
        AbortUnconfirmed = false,
        ValvesClosed = false,
        PositionM = null,
        HeadingRad = null,
        TrailM = [],
        GoalM = default,
        GoalHeadingRad = 0,
        ErrorM = 0.0042,
        ClearanceM = 1.5,
        CommandMPerS2 = default,
        JetDuties = [],
    };

    [TestMethod]
    public void TheTableFitsTheWindowAndLeavesTheCursorAfterWhatIsTyped()
    {
        var drawn = Draw([.. Enumerable.Repeat(Flying, 32)], ageS: -1000);
        var lines = Controls().Replace(drawn, "").Split("\r\n");

        Assert.HasCount(10, lines);
        Assert.AreEqual("12 of 150 s. 26 more vehicles do not fit.", lines[1]);
        Assert.AreEqual("sat1    flying      0.1 s   4.2 mm    1.50 m  12.3 ms  a [2J long note, which …", lines[3]);
        Assert.EndsWith("\e[9A\r> hol", drawn);
    }

    [TestMethod]
    public void AStalledStationAndAnUnconfirmedAbortAreSaid()
    {
        Assert.Contains("STALE", Draw([Flying], ageS: 2));
        Assert.Contains("no fix         -", Draw([Flying with { IsPlaceOld = true }], ageS: -1000));
        Assert.Contains("ABORT NOT CONFIRMED by sat2.", Draw([Flying, Flying with { Name = "sat2", AbortUnconfirmed = true }], ageS: -1000));
    }

    private static string Draw(VehicleStatus[] vehicles, int ageS)
    {
        using var screen = new StringWriter();
        new StatusScreen(screen, () => (80, 10)).Draw("hol", new(WallClock.NowUs - ageS * 1_000_000L, 12, 150, Ended: false, [.. vehicles], [], []), "Console");
        return screen.ToString();
    }

    [GeneratedRegex(@"\e\[[\d;]*[A-Za-z]")]
    private static partial Regex Controls();
}
