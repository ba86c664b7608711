using System.Text;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Tests.Analysis.Identification;

/// <summary>A lab's files, made here by plain Euler steps that share no code with the plant or the fit.</summary>
[TestClass]
public sealed class LabFileTests : IDisposable
{
    private const double ThrustN = 0.4;
    private const int DelayMs = 30;

    private static readonly VehicleModel Model = VehicleFile.Load("reference");
    private static readonly Row[] Rows = Fly(states => states);

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    public void RosFilesNeedNoOptionsAndGiveTheTrackedPointsOffset()
    {
        static long Stamp(Row row) => 1710451298828164023 + row.Ms * 1_000_000L;
        var poses = Write("pose.csv", "%time,field.header.stamp,field.pose.position.x,field.pose.position.y,field.pose.position.z,field.pose.orientation.x,field.pose.orientation.y,field.pose.orientation.z,field.pose.orientation.w",
            Rows, row => $"{Stamp(row) + 9},{Stamp(row)},{row.Pose.X},{row.Pose.Y},0.5,0,0,{Math.Sin(row.Pose.Z / 2)},{Math.Cos(row.Pose.Z / 2)}");
        var valves = Write("valves.csv", $"%time,field.header.stamp,{Titles("field.switches{0}", first: 0)}",
            Rows.Where(row => row.Ms % 200 == 0), row => $"{Stamp(row) + 200_000_000},{Stamp(row)},{string.Join(",", row.States)}");

        var fit = AssertTrue(Identify(poses, "--valves", valves));

        Assert.AreEqual(0.03, (double)fit["offset_m"][0], 1e-3);
        Assert.AreEqual(-2e-4, (double)fit["tilt_rad"][1], 1e-5);
        Assert.IsLessThan((double)fit["held_out"]["given"]["position_rms_m"] / 10, (double)fit["held_out"]["fitted"]["position_rms_m"]);
    }

    [TestMethod]
    public void StatesMayBeAListInOneCellOfThePoseFile() =>
        AssertTrue(Identify(Write("run.csv", "Time (ms),X [m],Y [m],Yaw [rad],Command_Vector", Rows, row => $"{Pose(row)},\"[{string.Join(", ", row.States)}]\"")));

    [TestMethod]
    public void AValveFileMayComeFromASpreadsheetWithItsOwnTitles()
    {
        var valves = _folder.PathOf("valves.csv");
        File.WriteAllLines(valves, ["Zeit;a;b;c;d;e;f;g;h", .. Rows.Select(row => $"{$"{row.Ms / 1e3:F2}".Replace('.', ',')};{string.Join(";", row.States.Reverse())}")], Encoding.Unicode);
        var poses = Write("pose.csv", "Time (ms),X [m],Y [m],Yaw [rad]", Rows, Pose);

        Identify(poses, "--valves", valves).AssertRefused("--valve-time-column");
        File.WriteAllText(valves, File.ReadAllText(valves).Replace("Zeit", "Zeit [s]"), Encoding.Unicode);
        AssertTrue(Identify(poses, "--valves", valves, "--valve-time-column", "Zeit", "--valve-columns", "h,g,f,e,d,c,b,a"));
    }

    [TestMethod]
    public void JetsThatNeverFireOrOnlyFireTogetherAreReported()
    {
        var fit = Identify(Table(Fly(states => [states[0], states[1], states[0], states[3], states[4], states[5], states[6], 0]))).Json;
        var blind = fit["cannot_separate"].AsArray().Select(each => $"{each["kind"]} {each["jets"].ToJsonString()}").ToArray();

        Assert.Contains("never-fired [8]", blind);
        Assert.Contains("fire-together [1,3]", blind);
        Assert.IsNull(fit["thrust_n"][7]);
        Assert.IsGreaterThan(20 * (double)fit["thrust_sd_n"][1], (double)fit["thrust_sd_n"][0]);
        Assert.AreEqual(2 * ThrustN, (double)fit["thrust_n"][0] + (double)fit["thrust_n"][2], 0.01);
        Assert.AreEqual(Model.Jets[7], VehicleFile.Load((string)fit["vehicle_file"]).Jets[7]);
        Assert.IsEmpty(Trial.Findings(fit));
    }

    [TestMethod]
    [DataRow(6, 0, "turned by 6° anticlockwise")]
    [DataRow(30, 1, "turned by 30° anticlockwise")]
    [DataRow(-90, 1, "turned by 90° clockwise")]
    [DataRow(180, 1, "turned by 180°")]
    public void ATurnedBodyIsNamedAndWrittenAndNoJetIsBlamed(int turnDeg, int status, string text)
    {
        var fit = Identify(Table(Turned(Rows, turnDeg)));
        var markers = VehicleFile.Load((string)fit.Json["vehicle_file"]).Markers;

        Assert.AreEqual(status, fit.Status);
        Assert.Contains(text, fit.Error);
        Assert.IsEmpty(Trial.Findings(fit.Json));
        Assert.AreEqual(0, Math.IEEERemainder(double.RadiansToDegrees(markers.TurnRad) - turnDeg, 360), 0.2);
        Assert.IsLessThan(1e-3, (markers.OffsetM - new Vec3(0.03, 0)).Length);
        Assert.IsLessThan(1e-3, (double)fit.Json["held_out"]["fitted"]["position_rms_m"]);
    }

    [TestMethod]
    public void SwappedJetsAreFoundUnderATurnedBody()
    {
        var fit = Identify(Table(Turned(Rows, 45).Select(row => row with { States = [row.States[4], .. row.States[1..4], row.States[0], .. row.States[5..]] }))).Json;

        Assert.AreEqual("1 swapped 5, 5 swapped 1", string.Join(", ", Trial.Findings(fit)));
        Assert.AreEqual(45, (double)fit["turn_deg"], 0.2);
    }

    [TestMethod]
    public void DirectionsGivenAsTheExhaustsAreNotTakenForATurn()
    {
        var backwards = BuiltIns.Find("reference").Text.Replace("\"+", "\"p").Replace("\"-", "\"+").Replace("\"px", "\"-x").Replace("\"py", "\"-y");
        var fit = Tool.Call("identify", Table(Rows), "--vehicle", _folder.Write("backwards.toml", backwards), "--json", "--out", _folder.PathOf("fit")).Json;

        Assert.AreEqual(8, Trial.Findings(fit).Count(finding => finding.EndsWith("reversed", StringComparison.Ordinal)));
        Assert.AreEqual(0, (double)fit["turn_deg"], 0.2);
    }

    [TestMethod]
    public void WronglyDeclaredMarkersAreReplacedAndTheTiltIsInTheTablesFrame()
    {
        _folder.Write("mine.toml", BuiltIns.Find("reference").Text + "\n[markers]\noffset_m = [-0.02, 0.04]\nturn_deg = -50\nlatency_s = 0.02\n");
        var scenario = _folder.Write("lab.toml", """
            world = { kind = "table" }
            mocap = { origin_m = [3, 1], turn_deg = 90 }
            vehicle = [{ model = "mine.toml", start_m = [0, 0], goal_m = [0, 0] }]
            """);

        // The table's x axis is the tracker's y.
        var seen = Turned(Rows, 20).Select(row => row with { Pose = new(3 - row.Pose.Y, 1 + row.Pose.X, row.Pose.Z + Math.PI / 2) });
        var fit = Tool.Call("identify", Table(seen), "--scenario", scenario, "--json", "--out", _folder.PathOf("fit")).Json;
        var markers = VehicleFile.Load((string)fit["vehicle_file"]).Markers;

        Assert.AreEqual(20, double.RadiansToDegrees(markers.TurnRad), 0.2);
        Assert.IsLessThan(1e-3, (markers.OffsetM - new Vec3(0.03, 0)).Length);
        Assert.AreEqual(0.02, markers.LatencyS);
        Assert.AreEqual(-2e-4, (double)fit["tilt_rad"][1], 1e-5);
    }

    [TestMethod]
    public void TheFolderHoldsWhatAPlotNeedsAndIsNeverReplacedUnasked()
    {
        var file = Table(Rows);
        var fit = Identify(file).Json;
        var lines = File.ReadAllLines(_folder.PathOf("fit/held-out.csv"));
        var rows = lines.Skip(1).Select(line => line.Split(',').Select(cell => double.Parse(cell, null)).ToArray()).ToArray();
        double Rms(int x) => Math.Sqrt(rows.Average(row => Math.Pow(row[x] - row[3], 2) + Math.Pow(row[x + 1] - row[4], 2)));

        Assert.AreEqual("t_s,window,ahead_s,x_m,y_m,heading_rad,fitted_x_m,fitted_y_m,fitted_heading_rad,given_x_m,given_y_m,given_heading_rad", lines[0]);
        Assert.AreEqual((double)fit["held_out"]["fitted"]["position_rms_m"], Rms(6), 1e-6);
        Assert.AreEqual((double)fit["held_out"]["given"]["position_rms_m"], Rms(9), 1e-6);
        Assert.Contains("\"format\": 1", File.ReadAllText(_folder.PathOf("fit/identify.json")));

        var edited = _folder.Write("fit/fitted.toml", "mine");
        Identify(file).AssertRefused("--force");
        Assert.AreEqual("mine", File.ReadAllText(edited));
        Assert.Contains("held-out 2 s windows", Tool.Call("identify", file, "--vehicle", "reference", "--out", _folder.PathOf("fit"), "--force").Output);
    }

    [TestMethod]
    [DataRow("t_s,valve1,valve2\n0,1,0\n1,0,0\n", "there are 2 valve columns")]
    [DataRow("t_s,V\n0,1,0,0,0,0,0,0,0\n1,0.5,0,0,0,0,0,0,0\n", "line 3: 'v1' is 0.5")]
    [DataRow("t_s,V\n0,1,0,0,0,0,0,0,0\n1,1,0,,0,0,0,0,0\n", "line 3: 'v3' has no valve command")]
    [DataRow("t_s,V\n5,1,0,0,0,0,0,0,0\n1,0,0,0,0,0,0,0,0\n", "line 3: time runs backwards")]
    [DataRow("t_s,V\n500,1,0,0,0,0,0,0,0\n600,0,0,0,0,0,0,0,0\n", "must overlap")]
    [DataRow("t_s,V\n1710451298,1,0,0,0,0,0,0,0\n", "one clock")]
    [DataRow("t_s,V\n0,0,0,0,0,0,0,0,0\n30,0,0,0,0,0,0,0,0\n", "no valve was open")]
    [DataRow("t_s,V\n0,1,0,0,0,0,0,0,0\n1,0,0,0,0,0,0,0,0\n", "A fit needs 3 s")]
    [DataRow("t_s,V\n", "no valve command")]
    [DataRow("Time [s],Valve 1,Valve 2\n", "no valve command")]
    [DataRow("", "empty")]
    public void ABadValveFileIsRefusedAndNothingIsWritten(string text, string cause)
    {
        Identify(Table(Rows), "--valves", _folder.Write("valves.csv", text.Replace("V", Titles("v{0}")))).AssertRefused(cause);

        Assert.IsFalse(Directory.Exists(_folder.PathOf("fit")));
    }

    [TestMethod]
    public void AFlightPastTheLimitIsRefusedUnlessAPartIsChosen()
    {
        var file = Table([.. Rows, Rows[^1] with { Ms = 3_700_000 }]);

        Identify(file).AssertRefused("limit of 3600 s");
        Assert.AreEqual(30, (double)AssertTrue(Identify(file, "--from", "5", "--to", "35"))["used_s"], 0.3);
    }

    private static System.Text.Json.Nodes.JsonNode AssertTrue(Tool fit)
    {
        Assert.AreEqual(0, fit.Status, fit.Error + fit.Output);
        foreach (var (jet, described) in Model.Jets.Index())
        {
            Assert.AreEqual(ThrustN, (double)fit.Json["thrust_n"][jet], 0.01 * ThrustN);
            Assert.AreEqual(described.TorqueNm * ThrustN / described.ThrustN, (double)fit.Json["torque_n_m"][jet], 0.001);
        }

        Assert.AreEqual(DelayMs / 1e3, (double)fit.Json["delay_s"], 0.002);
        return fit.Json;
    }

    private static IEnumerable<Row> Turned(Row[] rows, double turnDeg) => rows.Select(row => row with { Pose = row.Pose + new Vec3(0, 0, double.DegreesToRadians(turnDeg)) });

    private static string Titles(string format, int first = 1) => string.Join(",", Enumerable.Range(first, 8).Select(number => format.Replace("{0}", $"{number}")));

    private static string Pose(Row row) => $"{row.Ms},{row.Pose.X},{row.Pose.Y},{Math.IEEERemainder(row.Pose.Z, Math.Tau)}";

    /// <summary>Random valves, changed every 0.2 s and tracked at 50 Hz by a point 3 cm ahead of the centre.</summary>
    private static Row[] Fly(Func<int[], int[]> wire)
    {
        var random = new Random(5);
        int[][] commands = [.. Enumerable.Range(0, 200).Select(_ => wire([.. Model.Jets.Select(_ => random.Next(3) / 2)]))];
        List<Row> rows = [];
        Vec3 pose = default, rate = default;
        for (var ms = 0; ms < 40_000; ms++)
        {
            if (ms % 20 == 0)
                rows.Add(new(ms, pose + new Vec3(0.03, 0).RotatedAboutZ(pose.Z) + new Vec3(random.NextDouble(), random.NextDouble(), random.NextDouble()) * 2e-4, commands[ms / 200]));
            var acceleration = new Vec3(0, -2e-4 * 9.80665, -0.2 * rate.Z);
            foreach (var jet in Model.Jets.Where((_, index) => ms >= DelayMs && commands[(ms - DelayMs) / 200][index] == 1))
                acceleration += (jet.Direction.RotatedAboutZ(pose.Z) / Model.MassKg + new Vec3(0, 0, jet.PositionM.Cross(jet.Direction).Z / Model.InertiaKgM2)) * ThrustN;
            (pose, rate) = (pose + rate * 1e-3 + acceleration * 5e-7, rate + acceleration * 1e-3);
        }

        return [.. rows];
    }

    private string Table(IEnumerable<Row> rows) => Write("run.csv", $"Time (ms),X [m],Y [m],Yaw [rad],{Titles("Valve {0}")}", rows, row => $"{Pose(row)},{string.Join(",", row.States)}");

    private string Write(string name, string header, IEnumerable<Row> rows, Func<Row, string> line) => _folder.Write(name, $"{header}\n{string.Join("\n", rows.Select(line))}\n");

    private Tool Identify(string file, params string[] options) => Tool.Call(["identify", file, "--vehicle", "reference", "--json", "--out", _folder.PathOf("fit"), .. options]);

    private sealed record Row(int Ms, Vec3 Pose, int[] States);
}
