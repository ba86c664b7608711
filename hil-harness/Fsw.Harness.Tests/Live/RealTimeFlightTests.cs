using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Fsw.Core;
using Fsw.Core.Link;
using Fsw.Harness.Flights.Logs;
using Fsw.Harness.Laws;
using Fsw.Harness.Live.Link;
using Fsw.Harness.Live.Network;

namespace Fsw.Harness.Tests.Live;

/// <summary>Flights over real MQTT. They mostly sleep, so all run at once, and after the tests that load the processor.</summary>
[TestClass]
[DoNotParallelize]
public class RealTimeFlightTests
{
    private const string Pair = """
        duration_s = 22
        tolerance_m = 0.01
        world = { kind = "table", tilt_rad = [3e-4, 0] }
        vehicle = [{ name = "a", start_m = [-1, 0], goal_m = [-1, 0.15], heading_deg = 30 }, { name = "b", start_m = [1, 0], goal_m = [1.1, 0.1] }]
        """;

    private const string Single = """
        duration_s = 18
        world = { kind = "table" }
        vehicle = [{ name = "a", start_m = [-1, 1], goal_m = [-0.9, 1.1], heading_deg = 60 }]
        """;

    private const string Long = """
        duration_s = 200
        world = { kind = "table" }
        vehicle = [{ name = "a", start_m = [-2, 1], goal_m = [2, 1] }]
        """;

    private static readonly string[] Poor = ["--delay-ms", "200", "--jitter-ms", "50", "--loss-percent", "10"];

    private static readonly Lazy<Dictionary<string, Task<bool>>> Flights = new(() => new Action<Files>[]
    {
        ThroughTheEmbeddedBroker, ThroughMosquitto, OverAPoorLink, OverPoorDatagrams, WithAnExternalBoardOverTls, InOrbit, InFormation, AfterTheBrokerIsKilled,
        AGroundStationFliesOnlyOnTheOperatorsWord, AnAbortAndCtrlCCloseTheValves, ASecondStationAndRetainedFramesChangeNothing, AHungLoopIsCutOff,
        AJetCheckAloneIsNeitherAPassNorAFailure,
    }.ToDictionary(flight => flight.Method.Name, flight => Session.OnOwnThread(() =>
    {
        using var files = new Files();
        flight(files);
        return true;
    })));

    [TestMethod]
    [DataRow(nameof(ThroughTheEmbeddedBroker))]
    [DataRow(nameof(ThroughMosquitto))]
    [DataRow(nameof(OverAPoorLink))]
    [DataRow(nameof(OverPoorDatagrams))]
    [DataRow(nameof(WithAnExternalBoardOverTls))]
    [DataRow(nameof(InOrbit))]
    [DataRow(nameof(InFormation))]
    [DataRow(nameof(AfterTheBrokerIsKilled))]
    [DataRow(nameof(AGroundStationFliesOnlyOnTheOperatorsWord))]
    [DataRow(nameof(AnAbortAndCtrlCCloseTheValves))]
    [DataRow(nameof(AJetCheckAloneIsNeitherAPassNorAFailure))]
    [DataRow(nameof(ASecondStationAndRetainedFramesChangeNothing))]
    [DataRow(nameof(AHungLoopIsCutOff))]
    public Task Flight(string name) => Flights.Value[name];

    private static void ThroughTheEmbeddedBroker(Files files)
    {
        using var hil = files.Start("hil", Pair);
        files.AssertPassedAndReplays(hil.Result());
        Assert.HasCount(1 + 221, File.ReadAllLines(Path.Combine(files.Out, "b.csv")));
    }

    private static void ThroughMosquitto(Files files)
    {
        using var broker = new Mosquitto();
        using var hil = files.Start("hil", Pair, "--broker", broker.Url);
        files.AssertPassedAndReplays(hil.Result());
    }

    private static void OverAPoorLink(Files files)
    {
        using var hil = files.Start("hil", Pair, Poor);
        var board = hil.Result().Json["boards"][0];
        Assert.IsGreaterThan(10, (long)files.AssertPassedAndReplays(hil.Result()).Json["gaps"]["unheard_cycles"]);
        Assert.AreEqual(0.1, (double)board["lost_reports"] / (double)board["cycles"], 0.07);
        Assert.IsGreaterThanOrEqualTo(0.4, (double)board["round_trip_s"]);
    }

    private static void OverPoorDatagrams(Files files)
    {
        using var hil = files.Start("hil", Pair, "--link", "udp", "--delay-ms", "20", "--jitter-ms", "160", "--loss-percent", "20");
        hil.Expect("Link to a: datagrams");
        files.AssertPassedAndReplays(hil.Result());
        Assert.IsGreaterThan(80, (long)hil.Result().Json["boards"][0]["datagram_reports"]);
    }

    private static void WithAnExternalBoardOverTls(Files files)
    {
        using var key = ECDsa.Create();
        var request = new CertificateRequest("CN=localhost", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(System.Net.IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        var (ca, identity) = (files.Write("ca.pem", certificate.ExportCertificatePem()), files.Write("broker.pem", $"{certificate.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}"));
        string[] login = ["--user", "lab", "--password-file", files.Write("password", "open sesame\n")];

        using var hil = files.Start("hil", Pair, ["--external", "b", "--listen", "mqtts://127.0.0.1:0", "--certificate", identity, .. login]);
        var url = hil.Expect(@"mqtts://[\d.]+:\d+").Value;
        Tool.Call(["hil", "table", "--broker", url, .. login]).AssertRefused("TLS failed");
        Tool.Call("hil", "table", "--broker", url.Replace("//", "//lab:wrong@", StringComparison.Ordinal), "--ca", ca).AssertRefused("refused the user name or password");

        var flags = new HashSet<BoardFlags>();
        using var watcher = new BrokerClient(BrokerAddress.Parse(url, "") with { Credentials = new("lab", "open sesame"), Pinned = certificate }, message => flags.Add((BoardFlags)message.Payload[14]));
        watcher.Connect("watcher");
        watcher.Subscribe("fsw/b/down");
        using var board = new Session(["board", "--broker", url, "--name", "b", "--ca", ca, .. login]);
        files.AssertPassedAndReplays(hil.Result());
        Assert.Contains(flag => flag.HasFlag(BoardFlags.ValvesEnabled), flags);
        Assert.DoesNotContain(flag => flag.HasFlag(BoardFlags.EnableLineHigh), flags);
        Assert.AreEqual(0, board.CtrlC().Status);
    }

    private static void InOrbit(Files files)
    {
        using var hil = files.Start("hil", """
            duration_s = 22
            world = { kind = "orbit", semi_major_axis_m = 7e6 }
            vehicle = [{ name = "a", max_acceleration_m_s2 = 0.2, start_m = [0, 0, 0], goal_m = [0.1, 0.1, -0.1] }]
            """);
        hil.Expect("a: flying");
        hil.Type("jets a");
        hil.Expect("Refused. a: in orbit it has no jets");
        files.AssertPassedAndReplays(hil.Result());
    }

    private static void InFormation(Files files)
    {
        using var hil = files.Start("hil", """
            law = "pursuit-linear"
            duration_s = 22
            world = { kind = "table" }
            pursuit = { ring_radius_m = 0.6 }
            vehicle = [{ name = "a", start_m = [-0.7, 0] }, { name = "b", start_m = [0.7, 0] }]
            """);
        hil.Expect("a: flying");
        hil.Type("goal a 1 1");
        hil.Expect("Refused. a: a formation law decides where it goes");
        files.AssertPassedAndReplays(hil.Result());
    }

    private static void AfterTheBrokerIsKilled(Files files)
    {
        using var broker = new Mosquitto();
        using var hil = files.Start("hil", Long, "--broker", broker.Url);
        hil.Expect("a: flying");
        Thread.Sleep(3000);
        broker.Kill();
        hil.Expect("a: no report");
        Thread.Sleep(1000);
        broker.Start();
        hil.Expect("a: disarmed, and ready to arm");
        Thread.Sleep(1000);

        var result = hil.CtrlC();
        Assert.AreEqual((1, true), (result.Status, (bool)result.Json["boards"][0]["valves_closed"]));
        var modes = files.Modes();
        CollectionAssert.AreEqual(new[] { Mode.Flying, Mode.Braking, Mode.Disarmed }, modes.SkipWhile(mode => mode != Mode.Flying).Take(3).ToArray());
        Assert.AreEqual(1, modes.Count(mode => mode == Mode.Flying));
        Assert.IsLessThan(0.02, Math.Abs(double.Parse(File.ReadLines(Path.Combine(files.Out, "a.csv")).Last().Split(',')[4], provider: null)));

        var replay = Tool.Call("replay", files.Out, "--json");
        Assert.AreEqual(0, replay.Status, replay.Error);
        Assert.IsGreaterThan(0, (long)replay.Json["gaps"]["unreplayable_cycles"]);
    }

    private static void AGroundStationFliesOnlyOnTheOperatorsWord(Files files)
    {
        using var lab = new Lab(ScenarioFile.Parse(Single));
        using (var inMetres = files.Start("fly", Single, "--broker", $"{lab.Broker}", "--up", "y"))
        {
            inMetres.Expect("not on the table. Check --units");
            inMetres.Type("arm");
            inMetres.Expect("Refused. a: ");
            inMetres.Type("quit");
            Assert.AreEqual("No vehicle flew.", (string)inMetres.Result().Json["failures"][0]);
        }

        using var fly = files.Start("fly", Single, "--broker", $"{lab.Broker}", "--units", "mm", "--up", "y");
        fly.Expect("a: disarmed, and ready to arm");
        Thread.Sleep(1000);
        Assert.IsFalse(lab.HasFired);
        fly.Type("arm");
        fly.Expect("The frame and jets of a are proved");
        files.AssertPassedAndReplays(fly.Result());
        Assert.IsLessThan(0.02, (lab.PositionM - new Vec3(-0.9, 1.1)).Length);
    }

    private static void AJetCheckAloneIsNeitherAPassNorAFailure(Files files)
    {
        using var lab = new Lab(ScenarioFile.Parse(Long));
        using var fly = files.Fly(Long, lab);
        fly.Expect("a: disarmed, and ready to arm");
        fly.Type("jets a");
        fly.Expect("jet 8, at");
        fly.Type("quit");

        var result = fly.Result();
        Assert.AreEqual((0, false, true, 0), (result.Status, (bool)result.Json["passed"], (bool)result.Json["check_only"], result.Json["failures"].AsArray().Count));
        var report = File.ReadAllText(Path.Combine(files.Out, "report.html"));
        Assert.Contains("<strong>CHECKED</strong>", report);
        Assert.DoesNotContain("Flies to the end", report);
    }

    private static void AnAbortAndCtrlCCloseTheValves(Files files)
    {
        using var lab = new Lab(ScenarioFile.Parse(Long));
        using var fly = files.Fly(Long, lab);
        fly.Expect("a: disarmed, and ready to arm");
        foreach (var (word, answer) in new[]
        {
            ("jets a", "jet 2, at \\(0.12, 0.12\\) m, should push it towards 180° from its x axis and turn it left"), ("abort", "a: aborted"), ("arm", "Refused. a: it is aborted"),
            ("hold", "Refused. Every vehicle is aborted"), ("clear", "ready to arm"), ("arm", "a: flying"), ("hold", "a: holding"), ("resume", "a: flying"),
        })
        {
            fly.Type(word);
            fly.Expect(answer);
        }

        Assert.IsTrue((bool)fly.CtrlC().Json["boards"][0]["valves_closed"]);
        Assert.AreEqual(Mode.Aborted, files.Modes()[^1]);
        Assert.IsTrue(lab.HasFired);
        Session.WaitUntil(() => lab.SinceOpenS > 1, () => "The valves still fire.");
    }

    private static void ASecondStationAndRetainedFramesChangeNothing(Files files)
    {
        using var lab = new Lab(ScenarioFile.Parse(Long));
        var heard = new System.Collections.Concurrent.ConcurrentQueue<byte[]>();
        using var recorder = new BrokerClient(lab.Broker, message => heard.Enqueue(message.Payload));
        recorder.Connect("recorder");
        recorder.Subscribe("fsw/a/up");
        using (var first = files.Fly(Long, lab))
        {
            first.Expect("ready to arm");
            first.Type("arm");
            first.Expect("a: flying");

            using var otherFiles = new Files();
            using var second = otherFiles.Fly(Long, lab);
            second.Expect("a: another ground station holds its board");
            second.Type("arm");
            second.Expect("Refused");
            second.CtrlC();
            first.Type("hold");
            first.Expect("a: holding");
            first.Type("quit");
            first.Result();
        }

        CollectionAssert.AreEqual(new[] { Mode.Unconfigured, Mode.Disarmed, Mode.Flying, Mode.Holding, Mode.Disarmed }, files.Modes());
        Session.WaitUntil(() => lab.SinceOpenS > 1, () => "The valves still fire.");
        byte[][] whole = [.. heard];
        foreach (var frame in whole.Take(Array.FindLastIndex(whole, frame => frame[2] == (byte)FrameKind.Command && frame[12] == (byte)Order.Arm) + 30))
        {
            recorder.Publish(new("fsw/a/up", frame, Retained: true));
            Thread.Sleep(25);
        }

        Assert.IsGreaterThan(2, lab.SinceOpenS);
    }

    private static void AHungLoopIsCutOff(Files files)
    {
        using var lab = new Lab(ScenarioFile.Parse(Long));
        using var fly = files.Fly(Long, lab);
        fly.Expect("ready to arm");
        fly.Type("arm");
        Session.WaitUntil(() => lab.HasFired, () => "It never fired.");
        lab.Board.Hang();
        fly.Expect("a: no report");
        Session.WaitUntil(() => lab.SinceOpenS > 1, () => "The valves still fire.");
        Assert.Contains("did not confirm that its valves are closed", (string)fly.CtrlC().Json["failures"][0]);
        Assert.AreEqual(0, Tool.Call("replay", files.Out).Status);
    }

    private sealed class Files : IDisposable
    {
        private readonly ScratchFolder _folder = new();

        public string Out => _folder.PathOf("out");

        public string Write(string name, string text) => _folder.Write(name, text);

        public Session Start(string command, string toml, params string[] options) => new([command, Write("flight.toml", toml), "--out", Out, "--force", "--json", .. options]);

        public Session Fly(string toml, Lab lab) => Start("fly", toml, "--broker", $"{lab.Broker}", "--units", "mm", "--up", "y", "--no-frame-check");

        /// <summary>Returns the replay.</summary>
        public Tool AssertPassedAndReplays(Tool flight)
        {
            Assert.AreEqual(0, flight.Status, flight.Error + flight.Output);
            var replay = Tool.Call("replay", Out, "--json");
            Assert.AreEqual((0, 0), (replay.Status, (long)replay.Json["gaps"]["unreplayable_cycles"]), replay.Error + replay.Output);
            Assert.IsGreaterThan(150, (long)replay.Json["cycles"]);
            return replay;
        }

        /// <summary>Those in the log's telemetry, each once for as long as it lasts.</summary>
        public Mode[] Modes()
        {
            using var log = FlightLogReader.Open(Path.Combine(Out, "flight.log"));
            var telemetry = new Telemetry();
            Mode[] modes = [.. log.Cycles().Where(cycle => telemetry.Read(cycle.Outputs.Telemetry)).Select(_ => telemetry.Mode)];
            return [.. modes.Where((mode, index) => index == 0 || mode != modes[index - 1])];
        }

        public void Dispose() => _folder.Dispose();
    }
}
