using System.Text.Json.Nodes;
using Fsw.Harness.Model.ScenarioFiles;

namespace Fsw.Harness.Tests.Analysis.Identification;

/// <summary>A log holds poses that the ground has already moved, by the declared markers and by its repairs.</summary>
[TestClass]
public sealed class FlownMarkersTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    public void TheTrueMarkersAreFoundWhicheverFileTheFitStartsFrom()
    {
        Fly("offset_m = [0.05, 0]\nturn_deg = 70", "marker_offset_error_m = [-0.01, 0.02]\nmarker_turn_error_deg = -8");

        foreach (var options in new string[][] { [], ["--vehicle", "reference"] })
        {
            var markers = VehicleFile.Load((string)Identify(options).Json["vehicle_file"]).Markers;
            Assert.AreEqual(62, double.RadiansToDegrees(markers.TurnRad), 0.5);
            Assert.IsLessThan(2e-3, (markers.OffsetM - new Vec3(0.04, 0.02)).Length);
        }
    }

    [TestMethod]
    public void OnlyATurnThatWasRepairedAllAlongGoesIntoTheFile()
    {
        Fly("", "");
        var path = _folder.PathOf("flown/summary.json");
        var summary = JsonNode.Parse(File.ReadAllText(path));
        summary["pose_repairs"] = JsonNode.Parse("""
            [{ "vehicle": "sat1", "kind": "turn", "from_s": 30, "to_s": 60, "turn_deg": 45, "text": "It turned by 45°." },
             { "vehicle": "sat2", "kind": "turn", "from_s": 0, "to_s": 60, "turn_deg": 90, "text": "" },
             { "vehicle": "sat1", "kind": "jump", "from_s": 0, "to_s": 60, "turn_deg": 20, "text": "" }]
            """);
        File.WriteAllText(path, summary.ToJsonString());

        var (whole, late) = (Identify(), Identify("--from", "30"));
        File.WriteAllText(path, "{");
        var damaged = Identify();

        Assert.AreEqual((0, 1, 0), (whole.Status, late.Status, damaged.Status));
        Assert.Contains("It turned by 45°. The fit uses", whole.Error);
        Assert.HasCount(1, whole.Json["pose_repairs"].AsArray());
        Assert.AreEqual(45, (double)late.Json["turn_deg"], 0.5);
        Assert.Contains("is not known", damaged.Error);
        Assert.IsTrue(VehicleFile.Load((string)damaged.Json["vehicle_file"]).Markers.IsCentred);
    }

    [TestMethod]
    public void AHeadingThatJumpsAtTheStartIsNamedAsATurn()
    {
        Fly("", "fault = [{ kind = 'jump', t_s = 0, turn_deg = 45 }]");
        var fit = Tool.Call("identify", _folder.PathOf("flown"), "--out", _folder.PathOf("fit"));

        Assert.AreEqual(1, fit.Status);
        Assert.Contains("turned by 45° anticlockwise", fit.Output);
        Assert.DoesNotContain("MISWIRED", fit.Output);
        Assert.Contains("TURNED", File.ReadAllText(_folder.PathOf("fit/report.html")));
    }

    private void Fly(string markers, string vehicle)
    {
        _folder.Write("mine.toml", $"{BuiltIns.Find("reference").Text}\n[markers]\n{markers}\n");
        var flown = Tool.Call("run", "--out", _folder.PathOf("flown"), _folder.Write("lab.toml", $$"""
            duration_s = 60
            world = { kind = "table" }
            [[vehicle]]
            model = "mine.toml"
            start_m = [0, 0]
            goal_m = [0.3, 0]
            waypoint = [{ t_s = 15, position_m = [0, 0.3], heading_deg = 80 }, { t_s = 30, position_m = [-0.3, 0], heading_deg = -60 }, { t_s = 45, position_m = [0, 0], heading_deg = 30 }]
            {{vehicle}}
            """));
        Assert.AreNotEqual(2, flown.Status, flown.Error);
    }

    private Tool Identify(params string[] options) => Tool.Call(["identify", _folder.PathOf("flown"), "--json", "--out", _folder.PathOf("fit"), "--force", .. options]);
}
