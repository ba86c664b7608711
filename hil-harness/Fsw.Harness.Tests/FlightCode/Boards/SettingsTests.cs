using Fsw.Board;
using Fsw.Board.Device;
using Fsw.Board.Setup;
using Fsw.Harness.Live.Boards;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Tests.FlightCode.Boards;

[TestClass]
public class SettingsTests
{
    private readonly BoardSettings _settings = Settings.OfThisBoard();

    [TestMethod]
    public void TheExampleIsValid() => Assert.IsNull(_settings.Problem());

    [TestMethod]
    public void OnlyUnrestrictedPinsAreAllowed()
    {
        int[] unrestricted = [4, 18, 19, 21, 22, 23, 25, 26, 27, 32, 33];
        for (var pin = -1; pin < 50; pin++)
        {
            int[] others = [.. unrestricted.Except([pin])];
            PinMap[] maps =
            [
                new() { Valves = [others[0], pin], Enable = others[1], Heartbeat = others[2] },
                new() { Valves = [others[0]], Enable = pin, Heartbeat = others[2] },
                new() { Valves = [others[0]], Enable = others[1], Heartbeat = pin },
            ];
            Assert.AreEqual(unrestricted.Contains(pin) ? 3 : 0, maps.Count(map => map.Problem() is null), $"GPIO {pin}");
        }
    }

    [TestMethod]
    [DataRow(new[] { 4, 12 }, "Pins.Valves[1]: GPIO 12 is a strapping pin")]
    [DataRow(new[] { 4, 18, 4 }, "Pins.Valves[2]: GPIO 4 is already Pins.Valves[0].")]
    [DataRow(new[] { 32 }, "Pins.Valves[0]: GPIO 32 is already Pins.Enable.")]
    [DataRow(new int[0], "Pins.Valves is empty.")]
    public void ABadPinIsNamedAndNoPinIsTouched(int[] valves, string problem)
    {
        _settings.Pins.Valves = valves;

        var (line, opened) = Boot();

        Assert.StartsWith($"Wrong setting: {problem}", line);
        Assert.IsEmpty(opened);
    }

    [TestMethod]
    public void TheValvesAreClosedEvenIfAnotherSettingIsWrong()
    {
        _settings.WifiName = "";

        var (line, opened) = Boot();

        Assert.Contains("WifiName", line);
        CollectionAssert.IsSubsetOf(_settings.Pins.Valves, opened);
    }

    [TestMethod]
    [DataRow("Name", "")]
    [DataRow("Name", "a/b")]
    [DataRow("Name", "#")]
    [DataRow("Name", "sät")]
    [DataRow("Name", "abcdefghijklmnopqrstuvwxyz0123456")]
    [DataRow("BrokerHost", "broker.lab")]
    [DataRow("BrokerHost", "192.168.1.256")]
    [DataRow("BrokerHost", "192.168..1")]
    [DataRow("BrokerHost", "192.168.1.10:1883")]
    [DataRow("BrokerPort", 0)]
    [DataRow("User", "")]
    [DataRow("Authority", "ca.pem")]
    public void ABadSettingIsNamedWithoutItsSecrets(string setting, object value)
    {
        typeof(BoardSettings).GetField(setting).SetValue(_settings, value);

        Assert.Contains(setting, _settings.Problem());
        Assert.DoesNotContain(_settings.Password, _settings.Problem());
    }

    [TestMethod]
    public void TlsAllowsTheNameThatIsInTheCertificate()
    {
        (_settings.BrokerHost, _settings.Authority) = ("broker.lab", "-----BEGIN CERTIFICATE-----\nAAAA\n-----END CERTIFICATE-----");

        Assert.IsNull(_settings.Problem());
    }

    [TestMethod]
    public void ABoardCanHaveAnyVehiclesName()
    {
        Assert.IsTrue(BoardSettings.IsName("Az09-_".PadRight(ScenarioLimits.VehicleNameLength, 'x')));
        Assert.ThrowsExactly<InputException>(() => new VirtualBoard("a/+", ValveDrive.Pwm, 8, null));
    }

    private (string Line, List<int> Opened) Boot()
    {
        var host = new FakeHost();
        using var chip = new SimulatedEsp32(_settings.Pins, () => host.NowUs);
        var pins = new SlowPins(chip.Pins, host);
        Firmware.Run(_settings, pins, host, new FakeBroker(host), _ => new FakePort(), System.Security.Cryptography.HMACSHA256.HashData);
        return (host.Lines.Single(), pins.Opened);
    }
}
