using System.Xml.Linq;
using Fsw.Harness.Analysis.Reports;
using Fsw.Harness.Tests.Commands;
using Microsoft.Playwright;

namespace Fsw.Harness.Tests.Analysis.Reports;

/// <summary>Reports as a browser shows them. Each test ends by checking that there was no script error and no request.</summary>
[TestClass]
public sealed class ReportPageTests : IDisposable
{
    private const string Markup = "</script><b>&amp;";

    private const string Crash = $$"""
        name = "{{Markup}}"
        duration_s = 12
        safety = false
        world = { kind = "table" }
        obstacle = [{ position_m = [0, 0], radius_m = 0.4 }]
        vehicle = [{ name = "a", start_m = [-0.8, 0], start_velocity_m_s = [0.3, 0], goal_m = [2, 0], fault = [{ kind = "dropout", t_s = 5, duration_s = 2 }] }]
        """;

    private readonly ScratchFolder _scratch = new();
    private Chromium _browser;

    private string Out => _scratch.PathOf("out");

    [TestInitialize]
    public async Task Start() => _browser = await Chromium.StartAsync();

    [TestCleanup]
    public async Task CheckAndStop()
    {
        if (_browser is null)
            return;
        await _browser.DisposeAsync();
        Assert.AreEqual("", string.Join('\n', _browser.Errors));
        Assert.AreEqual("", string.Join('\n', _browser.Requests.Where(address => !address.StartsWith("file:", StringComparison.Ordinal) || !address.EndsWith("/report.html", StringComparison.Ordinal))));
    }

    public void Dispose() => _scratch.Dispose();

    [TestMethod]
    public async Task AFailedFlightOpensWithItsVerdictPlaysBackAndZooms()
    {
        Tool.Call("run", _scratch.Write("crash.toml", Crash), "--out", Out);
        var page = await Open("failed", "paths clearance error speed control heading sliding bound gas valves events");

        Assert.AreEqual((Markup, Markup), (await page.TitleAsync(), await page.InnerTextAsync("h1")));
        Assert.MatchesRegex("(?s)^FAILED.*into the keep-out zone of obstacle 1.*Failsafes acted: navigation lost \\(a\\)\\.", await page.InnerTextAsync(".verdict"));
        Assert.MatchesRegex(@"Clear of keep-out zones\s+✗ not met\s+−\d", await page.InnerTextAsync("table"));
        Assert.MatchesRegex("(?s)mode braking.*navigation lost.*injected dropout", await page.TextContentAsync("#events"));
        var zone = await page.Locator("#paths .js-fill").First.BoundingBoxAsync();
        Assert.AreEqual(zone.Width, zone.Height, 1);

        await Seek(page, "0");
        var (label, cursor) = (await Left(page, "#paths .annotation:has-text('a') >> nth=-1"), await Left(page, "#error .cursor"));
        await Seek(page, "3");
        Assert.IsGreaterThan(label + 30, await Left(page, "#paths .annotation:has-text('a') >> nth=-1"));
        var axis = await page.Locator("#error .nsewdrag").BoundingBoxAsync();
        Assert.AreEqual(cursor + axis.Width / 4, await Left(page, "#error .cursor"), 1.5);
        Assert.AreEqual(await Left(page, "#error .cursor"), await Left(page, "#valves .cursor"));

        await page.ClickAsync("#play");
        await page.WaitForFunctionAsync("() => document.getElementById('time').value > 3.1");
        await page.ClickAsync("#play");
        await page.Locator("#error .nsewdrag").DragToAsync(
            page.Locator("#error .nsewdrag"), new() { SourcePosition = new() { X = 10, Y = 100 }, TargetPosition = new() { X = axis.Width / 2, Y = 100 }, Steps = 4, Force = true });
        await page.WaitForFunctionAsync("() => Math.abs(document.querySelector('#valves .plot').layout.xaxis.range[1] - 6) < 0.1");
    }

    [TestMethod]
    public async Task AnOverlayKeepsNamesAsTextAndSavesFiguresWithALegend()
    {
        var (hop, name) = (_scratch.Write("hop.toml", Tool.Hop), OperatingSystem.IsWindows() ? "R&D 1" : "<b>R&D 1");
        var folder = _scratch.PathOf(OperatingSystem.IsWindows() ? name : name.Replace(' ', '\e'));
        Tool.Call("run", hop, "--out", folder);
        Tool.Call("run", hop, "--law", "first-order-smc", "--out", _scratch.PathOf("first"));
        Tool.Call("report", folder, _scratch.PathOf("first"), "--out", Out);
        var page = await Open("overlay", "paths clearance error speed control heading sliding bound gas valves events");

        Assert.AreEqual(0, await page.Locator("b").CountAsync());
        Assert.Contains($"{name}: a jet 1", await page.TextContentAsync("#valves"));
        CollectionAssert.IsSubsetOf(new[] { $"{name}: a", "first: b", "error (m)", "time (s)" }, await SavedTexts(page, "error"));
        await page.ClickAsync("#actors button >> nth=0");
        await Ready(page);
        Assert.AreEqual(3, await page.Locator("#error .trace").CountAsync());
    }

    [TestMethod]
    public async Task AnOrbitTurnsInThreeDimensionsAndSavesAsVectors()
    {
        Tool.Call("run", "--out", Out, _scratch.Write("orbit.toml", """
            duration_s = 60
            world = { kind = "orbit" }
            obstacle = [{ position_m = [5, 20, 0], velocity_m_s = [0.1, 0, 0], radius_m = 5 }]
            vehicle = [{ name = "a", start_m = [-20, 0, 10], goal_m = [0, 0, 0] }]
            """));
        var page = await Open("orbit", "paths clearance error speed control sliding bound gas events");

        CollectionAssert.IsSubsetOf("x, radial (m)|y, along-track (m)|z, normal (m)".Split('|'), await SavedTexts(page, "paths"));
        await page.GetByText("x–y").ClickAsync();
        await Ready(page);
        Assert.DoesNotContain("z, normal", await page.TextContentAsync("#paths"));
    }

    [TestMethod]
    public async Task AReplayShowsItsPosesAndGaps()
    {
        var poses = Enumerable.Range(0, 300).Where(i => i is < 150 or > 200).Select(i => $"{i * 0.02:F2},{i * 1e-4:F4},0.5,0");
        Tool.Call("replay", _scratch.Write("take.csv", $"t_s,x_m,y_m,heading_rad\n{string.Join('\n', poses)}\n"), "--out", Out);
        var page = await Open("replay", "paths error speed control heading poses sliding bound gas valves events");

        Assert.StartsWith("REPLAYED", await page.InnerTextAsync(".verdict"));
        Assert.Contains("no measured pose", await page.TextContentAsync("#events"));
        Assert.IsGreaterThanOrEqualTo(await Left(page, "#events div.plot"), await Left(page, "#events .ytick text:has-text('no measured pose')"));
        Assert.MatchesRegex(@"2\.98 s\s+4\.02 s", await page.InnerTextAsync(".table:has-text('Gaps')"));

        var finger = await page.Context.NewCDPSessionAsync(page);
        var plot = await page.Locator("#paths .nsewdrag").BoundingBoxAsync();
        foreach (var (type, upPx) in new[] { ("touchStart", 0), ("touchMove", 40), ("touchMove", 80), ("touchMove", 120) })
            await finger.SendAsync("Input.dispatchTouchEvent", new() { ["type"] = type, ["touchPoints"] = new[] { new { x = plot.X + plot.Width / 2, y = plot.Y + 20 - upPx } } });
        await page.WaitForFunctionAsync("() => scrollY > 0");
    }

    [TestMethod]
    public async Task ACampaignShowsDistributionsAndWorstCases()
    {
        var summary = Tool.Call("campaign", "table", "--runs", "8", "--no-safety", "--out", Out, "--json").Json;
        var page = await Open("campaign", "paths min_clearance_m min_edge_clearance_m arrival_s final_error_m delta_v_m_s "
            + "against_braking against_max_start_speed_m_s against_min_thrust_error against_max_mass_error against_tilt_rad against_latency_s");

        Assert.Contains($"{summary["rates"]["contact"]["count"]} of 8 made contact", await page.InnerTextAsync("table"));
        Assert.Contains($"fsw run {summary["outcomes"]["min_clearance_m"]["worst"][0]["file"]}", await page.InnerTextAsync(".table:has-text('Worst cases')"));
        Assert.Contains("least clearance (m)", await SavedTexts(page, "min_clearance_m"));
        Assert.IsGreaterThanOrEqualTo(await Left(page, "#min_edge_clearance_m .nsewdrag"), await Left(page, "#min_edge_clearance_m .shape-label-text"));
        Assert.EndsWith("80 100", string.Join(' ', await page.Locator("#min_clearance_m .ytick text").AllTextContentsAsync()));
        Assert.AreEqual(8 * 3, await page.Locator("#paths .trace").First.Locator(".js-line").CountAsync());
    }

    [TestMethod]
    public async Task AFitShowsThrustsWithTheirUncertaintyAndItsPredictions()
    {
        Tool.Call("run", "identify", "--out", _scratch.PathOf("flight"));
        var summary = Tool.Call("identify", _scratch.PathOf("flight"), "--to", "40", "--out", Out, "--json").Json;
        var page = await Open("identify", "thrust torque motion prediction-error");

        Assert.AreEqual(8, await page.Locator("#thrust .yerror").CountAsync());
        Assert.Contains($"{(double)summary["thrust_n"][0]:G4} N ± ", await page.InnerTextAsync(".table:has-text('Fitted thrust')"));
        var five = Report.Read([.. Enumerable.Repeat(Out, Report.MaxFolders)]).Actors.GroupBy(actor => actor.Colour);
        Assert.AreEqual(Report.MaxFolders, five.Count(alike => alike.ToArray() is [var only] && only.Name.EndsWith("fitted", StringComparison.Ordinal)));
    }

    private static async Task Ready(IPage page) => await page.WaitForSelectorAsync("body[data-state=ready]", new() { Timeout = 90_000 });

    [TestMethod]
    public async Task AMissionShowsItsFiguresAndACorridorThatTurnsWithItsTarget()
    {
        const string CorridorRad = """
            () => {
                const { x, y } = document.querySelector("#paths .js-plotly-plot").data.find(trace => trace.meta === "corridor");
                return Math.atan2(y[0] + y[3] - y[1] - y[2], x[0] + x[3] - x[1] - x[2]);
            }
            """;
        Tool.Call("run", _scratch.Write("dock.toml", MissionOutputTests.InspectAndDock), "--out", Out);
        var page = await Open("mission", "paths closing corridor pointing clearance error speed control heading sliding bound gas valves events");

        Assert.MatchesRegex("(?s)a waypoint reached.*a retreat.*a capture", await page.TextContentAsync("#events"));
        Assert.Contains("capture limit", await page.TextContentAsync("#closing"));
        await Seek(page, "40");
        Assert.AreEqual(40, double.RadiansToDegrees(await page.EvaluateAsync<double>(CorridorRad)), 1);
    }

    private static async Task<float> Left(IPage page, string selector) => (await page.Locator(selector).BoundingBoxAsync()).X;

    private static async Task Seek(IPage page, string time)
    {
        await page.FillAsync("#time", time);
        await Ready(page);
    }

    private static async Task<string[]> SavedTexts(IPage page, string figure)
    {
        var download = await page.RunAndWaitForDownloadAsync(() => page.ClickAsync($"#{figure} .save"));
        var svg = XElement.Load(await download.PathAsync());
        Assert.AreEqual(($"{figure}.svg", "svg"), (download.SuggestedFilename, svg.Name.LocalName));
        Assert.IsEmpty(svg.Descendants(svg.Name.Namespace + "image"));
        return [.. svg.Descendants(svg.Name.Namespace + "text").Select(text => text.Value)];
    }

    private async Task<IPage> Open(string name, string figures)
    {
        var page = await _browser.OpenAsync(new Uri(Path.Combine(Out, "report.html")).AbsoluteUri, Chromium.Tablet);
        await Ready(page);
        await Chromium.ScreenshotAsync(page, $"test-report-{name}");
        Assert.AreEqual(figures, await page.EvaluateAsync<string>("() => [...document.querySelectorAll('figure:has(.trace path)')].map(figure => figure.id).join(' ')"));
        Assert.IsTrue(await page.EvaluateAsync<bool>("() => document.documentElement.scrollWidth <= innerWidth"), "The page is wider than a tablet.");
        return page;
    }
}
