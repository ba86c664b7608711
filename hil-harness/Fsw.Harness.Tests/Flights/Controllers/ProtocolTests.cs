using System.Text;
using Fsw.Harness.Flights.Controllers;
using Fsw.Harness.Ground;
using Fsw.Harness.Ground.Controllers;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.Controllers;

namespace Fsw.Harness.Tests.Flights.Controllers;

[TestClass]
public sealed class ProtocolTests : IDisposable
{
    private const string Still = """
        duration_s = 2
        world = { kind = "table" }
        vehicle = [{ name = "a", start_m = [-1, 0], goal_m = [-1, 0] }, { name = "b", start_m = [1, 0], goal_m = [1, 0] }]
        """;

    private const string Stay = """{"vehicles":[{"name":"a","velocity_m_s":[0,0]}]}""";

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [TestMethod]
    [DataRow("python3  a.py", "python3|a.py")]
    [DataRow("""  "C:\Program Files\py.exe" C:\lab\a.py --k='x y' "" """, @"C:\Program Files\py.exe|C:\lab\a.py|--k=x y|")]
    [DataRow("a $HOME; b|c \"it's\"", "a|$HOME;|b|c|it's")]
    public void ACommandIsSplitAtSpacesAndQuotesAlone(string command, string words) => Assert.AreEqual(words, string.Join('|', CommandWords.Split(command)));

    [TestMethod]
    [DataRow("""{"vehicles":[{"name":"sat1","goal_m":[NaN,0]}]}""", "has NaN")]
    [DataRow("""{"vehicles":[{"name":"sat1","goal_m":[-Infinity,0]}]}""", "has Infinity")]
    [DataRow("""{"vehicles":[{"name":"sat1","goal_m":[1e999,0]}]}""", "finite number")]
    [DataRow("""{"vehicles":[{"name":"sat1","goal_m":[null,0]}]}""", "write NaN so")]
    [DataRow("""{"vehicles":[{"name":"sat1","goal_m":[0,0,0]}]}""", "list of 2 numbers")]
    [DataRow("""{"vehicles":[{"name":"sat9","goal_m":[0,0]}]}""", "unknown vehicle 'sat9'")]
    [DataRow("""{"vehicles":[{"name":"sat1","goal_m":[0,0]},{"name":"sat1","goal_m":[0,0]}]}""", "sat1 twice")]
    [DataRow("""{"vehicles":[{"name":"sat1","goal_m":[0,0],"goal_m":[0,0]}]}""", "'goal_m' twice")]
    [DataRow("""{"vehicles":[{"name":"sat1","goal_m":[0,0],"velocity_m_s":[0,0]}]}""", "both velocity_m_s and goal_m")]
    [DataRow("""{"vehicles":[{"name":"sat1","goal_m":[0,0],"heading_rad":0,"turn_acceleration_rad_s2":0}]}""", "both heading_rad")]
    [DataRow("""{"vehicles":[{"name":"sat1","acceleration":[0,0]}]}""", "Did you mean 'acceleration_m_s2'?")]
    [DataRow("""{"vehicles":[{"name":"sat1"}]}""", "no acceleration_m_s2")]
    [DataRow("""{"vehicles":[{"name":"sat1","acceleration_m_s2":[]}]}""", "with a value")]
    [DataRow("""{"vehicles":[{"name":"sat1","goal_m":null}]}""", "with a value")]
    [DataRow("""{"vehicles":[{"name":"\ud800"}]}""", "not one JSON object")]
    [DataRow("""{"vehicles":[],"t_s":0.9}""", "another step")]
    [DataRow("{}", "no list of 'vehicles'")]
    [DataRow("hello\u001b[2J", @"'hello\u001b[2J'")]
    [DataRow("caf\u00e9", "not UTF-8")]
    public void NonsenseIsNamed(string line, string cause) => Assert.Contains(cause, Assert.ThrowsExactly<ControllerFault>(() => Read("table", line)).Message);

    [TestMethod]
    public void ACraftInOrbitHasThreePartsAndNoHeading()
    {
        Assert.AreEqual(new VehicleCommand(CommandKind.Acceleration, new(1, 2, 3)), Read("orbit", """{"vehicles":[{"name":"sat1","acceleration_m_s2":[1,2,3]}]}""")[0]);
        Assert.Contains("no heading", Assert.ThrowsExactly<ControllerFault>(() => Read("orbit", """{"vehicles":[{"name":"sat1","goal_m":[1,2,3],"heading_rad":0}]}""")).Message);
    }

    [TestMethod]
    public void WhatMatlabWritesIsRead()
    {
        VehicleCommand?[] second = [null, new(CommandKind.Goal, new(1, 2), HeadingRad: 3), null];

        CollectionAssert.AreEqual(second, Read("table", """{"vehicles":{"name":"sat2","velocity_m_s":[],"goal_m":[1,2],"heading_rad":3,"turn_acceleration_rad_s2":null},"t_s":1}"""));
        CollectionAssert.AreEqual(new VehicleCommand?[3], Read("table", """{"vehicles":[]}"""));
    }

    [TestMethod]
    public void ADamagedAnswerIsReadOrNamedAndNeverThrowsAnythingElse()
    {
        var (random, reader, refused) = (new Random(1), new AnswerReader(ScenarioFile.Load(ScenarioFile.Find("table"))), 0);
        var letters = "{}[]\",:0e-.\\nu \0"u8.ToArray();
        for (var trial = 0; trial < 1000; trial++)
        {
            var line = """{"vehicles":[{"name":"sat1","goal_m":[100,200],"heading_rad":100}],"t_s":1}"""u8.ToArray();
            line[random.Next(line.Length)] = trial % 4 == 0 ? (byte)random.Next(256) : letters[random.Next(letters.Length)];
            try
            {
                Assert.IsTrue(reader.Read(line, 1)[0] is { } command && double.IsFinite(command.Value.X + command.Value.Y));
            }
            catch (ControllerFault fault)
            {
                Assert.IsFalse(fault.Message.Any(char.IsControl), fault.Message);
                refused++;
            }
        }

        Assert.IsGreaterThan(500, refused);
    }

    [TestMethod]
    public void AFlightIsAStartItsStepsAndAnEndAndReplaysWithNoController()
    {
        var mock = new MockController(_ => Stay);
        using (mock)
            Assert.AreEqual(0, Run(mock.Address).Status);

        Assert.AreEqual("start step end", string.Join(' ', mock.Heard.Select(line => (string)line["kind"]).Distinct()));
        Assert.AreEqual((23, 0.1, 0.1), (mock.Heard.Count, (double)mock.Heard[0]["period_s"], (double)mock.Heard[2]["t_s"]));
        Assert.IsGreaterThan(0, (double)mock.Heard[0]["vehicles"][1]["max_speed_m_s"]);
        Assert.AreEqual("[1,0]", mock.Heard[5]["vehicles"][1]["goal_m"].ToJsonString());
        Assert.AreEqual(0, Tool.Call("replay", scratch.PathOf("out")).Status);
    }

    [TestMethod]
    [DataRow(null, "step 7 (t = 0.6 s). It closed the connection")]
    [DataRow(Stay + "\n" + Stay, "no step asked for")]
    [DataRow("long", "a line of over 1048576 bytes")]
    [DataRow("", "Does it flush")]
    public void AFailureFailsAFlightThatEndsWell(string seventh, string cause)
    {
        using var mock = new MockController(step => step != 7 ? Stay : seventh == "long" ? new('x', 1_100_000) : seventh);
        var run = Run(mock.Address, "--controller-timeout-s", seventh == "" ? "1" : "60");

        Assert.AreEqual(1, run.Status);
        Assert.Contains(cause, run.Json["failures"][0].ToString());
        Assert.Contains("hold_ordered", run.Json["vehicles"][0].ToString());
        Assert.DoesNotContain("hold_ordered", run.Json["vehicles"][1].ToString());
    }

    [TestMethod]
    [DataRow("consensus")]
    [DataRow("halo-slew")]
    public void ALawThatCannotShareItsFlightRefusesAController(string scenario)
    {
        using var mock = new MockController(_ => MockController.Nobody);

        Tool.Call("run", scenario, "--controller", mock.Address, "--out", scratch.PathOf("out")).AssertRefused("--controller: ");
    }

    [TestMethod]
    public void APlaceInAFormationComesFromTheEstimatesAndNotFromTheTruth()
    {
        const string Ring = """
            duration_s = 2
            law = "pursuit-linear"
            world = { kind = "table" }
            pursuit = { ring_radius_m = 0.6 }
            vehicle = [{ name = "a", start_m = [2, 0] }, { name = "b", start_m = [0, 2] }, { name = "c", start_m = [-1, -1] }]
            """;
        var mock = new MockController(_ => MockController.Nobody);
        using (mock)
            Tool.Call("run", scratch.Write("ring.toml", Ring), "--controller", mock.Address, "--out", scratch.PathOf("out"));

        // The ring is centred on the vehicles.
        Assert.HasCount(23, mock.Heard);
        foreach (var vehicles in mock.Heard[1..^1].Select(step => step["vehicles"].AsArray()))
            Assert.AreEqual(vehicles.Sum(vehicle => (double)vehicle["position_m"][0]), vehicles.Sum(vehicle => (double)vehicle["goal_m"][0]), 1e-8);
    }

    [TestMethod]
    public void InTheLoopNothingIsArmedForAControllerThatFailsAtOnce()
    {
        using var mock = new MockController(_ => "nonsense");
        var call = Tool.Call("hil", scratch.Write("still.toml", Still), "--controller", mock.Address, "--no-console", "--out", scratch.PathOf("out"));

        Assert.AreEqual(1, call.Status);
        Assert.Contains("The controller failed at step 1", call.Error);
        Assert.DoesNotContain("flying", call.Error);
    }

    [TestMethod]
    public void AControllerThatLeavesEveryVehicleOutFliesLikeThePlainRun()
    {
        using var mock = new MockController(_ => MockController.Nobody);
        var scenario = scratch.Write("hop.toml", Tool.Hop);
        var (plain, left) = (Tool.Call("run", scenario, "--json", "--out", scratch.PathOf("a")), Tool.Call("run", scenario, "--json", "--out", scratch.PathOf("b"), "--controller", mock.Address));

        foreach (var key in (string[])["final_error_m", "delta_v_m_s"])
            Assert.AreEqual((double)plain.Json["vehicles"][0][key], (double)left.Json["vehicles"][0][key]);
        Assert.Contains("left every vehicle out", left.Error);
    }

    [TestMethod]
    [DataRow("fsw-no-such-program a.py", "Cannot start 'fsw-no-such-program'")]
    [DataRow("python3 'a.py", "never closed")]
    [DataRow("tcp://127.0.0.1", "tcp://HOST:PORT")]
    public void WhatCannotStartLeavesEarlierResultsAlone(string controller, string cause)
    {
        string[] earlier = [scratch.Write("out/summary.json", "{}"), scratch.Write("many/runs.csv", "{}")];

        Run(controller, "--force").AssertRefused(cause);
        Tool.Call("campaign", "table", "--runs", "1", "--controller", controller, "--force", "--out", scratch.PathOf("many")).AssertRefused(cause);
        Assert.IsTrue(earlier.All(file => File.ReadAllText(file) == "{}"));
    }

    [TestMethod]
    public void ACampaignNamesAFailureAndItsShardsMergeOnlyWithTheirOwnKind()
    {
        using var mock = new MockController(step => step < 3 ? MockController.Nobody : null);
        Tool Shard(int number, string folder, params string[] more) => Tool.Call(["campaign", "table", "--runs", "2", "--shard", $"{number}/2", "--out", scratch.PathOf(folder), .. more]);
        var first = Shard(1, "a", "--controller", mock.Address);
        Shard(2, "b", "--controller", mock.Address);
        Assert.AreEqual(0, Shard(2, "plain").Status);

        Assert.AreEqual(1, first.Status);
        Assert.Contains("failed at step 3", first.Output);
        Assert.Contains($"--controller \"{mock.Address}\"", first.Output);
        Tool.Call("merge", scratch.PathOf("a"), scratch.PathOf("plain"), "--out", scratch.PathOf("mixed")).AssertRefused("flown by the scenario's law");
        var merged = Tool.Call("merge", scratch.PathOf("a"), scratch.PathOf("b"), "--json", "--out", scratch.PathOf("whole")).Json;
        Assert.AreEqual((2, mock.Address), ((int)merged["failed"], (string)merged["controller"]));
    }

    [TestMethod]
    public void InRealTimeALateAnswerIsCountedAndNeverTakenForALaterStep()
    {
        using var gate = new SemaphoreSlim(0);
        using var mock = new MockController(step => gate.Wait(30_000) ? $$$"""{"vehicles":{"name":"sat1","goal_m":[{{{step}}},0]}}""" : null);
        var scenario = ScenarioFile.Load(ScenarioFile.Find("table")) with { HasController = true };
        using var controller = new RealTimeController(new ControllerSource(mock.Address, 60).Open());
        controller.Start(scenario, FlightPlan.For(scenario));
        double? Cycle(int waitMs)
        {
            controller.Ask(new(0, new VehicleView[3], []));
            Thread.Sleep(waitMs);
            return controller.Collect()?[0].Value.Value.X;
        }

        Assert.IsNull(Cycle(0));
        gate.Release();
        Assert.IsTrue(SpinWait.SpinUntil(() => controller.Collect() is not null, 30_000));
        for (var cycle = 0; cycle < 1000; cycle++)
            Assert.IsNull(Cycle(0));
        Assert.AreEqual((2, 1), (controller.Record.Steps, controller.Record.LateAnswers));

        gate.Release(1000);
        double? taken = null;
        Assert.IsTrue(SpinWait.SpinUntil(() => (taken = Cycle(20)) is not null, 20_000));
        Assert.AreEqual(controller.Record.Steps, taken);
        Assert.IsGreaterThan(2, taken.Value);
        var result = controller.Conclude(new(1, Completed: true, []));
        Assert.Contains("over half", result.Problems.Single());
        Assert.IsNotNull(result.Controller.Latency);
    }

    private static VehicleCommand?[] Read(string scenario, string line) => new AnswerReader(ScenarioFile.Load(ScenarioFile.Find(scenario))).Read(Encoding.Latin1.GetBytes(line), timeS: 1);

    private Tool Run(string controller, params string[] more) => Tool.Call(["run", scratch.Write("still.toml", Still), "--controller", controller, "--json", "--out", scratch.PathOf("out"), .. more]);
}
