using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Fsw.Harness.Device.Flashing;
using Fsw.Harness.Tests.Model.ScenarioFiles;

namespace Fsw.Harness.Tests.Device.Flashing;

[TestClass]
public sealed class BoardFileTests : IDisposable
{
    public const string S3Board = """
        name = "sat1"
        chip = "ESP32S3"
        link = "mqtt"
        pins = { drive = "on-off", valves = [4, 5, 6, 7, 8, 9, 10, 11, 12], enable = 1, heartbeat = 2 }
        wifi = { name = "läb \"5\"" }
        broker = { url = "mqtt://127.0.0.1:1884", user = "lab" }
        """;

    private readonly ScratchFolder _scratch = new();

    [TestMethod]
    public void InitWritesAFileThatCheckAccepts()
    {
        var written = Tool.Call("init", "board", _scratch.PathOf("lab/"), "--json").Json;
        var check = Tool.Call("check", (string)written["file"], "--json");

        Assert.AreEqual(("board", 0, ""), ((string)written["kind"], check.Status, check.Error));
        Assert.AreEqual(("esp32", "udp", "[4,18,19,21,22,23,25,26]"), ((string)check.Json["chip"], (string)check.Json["link"], check.Json["pins"]["valves"].ToJsonString()));
        Assert.Contains("OK", Tool.Call("check", (string)written["file"]).Output);
    }

    [TestMethod]
    public void EveryKeyIsRead()
    {
        var check = Tool.Call("check", _scratch.Write("b.toml", S3Board), "--json").Json;

        Assert.AreEqual(("esp32-s3", "mqtt", "läb \"5\""), ((string)check["chip"], (string)check["link"], (string)check["wifi"]["name"]));
        Assert.AreEqual("""{"drive":"on-off","valves":[4,5,6,7,8,9,10,11,12],"enable":1,"heartbeat":2}""", check["pins"].ToJsonString());
        Assert.AreEqual("""{"url":"mqtt://127.0.0.1:1884","user":"lab"}""", check["broker"].ToJsonString());
        Assert.Contains("is the board itself", (string)check["warnings"][0]);
    }

    [TestMethod]
    [DataRow("[]", "terminal-smc first-order-smc")]
    [DataRow("[\"terminal-smc\", \"tracking\", \"tracking\"]", "terminal-smc first-order-smc tracking")]
    [DataRow("[\"pursuit-linear\"]", "terminal-smc first-order-smc pursuit-linear pursuit-nonlinear")]
    public void CheckListsEveryLawThatTheBoardWillFly(string laws, string flown) =>
        Assert.AreEqual(flown, string.Join(' ', Tool.Call("check", _scratch.Write("b.toml", $"laws = {laws}\n{S3Board}"), "--json").Json["laws"].AsArray()));

    [TestMethod]
    [DataRow("# laws = [\"tracking\"]", "laws = [\"traking\"]", "line 6: laws")]
    [DataRow("# laws = [\"tracking\"]", "laws = \"tracking\"", "a list in square brackets")]
    [DataRow("format = 1", "format = 2", "line 2: format: the file has format 2")]
    [DataRow("\"sat1\"", "\"sat/1\"", "line 3: name: must be 1 to 32 letters")]
    [DataRow("\"esp32\"", "\"ESP32-C3\"", "line 4: chip: the ESP32-C3 has no floating-point unit")]
    [DataRow("\"esp32\"", "\"rp2040\"", "line 4: chip: the firmware does not know the pins and timers of 'rp2040'")]
    [DataRow("\"esp32\"", "\"esp32-s3\"", "line 10: pins.valves: GPIO 19 carries the USB port. Choose from 1, 2,")]
    [DataRow("\"udp\"", "\"upd\"", "line 5: link: 'upd' is not known. Did you mean 'udp'?")]
    [DataRow("[4, 18,", "[4, 12,", "line 10: pins.valves: GPIO 12 is a strapping pin")]
    [DataRow("[4, 18, 19, 21, 22, 23, 25, 26]", "[]", "line 10: pins.valves: the list is empty")]
    [DataRow("enable = 27", "enable = 18", "line 11: pins.enable: GPIO 18 is already valve 2.")]
    [DataRow("heartbeat = 32", "", "line 8: pins: 'heartbeat' is missing.")]
    [DataRow("heartbeat", "hartbeat", "Did you mean 'heartbeat'?")]
    [DataRow("name = \"lab\"", "name = \"\"", "line 15: wifi.name: must be 1 to 32 bytes")]
    [DataRow("192.168.1.2", "broker.lab", "line 18: broker.url: the host must be an IPv4 address")]
    [DataRow("192.168.1.2", "192.168.1.010", "no leading zeros")]
    [DataRow("192.168.1.2", "192.168.1", "line 18: broker.url: the host must be an IPv4 address")]
    [DataRow("192.168.1.2", "[::1]", "must be an IPv4 address")]
    [DataRow("mqtt://192", "192", "line 18: broker.url: it must be mqtt://HOST:PORT")]
    [DataRow("mqtt://192", "mqtts://192", "needs broker.ca")]
    [DataRow("# ca", "ca", "line 20: broker.ca: this is for TLS")]
    [DataRow("[wifi]", "[wifi]\npassword = \"hunter22\"", "line 15: wifi.password: a board file holds no password")]
    [DataRow("[wifi]", "[wifi]\npassword = hunter22", "line 15: not valid TOML")]
    [DataRow("mqtt://192", "mqtt://lab:hunter22@192", "with no login")]
    [DataRow("\"mqtt://192", "mqtt://lab:hunter22@192", "line 18: not valid TOML")]
    public void AMistakeIsPlacedAndNoPasswordIsShown(string right, string wrong, string cause)
    {
        var check = Tool.Call("check", _scratch.Write("b.toml", BoardFile.Example.Replace(right, wrong)));

        check.AssertRefused(cause);
        Assert.Contains("b.toml, line ", check.Error);
        Assert.DoesNotContain("hunter22", check.Error);
    }

    [TestMethod]
    public void AnS3HasOnlyEightPwmValves() => Tool.Call("check", _scratch.Write("b.toml", S3Board.Replace("on-off", "pwm"))).AssertRefused("pins.valves: the ESP32-S3 has 8 PWM channels");

    [TestMethod]
    public void TlsTakesANameAndOnlyTheCertificateFromItsFile()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var certificate = new CertificateRequest("CN=lab", key, HashAlgorithmName.SHA256).CreateSelfSigned(DateTimeOffset.UnixEpoch, DateTimeOffset.UnixEpoch.AddDays(1));
        var path = _scratch.Write("b.toml", BoardFile.Example.Replace("mqtt://192.168.1.2:1883", "mqtts://broker.lab").Replace("# ca", "ca"));
        Assert.Contains("there is no file", Samples.Refusal(() => BoardFile.Load(path)));
        _scratch.Write("ca.pem", key.ExportPkcs8PrivateKeyPem());
        Assert.Contains("does not hold a PEM certificate", Samples.Refusal(() => BoardFile.Load(path)));
        _scratch.Write("ca.pem", $"{key.ExportPkcs8PrivateKeyPem()}\n{certificate.ExportCertificatePem()}");

        var settings = BoardFile.Load(path).Settings;

        Assert.AreEqual(("broker.lab", 8883, certificate.ExportCertificatePem() + "\n"), (settings.BrokerHost, settings.BrokerPort, settings.Authority));
    }

    [TestMethod]
    public void AnotherKindOfFileIsNamed()
    {
        Tool.Call("firmware", _scratch.Write("s.toml", Tool.Hop)).AssertRefused("this is a scenario, not a board file");
        Tool.Call("firmware", _scratch.PathOf("absent.toml")).AssertRefused("fsw init board");
    }

    public void Dispose() => _scratch.Dispose();
}
