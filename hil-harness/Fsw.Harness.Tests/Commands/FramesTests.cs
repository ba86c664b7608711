using Fsw.Harness.Flights.Campaigns;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Tests.Commands;

/// <summary>[markers] and [mocap], from the files to each place that they apply.</summary>
[TestClass]
public sealed class FramesTests : IDisposable
{
    // With these, a vehicle at (1, 0) that faces along the table's y axis is seen at (10 - 0.03, 21) with a heading of 225°.
    private const string Declared = "offset_m = [0.03, 0]\nturn_deg = 45";
    private const string Tracker = "mocap = { origin_m = [10, 20], turn_deg = 90 }";
    private const string Seen = "9.97,21,225";

    private static readonly string Reference = BuiltIns.Find("reference").Text;

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    public void TheConversionsUndoEachOtherAndCompose()
    {
        var random = new SeededRandom(1, 0);
        Vec3 Point() => new(random.Within(1), random.Within(1));
        static void AssertSame(TrueState a, TrueState b) =>
            Assert.IsLessThan(1e-12, (a.PositionM - b.PositionM).Length + (a.VelocityMPerS - b.VelocityMPerS).Length + Math.Abs(Math.IEEERemainder(a.HeadingRad - b.HeadingRad, Math.Tau)));

        for (var i = 0; i < 200; i++)
        {
            Markers declared = new(Point(), random.Within(4)), left = new(Point(), random.Within(4));
            var centre = new TrueState(0, Point(), Point(), random.Within(9), random.Within(2));

            AssertSame(centre, declared.ToCentre(declared.ToTracked(centre)));
            AssertSame(left.ToTracked(centre), declared.ToCentre(declared.CorrectedBy(left).ToTracked(centre)));
            Assert.AreEqual(centre, Markers.None.ToCentre(Mocap.None.ToTable(Markers.None.ToTracked(centre))));
        }
    }

    [TestMethod]
    [DataRow(Declared, "", 0)]
    [DataRow("", "marker_offset_error_m = [0.03, 0]", 0.03)]
    public void AVehicleMissesItsGoalByTheOffsetThatItWasNotToldOf(string markers, string errors, double missM)
    {
        var flown = Tool.Call("run", Lab(markers, $"start_m = [0, 0]\ngoal_m = [0.2, 0]\n{errors}", "duration_s = 40"), "--out", _folder.PathOf("flown"));
        var last = LastRow("flown/sat1.csv");

        Assert.AreEqual(missM > 0 ? 1 : 0, flown.Status, flown.Output);
        Assert.AreEqual(0.2 - missM, last["x_m"], 0.004);
        Assert.AreEqual(0, last["heading_rad"], 0.03);
    }

    [TestMethod]
    public void AReplayTakesTheScenariosBodyToTheCentreOfMassOnTheTableButNeverTwice()
    {
        var lab = Lab(Declared, "body = 'Rigid Body 2'\nstart_m = [1, 0]\ngoal_m = [1, 0]", Tracker);
        var rows = Enumerable.Range(0, 40).Select(row => $"{row / 10.0},Rigid Body 1,5,5,0\n{row / 10.0},Rigid Body 2,{Seen}\n");
        var take = _folder.Write("take.csv", $"t_s,body,x_m,y_m,heading_deg\n{string.Concat(rows)}");

        foreach (var (file, results) in new[] { (take, "first"), (_folder.PathOf("first/sat1.csv"), "again") })
        {
            var replay = Tool.Call("replay", file, "--scenario", lab, "--out", _folder.PathOf(results));
            Assert.AreNotEqual(2, replay.Status, replay.Error);
            var last = LastRow($"{results}/sat1.csv");
            _folder.Write($"{results}/sat1.csv", $"Monday's flight\n{File.ReadAllText(_folder.PathOf($"{results}/sat1.csv"))}");
            Assert.IsLessThan(2e-3, new Vec3(last["est_x_m"] - 1, last["est_y_m"], last["est_heading_rad"] - Math.PI / 2).Length, results);
        }
    }

    [TestMethod]
    public void ATrackedPathIsOfTheCentreOfMassOnTheTable()
    {
        _folder.Write("take.csv", $"t_s,x_m,y_m,heading_deg\n0,{Seen}\n5,{Seen}\n");
        var vehicle = ScenarioFile.Load(Lab(Declared, "path = { file = 'take.csv', tracked = true }", Tracker)).Vehicles[0];

        Assert.IsLessThan(1e-6, (vehicle.StartM - new Vec3(1, 0)).Length);
        Assert.AreEqual(Math.PI / 2, vehicle.StartHeadingRad, 1e-6);
    }

    [TestMethod]
    public void MarkerErrorsChangeOnlyTheHeadingsToleranceInACampaignsCases()
    {
        Campaign With(string keys) => Campaign.Load(Lab("", "start_m = [-1, 0]\ngoal_m = [1, 0]\nmarker_turn_error_deg = 10", $"campaign = {{ {keys} }}"));
        static string Rest(string text) => string.Join('\n', text.Split('\n').Where(line => !line.StartsWith("marker_", StringComparison.Ordinal)));
        var (plain, shaken) = (With(""), With("marker_offset_error_m = 0.02, marker_turn_error_deg = 3"));
        var errors = Enumerable.Range(0, 20).Select(index => shaken.CaseAt(index).Scenario.Vehicles[0].Errors).ToArray();

        for (var index = 0; index < 5; index++)
        {
            var widened = $"heading_tolerance_deg = {Math.Round(5 + Math.Abs(double.RadiansToDegrees(errors[index].MarkerTurnRad) - 10), 4)}\n";
            Assert.AreEqual(Rest(plain.CaseAt(index).Text).Replace("\n[world]", $"{widened}\n[world]"), Rest(shaken.CaseAt(index).Text));
        }

        Assert.IsInRange(0.015, 0.02001, errors.Max(each => each.MarkerOffsetM.Length));
        Assert.IsInRange(11, 13, double.RadiansToDegrees(errors.Max(each => each.MarkerTurnRad)));
        Assert.IsInRange(7, 9, double.RadiansToDegrees(errors.Min(each => each.MarkerTurnRad)));
    }

    [TestMethod]
    [DataRow("", "", 0.035)]
    [DataRow("latency_s = 0.01", "", 0.01)]
    [DataRow("latency_s = 0.01", "sensing = { latency_s = 0.1 }", 0.1)]
    public void TheMeasuredLatencyIsTheDefault(string markers, string top, double latencyS) =>
        Assert.AreEqual(latencyS, ScenarioFile.Load(Lab(markers, "start_m = [0, 0]\ngoal_m = [0, 0]\n[[vehicle]]\nstart_m = [1, 0]\ngoal_m = [1, 0]", top)).Sensing.LatencyS);

    [TestMethod]
    [DataRow("offset_m = [30, 0]", "", "", "millimetres")]
    [DataRow("latency_s = 35", "", "", "milliseconds")]
    [DataRow("turn = 45", "", "", "turn_deg")]
    [DataRow("", "marker_offset_error_m = [30, 0]", "", "millimetres")]
    [DataRow("", "body = ' '", "", "name in the tracker")]
    [DataRow("", "body = 'sat2'\n[[vehicle]]\nstart_m = [1, 0]\ngoal_m = [1, 0]", "", "already the body of 'sat1'")]
    [DataRow("", "", "mocap = { origin_m = [1500, 0] }", "millimetres")]
    public void MistakesAreRefused(string markers, string vehicle, string top, string cause) =>
        Tool.Call("check", Lab(markers, $"start_m = [0, 0]\ngoal_m = [0, 0]\n{vehicle}", top)).AssertRefused(cause);

    [TestMethod]
    [DataRow("inertia_kg_m2 = 0.30", "inertia_kg_m2 = 3", "can have at most")]
    [DataRow("inertia_kg_m2 = 0.30", "inertia_kg_m2 = 0.003", "mm from its axis")]
    [DataRow("[-0.12, 0.12]", "[-0.4, 0.12]", "0.418 m from its centre, outside its radius")]
    [DataRow("[valves]", "[markers]\noffset_m = [0.3, 0]\n[valves]", "The tracked point of")]
    public void CheckQuestionsAVehicleThatCannotExistButTakesIt(string line, string instead, string doubt)
    {
        var check = Tool.Call("check", _folder.Write("odd.toml", Reference.Replace(line, instead)));

        Assert.AreEqual(0, check.Status, check.Error);
        Assert.Contains(doubt, check.Error);
    }

    [TestMethod]
    public void CheckShowsTheMarkersAndDoubtsNoBuiltInVehicle()
    {
        var markers = Tool.Call("check", Lab(Declared, "start_m = [0, 0]\ngoal_m = [0, 0]", ""), "--json").Json["vehicles"][0]["markers"];

        Assert.AreEqual((0.03, 45.0), ((double)markers["offset_m"][0], (double)markers["turn_deg"]));
        foreach (var vehicle in BuiltIns.Vehicles)
        {
            // Only Kentucky's valves cycle fast enough that a slow board may not keep up.
            Assert.MatchesRegex(vehicle.Name == "kentucky" ? @"\Awarning: On a slow board .*\s*\z" : @"\A\z", Tool.Call("check", vehicle.Name).Error, vehicle.Name);
        }
    }

    [TestMethod]
    public void ARevisedFileTakesWhatItCanHoldAndKeepsTheRest()
    {
        var given = VehicleFile.Load("spot");
        var (file, markers) = (new RevisedVehicleFile(given, "measured"), new Markers(new(0.01, -0.02), Math.PI / 2, 0.04));

        Assert.IsTrue(file.TrySetThrust(0, 0.123456) && file.TrySetMarkers(markers));
        Assert.IsFalse(file.TrySetThrust(1, -1) || file.TrySetThrust(1, double.NaN) || file.TrySetMarkers(new(new(9, 0), 0)));
        var revised = VehicleFile.Parse(file.Text("two\nlines"));
        Assert.AreEqual((markers, 0.1235, given.Jets[1], given.Sag), (revised.Markers, revised.Jets[0].ThrustN, revised.Jets[1], revised.Sag));
    }

    private string Lab(string markers, string vehicle, string top)
    {
        _folder.Write("mine.toml", $"{Reference}\n[markers]\n{markers}\n");
        return _folder.Write("lab.toml", $"{top}\nworld = {{ kind = 'table' }}\n[[vehicle]]\nmodel = 'mine.toml'\n{vehicle}\n");
    }

    private Dictionary<string, double> LastRow(string file)
    {
        var lines = File.ReadAllLines(_folder.PathOf(file));
        return lines[0].Split(',').Zip(lines[^1].Split(',')).Where(cell => cell.Second != "").ToDictionary(cell => cell.First, cell => double.Parse(cell.Second, null));
    }
}
