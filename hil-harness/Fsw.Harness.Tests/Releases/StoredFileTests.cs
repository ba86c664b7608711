using System.Text.Json.Nodes;
using Fsw.Harness.Flights.Logs;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.ScenarioFiles;

namespace Fsw.Harness.Tests.Releases;

/// <summary>What users stored with release 1.0 must open, whole, for good.</summary>
[TestClass]
public sealed class StoredFileTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [TestMethod]
    [DataRow("vehicle.toml")]
    [DataRow("table.toml")]
    [DataRow("tracking.toml")]
    [DataRow("pursuit.toml")]
    [DataRow("consensus.toml")]
    [DataRow("halo.toml")]
    [DataRow("fit/fitted.toml")]
    [DataRow("campaign/cases/case-00000.toml")]
    public void AScenarioOrVehicleCanBeFlown(string file) => Assert.IsTrue((bool)Tool.Call("check", Sample.PathOf(file), "--json").Json["flyable"]);

    [TestMethod]
    public void TheirKeysKeepTheirMeaning()
    {
        var scenario = ScenarioFile.Load(Sample.PathOf("table.toml"));
        var (vehicle, model) = (scenario.Vehicles.Single(), VehicleFile.Load(Sample.PathOf("vehicle.toml")));

        Assert.AreEqual((1, 0.1, 7, 0.02), (scenario.DurationS, scenario.PeriodS, scenario.Seed, scenario.Sensing.LatencyS));
        Assert.AreEqual((new Vec3(1, 0.5), 0.9, new Vec3(0, 1)), (vehicle.StartM, vehicle.Waypoints[1].TimeS, vehicle.Waypoints[1].PositionM));
        Assert.AreEqual(Math.PI / 6, vehicle.Waypoints[1].HeadingRad, 1e-12);
        Assert.AreEqual((12, 0.005), (model.MassKg, model.Valves.DelayS));
        Assert.AreEqual(-0.042, model.Jets[0].TorqueNm, 1e-12);
    }

    [TestMethod]
    public void TheLogOpensWholeAndReplaySaysThatTheVersionsDiffer()
    {
        using var log = FlightLogReader.Open(Sample.PathOf("flight/flight.log"));
        Assert.AreEqual(11, log.Cycles().Count(cycle => cycle.Outputs.Enabled));
        Assert.IsNull(log.CutShortAt);

        // Whether the outputs still match is up to the control law.
        var replay = Tool.Call("replay", Sample.PathOf("flight"), "--json");
        Assert.AreEqual(replay.Json["first_difference"] is null ? 0 : 1, replay.Status);
        Assert.Contains($"The log is from flight code {log.Header.FlightCodeVersion} and this is {LogHeader.Current.FlightCodeVersion}", replay.Error);
    }

    [TestMethod]
    [DataRow("flight", "sat1 ended 1.12 m from its goal")]
    [DataRow("campaign", "1 of 1 arrived")]
    [DataRow("fit", "FITTED")]
    public void ResultsGiveTheirReport(string folder, string finding)
    {
        var report = Tool.Call("report", Sample.PathOf(folder), "--out", _scratch.PathOf("report.html"));

        Assert.AreEqual((0, ""), (report.Status, report.Error));
        Assert.Contains(finding, File.ReadAllText(_scratch.PathOf("report.html")));
    }

    [TestMethod]
    [DataRow("flight", "summary.json", "sat1.csv", "run")]
    [DataRow("campaign", "campaign.json", "runs.csv", "campaign", "--runs", "1")]
    public void NewResultsKeepEveryKeyAndColumn(string folder, string json, string csv, params string[] command)
    {
        Tool.Call([.. command, Sample.PathOf($"{folder}/as-flown/scenario.toml"), "--out", _scratch.PathOf(folder)]);
        IEnumerable<string> Names(string location) =>
            Keys(JsonNode.Parse(File.ReadAllText(Path.Combine(location, json)))).Concat(File.ReadLines(Path.Combine(location, csv)).First().Split(','));

        Assert.AreEqual("", string.Join(", ", Names(Sample.PathOf(folder)).Except(Names(_scratch.PathOf(folder)))));
    }

    private static IEnumerable<string> Keys(JsonNode node) => node switch
    {
        JsonObject entries => entries.SelectMany(entry => Keys(entry.Value).Select(key => $"{entry.Key}.{key}").Append(entry.Key)),
        JsonArray items => items.SelectMany(Keys),
        _ => [],
    };
}
