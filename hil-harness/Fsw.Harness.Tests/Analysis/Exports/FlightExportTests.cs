using System.Diagnostics;
using System.Text.Json.Nodes;
using CsCheck;
using Fsw.Harness.Analysis.Exports;

namespace Fsw.Harness.Tests.Analysis.Exports;

[TestClass]
public sealed class FlightExportTests : IDisposable
{
    // Long enough for several chunks of the one file, and several blocks of the other.
    private const string Table = """
        duration_s = 45
        rate_hz = 10
        world = { kind = "table", size_m = [4, 3] }
        obstacle = [{ position_m = [1.5, -1], velocity_m_s = [0, 0.02], radius_m = 0.1 }]
        vehicle = [
            { name = "a-1", start_m = [-1, 0], goal_m = [-1, 1], spin_deg_s = 6 },
            { name = "a_1", start_m = [0, 0], goal_m = [0, 1], waypoint = [{ t_s = 20, position_m = [0.2, 0.5] }] },
            { name = "world", start_m = [0, -1], goal_m = [0.5, -1] },
        ]
        """;

    private readonly ScratchFolder _scratch = new();

    private static string Released => Path.Combine(Repository.Root, "hil-harness", "Fsw.Harness.Tests", "Releases", "1.0", "flight");

    public void Dispose() => _scratch.Dispose();

    [TestMethod]
    public void RosbagsReadsTheTopicsAndMarkers()
    {
        var markers = Compare(Fly(Table), "f.mcap", "rosbags");

        Assert.AreEqual(("1 0 0 4 3", "3 1.5 -0.1 0.2 0.2"), ((string)markers["table 0"], (string)markers["obstacles 0"]));
        Assert.StartsWith("3 0 0 ", (string)markers["vehicles 2"]);
    }

    [TestMethod]
    [DataRow("f.mcap", "rosbags")]
    [DataRow("f.mat", "scipy")]
    public void AnOrbitAndAFlightOfTheFirstReleaseAreReadBack(string file, string module)
    {
        Compare(Released, $"old/{file}", module);
        Compare(Fly("""
            duration_s = 400
            rate_hz = 10
            world = { kind = "orbit", semi_major_axis_m = 7e6 }
            vehicle = [{ name = "end", max_acceleration_m_s2 = 0.2, start_m = [-20, -30, 5], goal_m = [10, 30, 7] }]
            """), file, module);
    }

    [TestMethod]
    public void EachVehicleIsReadBackByItsName()
    {
        var (results, file) = (Fly(Table), _scratch.PathOf("f.mcap"));
        var saved = Tool.Call("convert", results, "--out", file, "--json").Json["vehicles"].AsArray();

        Assert.HasCount(3, saved);
        foreach (var name in saved.Select(each => (string)each["name"]))
        {
            var read = Tool.Call("convert", file, "--body", name);
            Assert.AreEqual((0, 452), (read.Status, read.Output.Count(letter => letter == '\n')), read.Error);
            Assert.AreEqual(Tool.Call("convert", Path.Combine(results, $"{name}.csv")).Output, read.Output);
        }
    }

    [TestMethod]
    public void AReplayDoesNotMoveAnExportedPoseAgain()
    {
        const string Lab = """
            duration_s = 4
            world = { kind = "table", size_m = [4, 3] }
            mocap = { origin_m = [0.3, 0.2], turn_deg = 30 }
            vehicle = [{ name = "a", start_m = [-1, 0], goal_m = [-1, 1] }]
            """;
        var (results, file) = (Fly(Lab), _scratch.PathOf("f.mcap"));
        Assert.AreEqual(0, Tool.Call("convert", results, "--out", file).Status);

        Assert.AreEqual(Replayed(Path.Combine(results, "a.csv"), "of-csv"), Replayed(file, "of-mcap"));

        string Replayed(string recording, string name)
        {
            Tool.Call("replay", recording, "--scenario", _scratch.Write($"{name}.toml", Lab), "--out", _scratch.PathOf(name));
            return Tool.Call("convert", _scratch.PathOf($"{name}/a.csv")).Output is { Length: > 100 } poses ? poses : name;
        }
    }

    [TestMethod]
    public void OctaveLoadsAStructForEachVehicle()
    {
        var (results, file) = (Fly(Tool.Hop), _scratch.PathOf("f.mat"));
        Assert.AreEqual(0, Tool.Call("convert", results, "--out", file).Status);

        var script = $"load('{file}'); printf('%d %d', a.x_m(1), isequal(cell2mat(struct2cell(b)'), dlmread('{results}/b.csv', ',', 1, 0)))";
        Assert.AreEqual("-1 1", Run("octave-cli", "--norc", "--eval", script).Output);
    }

    [TestMethod]
    public void NamesAreValidAndDistinctAndGoodOnesStay()
    {
        Assert.AreEqual("a_1_2 a_1 v_7 a_b v end", string.Join(' ', ExportNames.ForRos(["a-1", "a_1", "7", "a__b", "-", "end"])));
        Assert.AreEqual("a__b v_end x", string.Join(' ', ExportNames.ForMatlab(["a__b", "end", "_x"])));
        Gen.String[Gen.Char["v2_-"], 1, 4].HashSet[1, 12].Sample(
            names => ExportNames.ForRos(names) is var saved && saved.Distinct().Count() == names.Count && saved.All(name => name[0] == 'v' && !name.Contains('-') && !name.Contains("__")),
            seed: "0000000000a1", iter: 500);
    }

    [TestMethod]
    [DataRow("f.mcap")]
    [DataRow("f.mat")]
    public void NothingIsReplacedOrLeftHalfWritten(string name)
    {
        var (results, kept) = (Fly(Tool.Hop), _scratch.Write($"out/kept-{name}", "mine"));
        var (file, csv) = (_scratch.PathOf($"out/{name}"), Path.Combine(results, "b.csv"));

        Tool.Call("convert", results, "--out", kept).AssertRefused("exists already");
        Tool.Call("convert", results, "--out", $"{file}.csv").AssertRefused("ends in .mcap or .mat");
        Tool.Call("convert", csv, "--out", file).AssertRefused("not the folder of one flight's results");
        Tool.Call("convert", results, "--out", file, "--body", "a").AssertRefused("a whole flight");
        Tool.Call("convert", results).AssertRefused("Add --out");
        Assert.AreEqual(1, Tool.Call(new CancellationToken(canceled: true), "convert", results, "--out", file).Status);
        File.WriteAllLines(csv, [.. File.ReadAllLines(csv).Select(line => line.StartsWith("2,", StringComparison.Ordinal) ? $"2,x{line[2..]}" : line)]);
        Tool.Call("convert", results, "--out", file).AssertRefused("b.csv, line 22: x_m is not a number");

        Assert.AreEqual("mine", File.ReadAllText(Directory.GetFiles(_scratch.PathOf("out")).Single()));
    }

    [TestMethod]
    public void AKilledFlightGivesItsWholeRows()
    {
        var results = Fly(Tool.Hop);
        File.Delete(Path.Combine(results, "summary.json"));
        File.Delete(Path.Combine(results, "a.csv"));
        File.WriteAllText(Path.Combine(results, "b.csv"), File.ReadAllText(Path.Combine(results, "b.csv"))[..^9]);

        var saved = Tool.Call("convert", results, "--out", _scratch.PathOf("f.mcap"), "--json").Json;

        Assert.AreEqual("""[{"name":"b","saved_as":"b","rows":30}]""", saved["vehicles"].ToJsonString());
        Assert.HasCount(3, saved["notes"].AsArray());
    }

    private static Tool Run(string program, params string[] arguments)
    {
        if (!Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator).Any(folder => File.Exists(Path.Combine(folder, program))))
            Assert.Inconclusive($"{program} is not installed.");
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true });
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEnd());
        process.WaitForExit();
        return new(process.ExitCode, output.GetAwaiter().GetResult(), error);
    }

    private string Fly(string toml)
    {
        var flight = Tool.Call("run", _scratch.Write("flight.toml", toml), "--out", _scratch.PathOf("results"));
        Assert.IsLessThan(2, flight.Status, flight.Error);
        return _scratch.PathOf("results");
    }

    private JsonNode Compare(string results, string name, string module)
    {
        var python = Environment.GetEnvironmentVariable("FSW_READERS_PYTHON") is { Length: > 0 } given ? given : "python3";
        if (Run(python, "-c", $"import {module}").Status != 0)
            Assert.Inconclusive($"{python} has no {module}. FSW_READERS_PYTHON can name a Python that has.");

        var saved = Tool.Call("convert", results, "--out", _scratch.PathOf(name), "--json");
        Assert.AreEqual(0, saved.Status, saved.Error);
        var script = Path.Combine(Repository.Root, "hil-harness", "Fsw.Harness.Tests", "Analysis", "Exports", "compare.py");
        var read = Run(python, [script, _scratch.PathOf(name), results, .. saved.Json["vehicles"].AsArray().Select(each => $"{each["name"]}={each["saved_as"]}")]);
        Assert.AreEqual(0, read.Status, read.Error);
        return read.Json;
    }
}
