using System.Buffers.Text;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using Fsw.Harness.Analysis.Reports;
using Fsw.Harness.Analysis.Reports.Page;
using Fsw.Harness.Commands;
using Fsw.Harness.Flights.Results;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.Controllers;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Tests.Analysis.Reports;

[TestClass]
public sealed class ControllerReportTests : IDisposable
{
    private const string Table = """
        duration_s = 60
        world = { kind = "table" }
        obstacle = [{ position_m = [0, 0], radius_m = 0.2 }]
        vehicle = [{ name = "a", start_m = [-1, 0.05], goal_m = [1, 0] }, { name = "b", start_m = [-1, -0.9], goal_m = [0, -0.9] }]
        """;

    private const string Orbit = """
        duration_s = 200
        world = { kind = "orbit" }
        obstacle = [{ position_m = [-10, 0, 5], radius_m = 4 }]
        vehicle = [{ name = "a", start_m = [-20, 1, 10], goal_m = [0, 0, 0] }]
        """;

    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [TestMethod]
    public void TheSummaryAndTheTerminalAgreeWithTheCsvFile()
    {
        var terminal = new ScriptedFlight(EveryKind, failsAtS: 55).Write(_scratch.Write("s.toml", Table), PathOf("mine"));
        Tool.Call("run", PathOf("s.toml"), "--out", PathOf("law"));
        var summary = JsonNode.Parse(File.ReadAllText(PathOf("mine/summary.json")));
        var (steering, rows) = (summary["vehicles"][0]["steering"], Rows("mine/a.csv"));
        var steered = rows.Where(row => row["steered"] == 1).ToArray();
        var filtered = steered.Where(row => row["status_avoiding"] == 1).ToArray();

        Assert.StartsWith(File.ReadLines(PathOf("law/a.csv")).First() + ",asked_kind,", File.ReadLines(PathOf("mine/a.csv")).First());
        Assert.AreEqual((1, 0.01, double.NaN), (rows[10]["asked_kind"], rows[10]["asked_ax_m_s2"], rows[10]["asked_vx_m_s"]));
        Assert.AreEqual(0.01, rows[10]["wanted_x_m_s2"], 1e-6);
        Assert.AreEqual((-1e300, 0), (rows[470]["asked_ay_m_s2"], rows[560]["asked_kind"]));
        Assert.IsGreaterThan(20, filtered.Length);
        Assert.AreEqual(55, (double)steering["steered_s"], 0.25);
        Assert.AreEqual(0.1 * filtered.Length, (double)steering["filtered_s"], 1e-6);
        Assert.AreEqual(0.1 * steered.Count(row => row["status_saturated"] == 1), (double)steering["thrust_limited_s"], 1e-6);
        Assert.AreEqual(filtered.Where((row, i) => i == 0 || row["t_s"] - filtered[i - 1]["t_s"] > 0.15).Count(), (int)steering["interventions"]);
        Assert.AreEqual(
            filtered.Max(row => double.Hypot(row["command_x_m_s2"] - row["wanted_x_m_s2"], row["command_y_m_s2"] - row["wanted_y_m_s2"])), (double)steering["largest_change_m_s2"], 1e-7);
        Assert.AreEqual(54.9, (double)steering["last_command_s"], 1e-6);
        Assert.AreEqual(0, (double)summary["vehicles"][1]["steering"]["steered_s"]);
        Assert.AreEqual(("terminal-smc", ScriptedFlight.Name, ScriptedFlight.Failure), ((string)summary["law"], (string)summary["controller"]["name"], (string)summary["controller"]["failure"]));
        Assert.Contains($"Controller \"{ScriptedFlight.Name}\": 551 steps, in lockstep.", terminal);
        Assert.Contains("It gave no command to b.", terminal);
        Assert.Contains("your controller, seed", terminal);
    }

    [TestMethod]
    public void AFlightInRealTimeGivesItsLatency()
    {
        var scenario = ScenarioFile.Parse(Table) with { Kind = FlightKind.Hil };
        var result = new FlightResult(1, true, []) { Controller = new("mine", 10) { LateAnswers = 2, Latency = (0.0015, 0.25) } };
        using var output = new StringWriter();
        ResultTable.Print(new(output, output), scenario, result);
        var controller = Summary.Of(scenario, result)["controller"];

        Assert.Contains("10 steps, 2 answered late. Latency: median 1.50 ms, worst 250.00 ms.", output.ToString());
        Assert.AreEqual((2, 0.0015, 0.25), ((long)controller["late_answers"], (double)controller["median_latency_s"], (double)controller["worst_latency_s"]));
    }

    [TestMethod]
    public void EachKindOfCommandHasAFigureThatNoAskCanFlatten()
    {
        new ScriptedFlight(EveryKind).Write(_scratch.Write("s.toml", Table), PathOf("mine"));
        var content = Report.Read([PathOf("mine")]);
        var (asked, velocity) = (content.Figures[0], content.Figures[1].Panels[0].Traces);

        Assert.StartsWith("asked-acceleration asked-velocity asked-goal asked-heading asked-turn filter ", string.Join(' ', content.Figures.Select(figure => figure.Id)));
        Assert.IsTrue(content.Figures.SelectMany(figure => figure.Panels).SelectMany(panel => panel.Traces).SelectMany(trace => Unpack(trace.Y)).All(float.IsFinite));
        Assert.IsLessThan(1, Unpack(asked.Panels[1].Traces[0].Y).Max(Math.Abs));
        Assert.Contains("An ask beyond", asked.Note);
        Assert.AreEqual("0 asked, 0 flown", string.Join(", ", velocity.Select(trace => $"{trace.Actor} {trace.Name}")));
        Assert.IsTrue(Unpack(velocity[0].X).All(timeS => timeS is >= 20 and < 30));
        Assert.AreEqual(content.Scene.Movers[0].Filtered[0].Max(), Unpack(content.Figures[5].Panels[0].Traces.Single().Y).Max(), 1e-7);

        File.Delete(PathOf("mine/summary.json"));
        Assert.StartsWith("a controller,", Report.Read([PathOf("mine")]).Verdicts[0].About);
    }

    [TestMethod]
    [DataRow(Table, "table", 4)]
    [DataRow(Orbit, "orbit", 2)]
    public async Task AnOverlayComparesTheRunsAndLabelsTheirLines(string scenario, string world, int lines)
    {
        new ScriptedFlight(scenario == Table ? EveryKind : _ => new(CommandKind.Velocity, new(0.2, 0, -0.1)), failsAtS: scenario == Table ? 55 : 150).Write(_scratch.Write("s.toml", scenario), PathOf("mine/out"));
        var law = Tool.Call("run", PathOf("s.toml"), "--out", PathOf("law/out"), "--json").Json;
        Tool.Call("report", PathOf("mine/out"), PathOf("law/out"), "--out", PathOf("both"));
        var rows = Report.Read([PathOf("mine/out"), PathOf("law/out")]).Tables[0].Rows;

        Assert.AreEqual(("out (1)", $"controller “{ScriptedFlight.Name}”", "FAILED", "never"), (rows[0][0].Text, rows[0][1].Text, rows[0][2].Text, rows[0][3].Text));
        Assert.AreEqual(((string)law["law"], $"{law["vehicles"].AsArray().Sum(vehicle => (double)vehicle["delta_v_m_s"]):G4} m/s"), (rows[1][1].Text, rows[1][4].Text));

        await using var browser = await Chromium.StartAsync();
        var page = await browser.OpenAsync(new Uri(PathOf("both/report.html")).AbsoluteUri, Chromium.Tablet);
        await page.WaitForSelectorAsync("body[data-state=ready]", new() { Timeout = 90_000 });
        await Chromium.ScreenshotAsync(page, $"test-report-controller-{world}");
        Assert.AreEqual(0, await page.Locator("b, i").CountAsync());
        Assert.Contains("ZeroDivisionError <i>", await page.InnerTextAsync(".reasons"));
        Assert.Contains("last command, then failure", await page.TextContentAsync("#events"));
        Assert.AreEqual(lines, await page.Locator("#error .annotation:has-text('out (')").CountAsync());
        Assert.AreEqual(lines, await page.Locator("#paths .annotation:has-text('out (')").CountAsync());
        Assert.IsTrue(await page.EvaluateAsync<bool>("() => document.querySelector('#paths .js-plotly-plot').data.some(trace => trace.meta === 'filter' && trace.x.length > 0)"));
        Assert.AreEqual("", string.Join('\n', browser.Errors));
    }

    private static VehicleCommand? EveryKind(double timeS) => timeS switch
    {
        < 20 => new(CommandKind.Acceleration, new(0.01, 0), HeadingRad: 1),
        < 30 => new(CommandKind.Velocity, new(0.03, 0.02), TurnRadPerS2: 0.02),
        < 45 => new(CommandKind.Goal, new(1, 0.5), HeadingRad: 1e300),
        _ => new(CommandKind.Acceleration, new(double.MaxValue, -1e300), TurnRadPerS2: -1e300),
    };

    private static float[] Unpack(PackedNumbers numbers) => MemoryMarshal.Cast<byte, float>(Base64Url.DecodeFromChars(numbers.Packed)).ToArray();

    private string PathOf(string name) => _scratch.PathOf(name);

    private Dictionary<string, double>[] Rows(string name)
    {
        string[][] lines = [.. File.ReadLines(PathOf(name)).Select(line => line.Split(','))];
        return [.. lines[1..].Select(cells => lines[0].Zip(cells.Select(cell => cell == "" ? double.NaN : double.Parse(cell, CultureInfo.InvariantCulture))).ToDictionary())];
    }
}
