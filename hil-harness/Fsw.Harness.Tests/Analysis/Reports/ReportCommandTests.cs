using System.Buffers.Text;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using Fsw.Harness.Analysis.Reports;
using Fsw.Harness.Analysis.Reports.Page;
using Fsw.Harness.Analysis.Reports.Reading;
using Fsw.Harness.Flights.Results;

namespace Fsw.Harness.Tests.Analysis.Reports;

[TestClass]
public sealed class ReportCommandTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [TestMethod]
    public void TheSameResultsGiveTheSameBytesWhereverTheyLie()
    {
        var written = File.ReadAllBytes(Path.Combine(Hop(), "report.html"));
        Directory.Move(PathOf("hop"), PathOf("moved"));
        File.WriteAllText(PathOf("moved/report.html"), "old");

        Assert.AreEqual(PathOf("moved/report.html").Replace('/', Path.DirectorySeparatorChar), (string)Tool.Call("report", PathOf("moved"), "--json").Json["file"]);
        Assert.IsTrue(written.AsSpan().SequenceEqual(File.ReadAllBytes(PathOf("moved/report.html"))));
    }

    [TestMethod]
    public void TheFiguresAgreeWithTheSummary()
    {
        var sat2 = Tool.Call("run", "table", "--out", PathOf("table"), "--json").Json["vehicles"][1];
        var content = Report.Read([PathOf("table")]);
        float[] Plotted(string figure, int panel) => Unpack(content.Figures.Single(each => each.Id == figure).Panels[panel].Traces[1].Y);

        Assert.AreEqual("PASSED", content.Verdicts.Single().Word);
        Assert.AreEqual("obstacle 2", (string)sat2["min_clearance_to"]);
        Assert.AreEqual((double)sat2["min_clearance_m"], Plotted("clearance", 1).Min(), 1e-5);
        Assert.AreEqual((double)sat2["final_error_m"], Plotted("error", 0)[^1], 1e-8);
        Assert.AreEqual((double)sat2["valve_open_s"], Plotted("gas", 0)[^1], 0.1);
        Assert.AreEqual((double)sat2["delta_v_m_s"], Plotted("gas", 1)[^1], 0.01);
        Assert.AreEqual($"{(double)sat2["min_clearance_m"] * 1e3:G4} mm", content.Tables[0].Rows[0][2].Text);
    }

    [TestMethod]
    public void AnEarlierReportIsReplacedOnlyIfAsked()
    {
        var (scenario, old) = (_scratch.Write("hop.toml", Tool.Hop), _scratch.Write("out/report.html", "old"));

        Tool.Call("run", scenario, "--out", PathOf("out")).AssertRefused("report.html exists already");
        Tool.Call("campaign", "table", "--runs", "1", "--out", PathOf("out")).AssertRefused("report.html exists already");
        Tool.Call("report", Hop(), "--out", old).AssertRefused("report.html exists already");
        Assert.AreEqual("old", File.ReadAllText(old));
        Assert.AreEqual(0, Tool.Call("report", PathOf("hop"), "--out", PathOf("out"), "--force").Status);
        Assert.Contains("FAILED", File.ReadAllText(old));
    }

    [TestMethod]
    public void AKilledRunIsShownUpToItsLastWholeRow()
    {
        File.Delete(Path.Combine(Hop(), "summary.json"));
        Edit("hop/a.csv", text => text[..(text.IndexOf("\n2.1,", StringComparison.Ordinal) - 1)] + "\0\0\0");
        Edit("hop/b.csv", text => text[..20]);

        var content = Report.Read([PathOf("hop")]);

        Assert.AreEqual(("UNFINISHED", "a"), (content.Verdicts[0].Word, content.Actors.Single().Name));
        Assert.AreEqual(1.9, content.Scene.Movers[0].TimeS[^1]);
        Assert.Contains("a.csv is cut short after t_s = 1.9. b.csv is missing or has no rows", string.Join(' ', content.Verdicts[0].Notes));
    }

    [TestMethod]
    public void AKilledCampaignIsShownUpToItsLastWholeRow()
    {
        Tool.Call("campaign", "table", "--runs", "3", "--out", PathOf("many"));
        File.Delete(PathOf("many/campaign.json"));
        Edit("many/runs.csv", text => text[..^70]);

        var content = Report.Read([PathOf("many")]);

        Assert.AreEqual(("UNFINISHED", "0 of 2 made contact"), (content.Verdicts[0].Word, content.Tables[0].Rows[0][2].Text));

        // Each of two runs is half of a cumulative curve.
        Assert.AreEqual("0 50 100", string.Join(' ', Unpack(content.Figures[1].Panels[0].Traces[0].Y).Distinct()));
    }

    [TestMethod]
    public void AFileThatIsCutAtTheEndOfARowIsNoticed()
    {
        Hop();
        Tool.Call("campaign", "table", "--runs", "2", "--out", PathOf("many"));
        Edit("hop/a.csv", text => text[..(text.IndexOf("\n2.1,", StringComparison.Ordinal) + 1)]);
        Edit("many/runs.csv", text => text[..(text.TrimEnd().LastIndexOf('\n') + 1)]);

        Assert.AreEqual("a.csv is cut short after t_s = 2.", Report.Read([PathOf("hop")]).Verdicts[0].Notes.Single());
        Tool.Call("report", PathOf("many")).AssertRefused("runs.csv is cut short: it has 1 of the 2 runs");
        File.Delete(PathOf("many/campaign.json"));
        Directory.Delete(PathOf("many/as-flown"), recursive: true);
        Tool.Call("report", PathOf("many")).AssertRefused("scenario.toml is missing");
    }

    [TestMethod]
    public void AFileThatGrowsWhileItIsReadEndsAtAWholeRow()
    {
        var path = _scratch.Write("growing.csv", $"t_s,x_m\n{string.Concat(Enumerable.Range(0, 50_000).Select(row => $"{row},1\n"))}");
        using var table = NumberTable.Open(path);
        using (var writer = File.Open(path, FileMode.Append, FileAccess.Write, FileShare.ReadWrite))
            writer.Write("50000,1\n500"u8);

        Assert.AreEqual(50_000, table.Rows(CancellationToken.None).Max(row => row[0]));
    }

    [TestMethod]
    public void AnEditorsLineEndsMarkAndEmptyRowsChangeNothing()
    {
        var (report, rows) = (File.ReadAllText(Path.Combine(Hop(), "report.html")), File.ReadAllText(PathOf("hop/a.csv")));
        foreach (var saved in new[] { $"\uFEFF{rows}", rows.Replace("\n", "\r\n"), rows.Replace('\n', '\r'), $"{rows}\n,,\n", rows.Replace("\n0.2,", "\n \n0.2,") })
        {
            _scratch.Write("hop/a.csv", saved);
            Assert.AreEqual("", Tool.Call("report", PathOf("hop")).Error);
            Assert.IsTrue(report == File.ReadAllText(PathOf("hop/report.html")), saved[..10]);
        }
    }

    [TestMethod]
    public void AVehicleThatStandsStillKeepsItsMeasuredPoses()
    {
        var poses = Enumerable.Range(0, 31).Select(i => $"{i * 0.1:F1},1,0.5,0\n");
        Tool.Call("replay", _scratch.Write("take.csv", $"t_s,x_m,y_m,heading_rad\n{string.Concat(poses)}"), "--out", PathOf("still"));

        var content = Report.Read([PathOf("still")]);
        var measured = content.Figures.Single(figure => figure.Id == "poses").Panels[0].Traces.Single(trace => trace.Name == "measured");
        Assert.IsInRange(29, 31, Unpack(measured.Y).Count(x => x == 1));
        Assert.AreEqual("Replay of take.csv, terminal-smc", content.Verdicts[0].About);
        Assert.AreEqual("To scale. ○ start, × goal. Dots are measured poses, and the line is navigation's estimate.", content.Scene.Key);
    }

    [TestMethod]
    public void AReferencePathIsDrawnAndOnlyItsEndIsAGoal()
    {
        var path = _scratch.Write("path.csv", "t_s,x_m,y_m,heading_rad\n0,0,2,0\n100,1,2,0\n200,2,2,0\n");

        Tool.Call("run", _scratch.Write("along.toml", $"duration_s = 3\nworld = {{ kind = \"table\" }}\nvehicle = [{{ name = \"a\", path = '{path}' }}]"), "--out", PathOf("along"));

        var mover = Report.Read([PathOf("along")]).Scene.Movers[0];

        Assert.AreEqual(new Vec3(2, 2), mover.GoalsM.Single());

        // The path is smoothed, so at time zero it has already made 1/16 s of its 10 mm/s.
        Assert.AreEqual((0.000625, 2, 2), (Math.Round(mover.ReferenceM[0][0], 6), Math.Round(mover.ReferenceM[0][^1], 6), Math.Round(mover.ReferenceM[1].Average(), 6)));
    }

    [TestMethod]
    public void AnOverlayPutsLikeRowsTogether()
    {
        var vehicles = Report.Read([Hop(), Hop("other")]).Tables[2].Rows.Select(row => $"{row[0].Text} {row[1].Text[^1]}");

        Assert.AreEqual("hop a, other a, hop b, other b", string.Join(", ", vehicles));
    }

    [TestMethod]
    public void OnePoseIsNotPlural()
    {
        var replay = Tool.Call("replay", _scratch.Write("take.csv", "t_s,x_m,y_m,heading_rad\n0,1.0,1.0,0.0\n"), "--out", PathOf("one"));

        Assert.Contains("1 pose in open loop", replay.Output);
        Assert.Contains("1 pose in open loop", File.ReadAllText(PathOf("one/report.html")));
    }

    [TestMethod]
    public void ThePageKeepsTheLicenceNoticesOfItsLibrary()
    {
        var page = File.ReadAllText(Path.Combine(Hop(), "report.html"));

        Assert.MatchesRegex(@"Copyright [\d-]+, Plotly, Inc\.[^/]*Licensed under the MIT license", page);
        Assert.Contains("ieee754. BSD-3-Clause License", page);
    }

    [TestMethod]
    public void AFlightInWhichNoVehicleFlewSaysSo()
    {
        var summary = JsonNode.Parse(File.ReadAllText(Path.Combine(Hop(), "summary.json")));
        (summary["vehicles"], summary["failures"]) = (new JsonArray(), new JsonArray("a never came online."));
        _scratch.Write("hop/summary.json", summary.ToJsonString());
        Array.ForEach(Directory.GetFiles(PathOf("hop"), "*.csv"), File.Delete);

        Assert.AreEqual(0, Tool.Call("report", PathOf("hop")).Status);
        Assert.MatchesRegex("(?s)FAILED.*a never came online.*No vehicle flew", File.ReadAllText(PathOf("hop/report.html")));
    }

    [TestMethod]
    [DataRow("summary.json", "\"format\": 1", "\"format\": 2", "summary.json has format 2, from a newer fsw")]
    [DataRow("summary.json", "\"passed\": false,", "\"passed\": fal", "summary.json, line 3: the file is damaged")]
    [DataRow("summary.json", "\"name\": \"b\"", "\"name\": 7", "summary.json: vehicles[1].name must be text")]
    [DataRow("summary.json", "\"name\": \"b\"", "\"name\": \"\\ud800\"", "summary.json: vehicles[1].name must be valid Unicode")]
    [DataRow("a.csv", "\n0.2,", "\n0.2,x", "a.csv, line 4: x_m is not a number")]
    [DataRow("a.csv", "\n0.2,", "\n0.2\n", "a.csv, line 4: it has 1 cells")]
    [DataRow("a.csv", "\n0.2,", "\n0,", "a.csv, line 4: its time is missing, or before")]
    [DataRow("a.csv", ",y_m,", ",why,", "a.csv: the column y_m is missing")]
    [DataRow("a.csv", ",y_m,", ",x_m,", "a.csv, line 1: a column is named twice")]
    [DataRow("a.csv", "t_s,x_m", "x_m", "a.csv: it does not start with \"t_s,\"")]
    public void DamageIsNamedAndTheOldReportStays(string file, string good, string bad, string cause)
    {
        var before = File.ReadAllText(Path.Combine(Hop(), "report.html"));
        Edit($"hop/{file}", text => text.Replace(good, bad, StringComparison.Ordinal));

        Tool.Call("report", PathOf("hop")).AssertRefused(cause);
        Assert.AreEqual(before, File.ReadAllText(PathOf("hop/report.html")));
    }

    [TestMethod]
    public void OnlyLikeFoldersOverlay()
    {
        Tool.Call("campaign", "table", "--runs", "1", "--out", PathOf("many"));
        Hop("space", "duration_s = 1\nworld = { kind = \"orbit\" }\nvehicle = [{ name = \"a\", start_m = [0, 0, 0], goal_m = [1, 0, 0] }]");

        Tool.Call("report", Hop(), PathOf("many")).AssertRefused("Only results of one kind");
        Tool.Call("report", PathOf("hop"), PathOf("space")).AssertRefused("Only results of one world");
        Tool.Call("report", PathOf("nowhere")).AssertRefused("there is no such folder");
        Tool.Call("report", PathOf("")).AssertRefused("holds no results");
        Tool.Call(["report", .. Enumerable.Repeat(PathOf("hop"), 6)]).AssertRefused("at most 5 folders");
    }

    [TestMethod]
    public void InAnOverlayTheColourAndDashAreTheFoldersAndTheMarkerTheVehicles()
    {
        var actors = Report.Read([Hop(), Hop("other", Tool.Hop.Replace("\"a\"", "\"c\"", StringComparison.Ordinal))]).Actors;

        Actor[] expected =
        [
            new("hop: a", Palette.Colour(0)) { Marker = "circle" }, new("hop: b", Palette.Colour(0)) { Marker = "square" },
            new("other: c", Palette.Colour(1), "8 4") { Marker = "triangle-up" }, new("other: b", Palette.Colour(1), "8 4") { Marker = "square" },
        ];
        CollectionAssert.AreEqual(expected, actors.ToArray());
        Assert.HasCount(32, Enumerable.Range(0, 32).Select(vehicle => (Palette.Colour(vehicle), Palette.Dash(vehicle))).Distinct());
    }

    [TestMethod]
    public void TheLargestOverlayOfNoiseStaysUnderTenMegabytes()
    {
        var vehicles = Enumerable.Range(0, 32).Select(i => $"{{ name = \"v{i}\", start_m = [{i - 16}, 0], goal_m = [{i - 16}, 1] }}");
        var obstacles = Enumerable.Range(0, 32).Select(i => $"{{ position_m = [{i - 16}, 5], radius_m = 0.1 }}");
        Hop("crowd", $"duration_s = 0.1\nworld = {{ kind = \"table\", size_m = [40, 40] }}\nvehicle = [{string.Join(", ", vehicles)}]\nobstacle = [{string.Join(", ", obstacles)}]");
        var (header, random) = (File.ReadLines(PathOf("crowd/v0.csv")).First(), new Random(1));
        string Noise(string column) => column.StartsWith("status_", StringComparison.Ordinal) || column == "mode" ? $"{random.Next(2)}" : $"{random.Next(1000)}";

        // Lengths that differ leave the buckets at every degree of fullness.
        var rows = Enumerable.Range(0, 1200).Select(row => $"{row},{string.Join(',', header.Split(',').Skip(1).Select(Noise))}\n").ToArray();
        for (var i = 0; i < 32; i++)
            _scratch.Write($"crowd/v{i}.csv", $"{header}\n{string.Concat(rows.Take(600 + 18 * i))}");

        Assert.AreEqual(0, Tool.Call("report", PathOf("crowd"), PathOf("crowd"), "--out", PathOf("two.html")).Status);
        Assert.IsInRange(6_000_000, 9_000_000, new FileInfo(PathOf("two.html")).Length);
        Tool.Call("report", PathOf("crowd"), PathOf("crowd"), Hop()).AssertRefused("at most 64 vehicles");
    }

    private static float[] Unpack(PackedNumbers numbers) => MemoryMarshal.Cast<byte, float>(Base64Url.DecodeFromChars(numbers.Packed)).ToArray();

    private string PathOf(string name) => _scratch.PathOf(name);

    private void Edit(string name, Func<string, string> change) => _scratch.Write(name, change(File.ReadAllText(PathOf(name))));

    private string Hop(string name = "hop", string scenario = Tool.Hop)
    {
        var run = Tool.Call("run", _scratch.Write($"{name}.toml", scenario), "--out", PathOf(name));
        Assert.AreEqual(1, run.Status, run.Error);
        return PathOf(name);
    }
}
