using Fsw.Harness.Analysis.Reports;
using Fsw.Harness.Laws;
using Microsoft.Playwright;

namespace Fsw.Harness.Tests.Live.WebConsole;

/// <summary>Live flights, flown from the page in Chromium. They mostly sleep, so all run at once, and after the tests that load the processor.</summary>
[TestClass]
[DoNotParallelize]
public class ConsolePageTests
{
    private const string Hostile = "</script><b>Two & one</b>";

    // A headless page never loses the focus, so these are the events that a window gets.
    private const string ClickThatGivesFocus = """
        () => {
            dispatchEvent(new FocusEvent("focus"));
            for (const type of ["pointerdown", "click"])
                document.querySelector("#map").dispatchEvent(new PointerEvent(type, { clientX: 200, clientY: 200 }));
        }
        """;

    private static readonly Lazy<Task<Chromium>> Browser = new(Chromium.StartAsync);

    private static readonly Lazy<Dictionary<string, Task>> Flights = new(() => new Func<Chromium, Task>[]
    {
        AClickedGoalMovesTheVehicleAndAbortClosesTheValves, WhatIsLostLooksStaleAndAnAbortSaysSo, InOrbitAClickKeepsTheThirdAxis, EightVehiclesFitAndAGoalEndsAPath,
        AFormationShowsItsTargetAndALostFix, ADockingIsFollowedAndGuardedFromGoals,
    }.ToDictionary(flight => flight.Method.Name, flight => Task.Run(async () => await flight(await Browser.Value))));

    [ClassCleanup]
    public static async Task CloseBrowser()
    {
        if (Browser is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
            await (await Browser.Value).DisposeAsync();
    }

    [TestMethod]
    [DataRow(nameof(AClickedGoalMovesTheVehicleAndAbortClosesTheValves))]
    [DataRow(nameof(WhatIsLostLooksStaleAndAnAbortSaysSo))]
    [DataRow(nameof(InOrbitAClickKeepsTheThirdAxis))]
    [DataRow(nameof(ADockingIsFollowedAndGuardedFromGoals))]
    [DataRow(nameof(EightVehiclesFitAndAGoalEndsAPath))]
    [DataRow(nameof(AFormationShowsItsTargetAndALostFix))]
    public async Task Flight(string name)
    {
        await Flights.Value[name];

        // Chromium itself logs each request that fails, which some must.
        var browser = await Browser.Value;
        Assert.AreEqual("", string.Join('\n', browser.Errors.Where(error => !error.Contains("net::ERR_", StringComparison.Ordinal))));
        Assert.DoesNotContain(address => !address.StartsWith("http://127.0.0.1:", StringComparison.Ordinal), browser.Requests);
    }

    private static async Task AClickedGoalMovesTheVehicleAndAbortClosesTheValves(Chromium browser)
    {
        await using var hil = new Operator("hil", $$"""
            name = "{{Hostile}}"
            duration_s = 300
            world = { kind = "table", size_m = [3, 3], tilt_rad = [3e-4, 0] }
            vehicle = [{ name = "a", start_m = [-1, -1], goal_m = [-1, -1] }, { name = "b", start_m = [1, -1], goal_m = [1, 1], heading_deg = 90 }]
            obstacle = [{ position_m = [0, 0.3], radius_m = 0.4 }]
            """, "--delay-ms", "50", "--loss-percent", "10");
        await hil.OpenAsync(browser);
        await hil.SeeAsync("tbody", "a.*flying.*b.*flying");
        Assert.AreEqual((Hostile, 0), (await hil.Page.TextContentAsync("h1"), await hil.Page.Locator("b").CountAsync()));

        await hil.DoAsync(() => hil.ClickTableAsync(-0.7, -0.8, 3), "#answer", "Choose a vehicle first");
        await hil.DoAsync(() => hil.ClickTableAsync(-1, -1, 3), "#one legend", "^a alone");
        await hil.DoAsync(() => hil.Page.EvaluateAsync(ClickThatGivesFocus), "#answer", "That click gave the page the focus");
        await hil.DoAsync(() => hil.ClickTableAsync(-1.6, 0, 3), "#answer", "Refused. a: .* is off the table");
        await hil.DoAsync(() => hil.ClickTableAsync(0.45, 0.3, 3), "#answer", "Refused. a: .* keep-out zone of obstacle 1");
        await hil.LookAsync("refused");
        await hil.DoAsync(() => hil.ClickTableAsync(-0.75, -0.85, 3), "#answer", "a: its goal is now");
        await hil.Page.WaitForSelectorAsync(".jet");
        await hil.SeeAsync("tbody tr:first-child td:nth-child(4)", @"^0\.\d+ m$");
        await hil.SeeAsync("tbody tr:first-child td:nth-child(4)", " mm$");
        await hil.LookAsync("flying");
        await hil.CountAsync(".goal", 2);
        await hil.CountAsync(".goal ~ .vehicle", 0);
        Assert.IsTrue(
            await hil.Page.EvaluateAsync<bool>("() => document.querySelector('.goal').getBBox().width < document.querySelector('.vehicle circle').getBBox().width"),
            "The goal's mark is larger than the vehicle.");
        await hil.SeeAsync("#notices", @"\d\.\d sa: its goal is now");
        await hil.CountAsync("#strips path[d*=L]", 4);

        await hil.Page.ClickAsync("#abort");
        await hil.SeeAsync("#banner", "Aborted, with valves closed: a, b");
        await hil.CountAsync(".jet", 0);
        await hil.LookAsync("aborted");
        await Task.Delay(1000);
        hil.Terminal.Type("quit");
        await hil.SeeAsync("#banner", "The flight has ended, with every valve closed");
        await hil.CountAsync("button:enabled:visible", 0);

        await Session.OnOwnThread(hil.Terminal.Result);
        var rows = hil.Rows("a");
        var abortS = rows.First(row => row["mode"] == (int)Fsw.Core.Mode.Aborted)["t_s"];
        Assert.AreEqual((-1, -1), (rows[0]["goal_x_m"], rows[0]["goal_y_m"]));
        Assert.IsLessThan(0.02, double.Hypot(rows[^1]["goal_x_m"] + 0.75, rows[^1]["goal_y_m"] + 0.85));
        Assert.IsLessThan(0.12, rows.Min(row => double.Hypot(row["x_m"] + 0.75, row["y_m"] + 0.85)));
        Assert.AreEqual(0, rows.Concat(hil.Rows("b")).Where(row => row["t_s"] > abortS + 0.7).Max(row => double.Hypot(row["ax_m_s2"], row["ay_m_s2"])));
    }

    private static async Task WhatIsLostLooksStaleAndAnAbortSaysSo(Chromium browser)
    {
        const string Toml = """
            name = "One in the lab"
            duration_s = 300
            world = { kind = "table" }
            vehicle = [{ name = "a", start_m = [-2, 1], goal_m = [2, 1] }]
            """;
        using var lab = new Lab(ScenarioFile.Parse(Toml));
        await using var fly = new Operator("fly", Toml, "--broker", $"{lab.Broker}", "--units", "mm", "--up", "y", "--no-frame-check");
        await fly.OpenAsync(browser);
        await fly.SeeAsync("tbody", "disarmed.*ready to arm");
        await fly.LookAsync("before-arming");
        await fly.DoAsync(() => fly.Page.ClickAsync("#one [data-order=jets]"), "#notices", "jet 1, at");

        // The button that was clicked has the focus, and Space must not press it again.
        await fly.Page.Keyboard.PressAsync("Space");
        await fly.SeeAsync("#banner", "Aborted");
        foreach (var (order, shown) in new[] { ("clear", "ready to arm"), ("arm", "flying"), ("hold", "holding"), ("resume", "flying"), ("disarm", "ready to arm") })
        {
            await fly.DoAsync(() => fly.Page.ClickAsync($"#all [data-order={order}]"), "tbody", shown);
        }

        await fly.Page.Context.SetOfflineAsync(true);
        await fly.SeeAsync("#banner", "STALE");
        await fly.CountAsync("body.stale [data-order=arm]:disabled", 2);
        await fly.LookAsync("no-server");
        await fly.Page.Keyboard.PressAsync("Escape");
        await fly.SeeAsync("#banner", "ABORT NOT CONFIRMED: the ground station has not answered");
        await fly.Page.Context.SetOfflineAsync(false);
        await fly.SeeAsync("#banner", "Aborted, with valves closed: a");

        foreach (var (order, shown) in new[] { ("clear", "ready to arm"), ("arm", "flying") })
        {
            await fly.DoAsync(() => fly.Page.ClickAsync($"#one [data-order={order}]"), "tbody", shown);
        }

        lab.Board.Hang();
        await fly.SeeAsync("tr.stale", "no link.*no report from its board");
        await fly.CountAsync(".vehicle.stale", 1);
        await fly.Page.ClickAsync("#abort");
        await fly.SeeAsync("#banner", "ABORT NOT CONFIRMED by a");
        await fly.LookAsync("no-board");
        fly.Terminal.Type("quit");
        await fly.SeeAsync("#banner", "Valves NOT CONFIRMED closed: a");
    }

    private static async Task InOrbitAClickKeepsTheThirdAxis(Chromium browser)
    {
        await using var hil = new Operator("hil", """
            name = "In orbit"
            duration_s = 300
            world = { kind = "orbit", semi_major_axis_m = 7e6 }
            vehicle = [{ name = "a", max_acceleration_m_s2 = 0.2, start_m = [-20, -30, 5], goal_m = [10, 30, 7], waypoint = [{ t_s = 280, position_m = [10, 25, 7] }] }]
            obstacle = [{ position_m = [-15, 10, 0], radius_m = 8 }, { position_m = [-15, 250, 0], radius_m = 8 }]
            """);
        await hil.OpenAsync(browser);
        await hil.SeeAsync("tbody", "flying");
        await hil.SeeAsync("#coming", @"^a: waypoint 1 at \(10, 25, 7\) m in 2[0-7]\d s\.$");

        await hil.DoAsync(() => hil.Page.ClickAsync("#map", new() { Position = new() { X = 150, Y = 150 } }), "#answer", @"its goal is now \([\d.]+, -[\d.]+, 7\) m");
        foreach (var (name, value) in new[] { ("x", "-15"), ("y", "10"), ("third", "1") })
            await hil.Page.FillAsync($"[name={name}]", value);
        await hil.DoAsync(() => hil.Page.Keyboard.PressAsync("Enter"), "#answer", @"\(-15, 10, 1\) m is in the keep-out zone of obstacle 1");
        await hil.DoAsync(() => hil.Page.ClickAsync("#planned"), "#answer", "its goal is now the scenario's");
        await hil.LookAsync("orbit");

        await hil.Page.ClickAsync("#map", new() { Position = new() { X = 20, Y = 150 } });
        Assert.Contains("the scenario's", await hil.Page.TextContentAsync("#answer"), "A click on an axis's label was sent as a goal.");

        var wholePx = await hil.ObstaclePxAsync();
        await hil.Page.ClickAsync("#zoom");
        Assert.IsGreaterThan(2 * wholePx, await hil.ObstaclePxAsync());
        await hil.LookAsync("zoomed");
        await hil.Page.ClickAsync("#whole");
        Assert.IsLessThan(1.5 * wholePx, await hil.ObstaclePxAsync());
    }

    private static async Task AFormationShowsItsTargetAndALostFix(Chromium browser)
    {
        await using var hil = new Operator("hil", """
            name = "Escort"
            law = "tracking"
            duration_s = 300
            world = { kind = "table", size_m = [4, 4] }
            target = { cooperative = true, position_m = [1, 0], radius_m = 0.2 }
            vehicle = [{ name = "a", start_m = [0, 0], offset_m = [-1, 0], fault = [{ kind = "dropout", t_s = 2 }] }]
            """);
        await hil.OpenAsync(browser);
        await hil.SeeAsync("#one legend", "the formation law sets its goal");
        await hil.CountAsync("#goal:visible", 0);
        await hil.SeeAsync("#map", "target.*no fix");
        await hil.CountAsync(".vehicle.stale", 1);
        await hil.CountAsync("tr.adrift", 1);
        await hil.LookAsync("formation");

        var targetM = await hil.Page.EvaluateAsync<double[]>("""
            () => {
                const [table, target] = ["#ground", "#target"].map(part => document.querySelector(part).getBBox());
                return [target.x - table.x, target.y - table.y, target.width].map(px => Math.round(400 * px / table.width) / 100);
            }
            """);
        Assert.AreEqual((2.8, 1.8, 0.4), (targetM[0], targetM[1], targetM[2]), "From the table's top left corner.");
    }

    private static async Task ADockingIsFollowedAndGuardedFromGoals(Chromium browser)
    {
        await using var hil = new Operator("hil", """
            duration_s = 300
            world = { kind = "table", size_m = [2, 2] }
            vehicle = [
                { name = "a", start_m = [-0.48, 0], waypoint = [{ position_m = [-0.48, 0] }], dock = { with = "b", port_deg = 180 } },
                { name = "b", start_m = [0, 0], goal_m = [0, 0], spin_deg_s = 0.5 },
            ]
            """);
        Task TypeAsync(string line, string answer) => hil.DoAsync(() => Task.Run(() => hil.Terminal.Type(line)), "#notices", answer);
        await hil.OpenAsync(browser);
        await hil.CountAsync("#map :is(.corridor, .waypoint)", 2);
        await hil.SeeAsync("tbody", @"(inner hold point|final approach|resting at the port of b); range \d+ mm, closing -?\d");
        await TypeAsync("goal b 0 0", "Refused. b: a is in the corridor of its port");
        await TypeAsync("goal b 0 0 90", "spin_deg_s sets its heading");
        await hil.LookAsync("docking");
        await TypeAsync("hold", "a retreats, as ");
        await TypeAsync("goal a -0.7 0", "Its mission waits");
        await TypeAsync("resume", "Mission of a: left for the operator's goal");
        await Session.OnOwnThread(() => hil.Terminal.Expect("a reached waypoint 1"));
    }

    private static async Task EightVehiclesFitAndAGoalEndsAPath(Chromium browser)
    {
        using var folder = new ScratchFolder();
        var path = folder.Write("path.csv", "t_s,x_m,y_m,heading_rad\n0,0,2,0\n100,1,2,0\n200,2,2,0\n");
        var others = Enumerable.Range(2, 7).Select(index => $$"""{ name = "sat{{index}}", start_m = [{{0.8 * (index - 5):F1}}, -2], goal_m = [{{0.8 * (index - 5):F1}}, 1] }""");
        await using var hil = new Operator("hil", $$"""
            name = "Eight vehicles"
            duration_s = 300
            world = { kind = "table" }
            vehicle = [{ name = "sat1", path = '{{path}}' }, {{string.Join(", ", others)}}]
            """);
        await hil.OpenAsync(browser);
        await hil.SeeAsync("tbody", "(flying.*){8}");

        await hil.Page.WaitForSelectorAsync(".plan[stroke='#0072b2']", new() { State = WaitForSelectorState.Attached });
        await hil.DoAsync(() => Task.Run(() => hil.Terminal.Type("goal sat1 -0.2 2.15 45")), "#notices", "sat1: its goal is now");
        await hil.SeeAsync("tbody tr:first-child td:nth-child(4)", @"^0\.\d+ m$");
        await hil.SeeAsync("tbody tr:first-child td:nth-child(4)", " mm$");
        await hil.Page.ClickAsync("tbody tr:last-child");
        await hil.LookAsync("eight");

        await Session.OnOwnThread(hil.Terminal.CtrlC);
        var last = hil.Rows("sat1")[^1];
        Assert.AreEqual((-0.2, 2.15, 0.785), (last["goal_x_m"], last["goal_y_m"], Math.Round(last["goal_heading_rad"], 3)));
        Assert.IsLessThan(-0.1, last["x_m"]);
        CollectionAssert.AreEqual(new Vec3[] { new(2, 2), new(-0.2, 2.15) }, Report.Read([hil.Results]).Scene.Movers[0].GoalsM.ToArray());
    }
}
