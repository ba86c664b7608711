using Fsw.Board.Valves;
using Fsw.Core;
using Fsw.Harness.Live.Boards;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Tests.FlightCode.Boards;

[TestClass]
public sealed class ValveDriverTests : IDisposable
{
    private readonly FakeHost _host = new();
    private SimulatedEsp32 _chip;
    private SlowPins _pins;
    private Coils _coils;
    private ValveDriver _driver;

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void TheEnableLineIsTakenFirstAndNoPinRisesAtBoot(bool onOff)
    {
        Open(onOff ? ValveDrive.OnOff : ValveDrive.Pwm);

        Assert.AreEqual(Limits.Jets, _pins.Opened[0]);
        for (var ms = 0; ms < 300; ms++, _host.NowUs += 1000)
        {
            _driver.Beat();
            Assert.DoesNotContain(pin => _chip.Gpio.IsHigh(pin) || _chip.Pwm.IsHigh(pin, _host.NowUs), _pins.Opened);
        }
    }

    [TestMethod]
    [DataRow(1_000_000)]
    [DataRow(333_333)]
    [DataRow(100_000)]
    [DataRow(50_000)]
    [DataRow(10_000)]
    public void EveryValveGivesItsPulseInTheNextPeriodNeverShorterThanAskedAndUpToTheCap(int periodUs)
    {
        Open(ValveDrive.Pwm, periodUs, callUs: 0);
        var random = new Random(periodUs);
        var last = new int[Limits.Jets];
        for (var cycle = 0; cycle < 40; cycle++)
        {
            int[] asked = [.. last.Select(_ => random.Next(4) == 0 ? 0 : random.Next(1, periodUs + 1))];
            var startUs = _host.NowUs;
            var pulses = Period(asked);

            foreach (var (valve, askedUs) in last.Index())
            {
                var capUs = 0.819 * (_host.NowUs - startUs);
                var givenUs = pulses.SingleOrDefault(pulse => pulse.Valve == valve)?.WidthUs ?? 0;
                Assert.IsInRange(Math.Min(askedUs, capUs - 3), askedUs == 0 ? 0 : Math.Min(askedUs + 5 + periodUs / 1e4, capUs + 2), givenUs);
            }

            last = asked;
        }

        Assert.AreEqual(0, _chip.Pwm.EarlyWrites);
    }

    [TestMethod]
    [DataRow(100_000)]
    [DataRow(50_000)]
    public void NoDutyIsWrittenTwiceInAPeriodHoweverTheWritesAreTimed(int periodUs)
    {
        Open(ValveDrive.Pwm, periodUs);
        var random = new Random(1);
        var pulses = 0;
        for (var write = 0; write < 3000; write++)
        {
            _host.NowUs += random.Next(periodUs * 3 / 2);
            _driver.Beat();
            _driver.Drive([.. Enumerable.Range(0, Limits.Jets).Select(_ => random.Next(periodUs))], open: random.Next(20) > 0, mayEnable: true);
            pulses += _coils.Take().Length;
        }

        Assert.AreEqual(0, _chip.Pwm.EarlyWrites);
        Assert.IsGreaterThan(10_000, pulses);
    }

    [TestMethod]
    public void ThePeriodsKeepStepWithATimerThatIsNotQuiteTenHertz()
    {
        Open(ValveDrive.Pwm, callUs: 0);
        Period(All(10_000));

        // An hour, in which a loop at exactly 10 Hz would slip by two periods.
        _host.NowUs = _driver.PeriodStartAfter(_host.NowUs + 3_600_000_000);
        _coils.Take();
        var startUs = _host.NowUs;

        Assert.AreEqual(startUs, Period(All(10_000))[0].StartUs);
    }

    [TestMethod]
    public void ACloseThatComesTooSoonDropsTheEnableLineAndNoOldPulseFiresLater()
    {
        Open(ValveDrive.Pwm, callUs: 0);
        Period(All(70_000));
        _driver.Drive(All(80_000), open: true, mayEnable: true);
        _coils.Take();

        Assert.IsEmpty(Period(All(0), open: false));
        Assert.IsEmpty(Period(All(20_000)));
        Assert.IsEmpty(Period(All(20_000)));
        Assert.AreEqual(20_000, Period(All(20_000)).Max(pulse => pulse.WidthUs), 20);
        Assert.AreEqual(0, _chip.Pwm.EarlyWrites);
    }

    [TestMethod]
    [DataRow(100_000, true, true)]
    [DataRow(333_333, true, true)]
    [DataRow(142_857, true, true)]
    [DataRow(60_000, false, true)]
    [DataRow(100_001, false, true)]
    [DataRow(5000, false, false)]
    [DataRow(0, false, false)]
    [DataRow(int.MinValue, false, false)]
    [DataRow(2_000_000, false, false)]
    public void PwmRunsOnlyAtWholeHertz(int periodUs, bool pwm, bool onOff)
    {
        Open(ValveDrive.Pwm);
        Assert.AreEqual(pwm, _driver.CanRunAt(periodUs));
        Open(ValveDrive.OnOff);
        Assert.AreEqual(onOff, _driver.CanRunAt(periodUs));
    }

    [TestMethod]
    [DataRow(60_000, 100)]
    [DataRow(15_000, 25)]
    [DataRow(600, 1)]
    [DataRow(0, 0)]
    public void OnOffValvesOpenForWholePeriodsAndCarryTheRestOver(int askedUs, int periodsOpen)
    {
        Open(ValveDrive.OnOff, 60_000);
        var writes = _chip.Gpio.AllocatingWrites;

        Pulse[] pulses = [.. Enumerable.Range(0, 100).SelectMany(_ => Period(All(askedUs)))];

        Assert.HasCount(periodsOpen * Limits.Jets, pulses);
        Assert.DoesNotContain(pulse => pulse.WidthUs != 60_000, pulses);
        Assert.IsEmpty(Period(All(60_000), open: false));
        Assert.AreEqual(writes, _chip.Gpio.AllocatingWrites);
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void ShuttingClosesThePinsAsWellAsTheEnableLine(bool onOff)
    {
        Open(onOff ? ValveDrive.OnOff : ValveDrive.Pwm);
        Period(All(100_000));
        _driver.Drive(All(onOff ? 100_000 : 70_000), open: true, mayEnable: true);
        Assert.IsNotEmpty(_coils.Take().Concat(Period(All(100_000))));

        _driver.Shut();

        _host.NowUs = _driver.PeriodStartAfter(_host.NowUs);
        Assert.IsEmpty(_coils.Take());
        Assert.DoesNotContain(pin => _chip.Gpio.IsHigh(pin) || _chip.Pwm.IsHigh(pin, _host.NowUs), _pins.Opened);
    }

    public void Dispose() => _chip.Dispose();

    private static int[] All(int onTimeUs) => [.. Enumerable.Repeat(onTimeUs, Limits.Jets)];

    private void Open(ValveDrive drive, int periodUs = 100_000, int callUs = 300)
    {
        var map = VirtualBoard.Wiring(drive, Limits.Jets);
        _chip = new(map, () => _host.NowUs);
        _pins = new(_chip.Pins, _host) { CallUs = callUs };
        _coils = new(_chip, _host);
        _driver = ValveDriver.Open(map, _pins, _host);
        _host.NowUs = _driver.PeriodStartAfter(_driver.Restart(periodUs));
    }

    private Pulse[] Period(int[] onTimeUs, bool open = true)
    {
        _driver.Beat();
        _driver.Drive(onTimeUs, open, mayEnable: true);
        for (var endUs = _driver.PeriodStartAfter(_host.NowUs); _host.NowUs < endUs; _host.NowUs = Math.Min(endUs, _host.NowUs + 50_000))
            _driver.Beat();
        return _coils.Take();
    }
}
