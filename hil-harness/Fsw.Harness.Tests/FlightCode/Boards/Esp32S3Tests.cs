using Fsw.Board.Setup;
using Fsw.Board.Valves;
using Fsw.Harness.Live.Boards;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Tests.FlightCode.Boards;

[TestClass]
public sealed class Esp32S3Tests : IDisposable
{
    private const int Valves = 8;

    private readonly FakeHost _host = new();
    private readonly PinMap _map = VirtualBoard.Wiring(ValveDrive.Pwm, Valves, Chip.Esp32S3);
    private readonly SimulatedEsp32 _chip;

    public Esp32S3Tests() => _chip = new(_map, () => _host.NowUs);

    [TestMethod]
    public void OnlyPinsWithNoOtherUseAreAllowed()
    {
        // From the GPIO table of ESP-IDF's manual, and UART0's two pins.
        int[] strapping = [0, 3, 45, 46], usbAndSerial = [19, 20, 43, 44];
        var free = Enumerable.Range(0, 49).Except(Enumerable.Range(22, 16)).Except(strapping).Except(usbAndSerial);

        CollectionAssert.AreEqual(free.ToArray(), Enumerable.Range(-1, 60).Where(pin => _map.PinProblem(pin) is null).ToArray());
    }

    [TestMethod]
    public void ANinthValveNeedsTheOnOffDrive()
    {
        var map = new PinMap { Chip = Chip.Esp32S3, Valves = [.. Enumerable.Range(4, 9)], Enable = 1, Heartbeat = 2 };

        Assert.Contains("8 PWM channels", map.Problem());
        Assert.ThrowsExactly<ArgumentOutOfRangeException>(() => _chip.Pwm.Create(12, 9, 10, 0));
        map.Drive = Drive.OnOff;
        Assert.IsNull(map.Problem());
    }

    [TestMethod]
    public void AVirtualBoardHasItsChipsLimits()
    {
        Assert.Contains("8 PWM channels", Assert.ThrowsExactly<InputException>(() => new VirtualBoard("a", ValveDrive.Pwm, 9, null, chip: Chip.Esp32S3)).Message);
        Tool.Call("board", "--broker", "mqtt://127.0.0.1:1", "--name", "a", "--chip", "esp32-c3").AssertRefused("no floating-point unit");
    }

    [TestMethod]
    [DataRow(0.5, 50_000)]
    [DataRow(0.90005, 89_990)]
    [DataRow(0.00015, 0)]
    [DataRow(0.00025, 12)]
    public void ADutyIsTruncatedToThirteenBitsAndNeverWraps(double duty, int widthUs)
    {
        var channel = _chip.Pwm.Create(0, 1, 10, duty);
        channel.Start();
        var latchedUs = _host.NowUs += 100_000;
        _chip.Pins.OpenLine(_map.Enable);

        Assert.AreEqual((widthUs > 0, false), (_chip.Pwm.IsHigh(0, latchedUs + Math.Max(0, widthUs - 1)), _chip.Pwm.IsHigh(0, latchedUs + widthUs)));
    }

    [TestMethod]
    public void TheDriverTakesExactlyTheRatesThatTheTimersCanKeep()
    {
        var driver = ValveDriver.Open(_map, _chip.Pins, _host);
        for (var hertz = 1; hertz <= 100; hertz++)
        {
            var periodUs = (int)Math.Round(1e6 / hertz);
            Assert.AreEqual(hertz >= 10, driver.CanRunAt(periodUs), $"{hertz} Hz");
            if (hertz < 10)
            {
                Assert.ThrowsExactly<ArgumentException>(() => driver.Restart(periodUs));
                continue;
            }

            // A thousand periods of ESP-IDF's divider, each unit of which is 0.4 µs.
            var originUs = driver.Restart(periodUs);
            var thousandUs = (long)Math.Round(80e6 * 256 / 8192 / hertz, MidpointRounding.AwayFromZero) * 400;
            Assert.AreEqual(originUs + thousandUs, driver.PeriodStartAfter(originUs + thousandUs - 10), $"{hertz} Hz");
        }
    }

    [TestMethod]
    [DataRow(100_000)]
    [DataRow(66_667)]
    [DataRow(50_000)]
    [DataRow(10_000)]
    public void APulseIsNeverShorterThanAskedNorACountLonger(int periodUs)
    {
        var driver = ValveDriver.Open(_map, _chip.Pins, _host);
        var coils = new Coils(_chip, _host);
        var random = new Random(periodUs);
        var longestUs = (int)(0.819 * periodUs);
        var last = new int[Valves];
        _host.NowUs = driver.PeriodStartAfter(driver.Restart(periodUs));
        for (var cycle = 0; cycle < 300; cycle++)
        {
            int[] asked = [longestUs, 0, .. Enumerable.Range(2, Valves - 2).Select(_ => random.Next(1, longestUs))];
            driver.Beat();
            driver.Drive(asked, open: true, mayEnable: true);
            _host.NowUs = driver.PeriodStartAfter(_host.NowUs);
            var pulses = coils.Take();

            foreach (var (valve, askedUs) in last.Index())
                Assert.IsInRange(askedUs, askedUs == 0 ? 0 : askedUs + 4 + periodUs / 8192.0, pulses.SingleOrDefault(pulse => pulse.Valve == valve)?.WidthUs ?? 0);
            last = asked;
        }

        Assert.AreEqual(0, _chip.Pwm.EarlyWrites);
    }

    public void Dispose() => _chip.Dispose();
}
