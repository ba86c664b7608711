using System.Device.Pwm;
using Fsw.Board.Valves;
using Fsw.Harness.Live.Boards;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Tests.FlightCode.Boards;

namespace Fsw.Harness.Tests.Live;

/// <summary>The simulated pins must have the ESP32's faults, or the drivers' tests would prove nothing.</summary>
[TestClass]
public sealed class SimulatedPinTests : IDisposable
{
    private readonly FakeHost _host = new() { NowUs = 0 };
    private readonly SimulatedEsp32 _chip;
    private readonly Coils _coils;
    private readonly IOutputLine _enable, _heartbeat;

    public SimulatedPinTests()
    {
        var map = VirtualBoard.Wiring(ValveDrive.Pwm, 2);
        _chip = new(map, () => _host.NowUs);
        _coils = new(_chip, _host);
        (_enable, _heartbeat) = (_chip.Pins.OpenLine(map.Enable), _chip.Pins.OpenLine(map.Heartbeat));
        _enable.Toggle();
    }

    [TestMethod]
    [DataRow(0.5, 0.5)]
    [DataRow(0.81915, 0.8191)]
    [DataRow(0.81925, 0)]
    [DataRow(0.9, 0.0808)]
    [DataRow(1.0, 0.1808)]
    public void DutyWrapsAsTheFirmwaresArithmeticDoes(double asked, double given)
    {
        Started(0).DutyCycle = asked;

        Assert.AreEqual(given, Run(199_000).Sum(pulse => pulse.WidthUs) / 99_993.6, 2e-5);
    }

    [TestMethod]
    public void ADutyWaitsForTheNextPeriodAndASecondWriteIsNoticed()
    {
        var channel = Started(0);
        Run(110_000);
        var early = _chip.Pwm.EarlyWrites;

        channel.DutyCycle = 0.5;
        Assert.IsEmpty(Run(80_000));
        Assert.AreEqual(early, _chip.Pwm.EarlyWrites);
        channel.DutyCycle = 0.25;

        Assert.AreEqual(early + 1, _chip.Pwm.EarlyWrites);
        Assert.AreEqual(new Pulse(0, 199_988, 199_988 + 24_998), Run(100_000).Single());
    }

    [TestMethod]
    public void StoppingOneChannelMakesTheOthersIgnoreAZero()
    {
        var (running, stopped) = (Started(0), Started(1));
        running.DutyCycle = 0.5;

        stopped.Stop();
        running.DutyCycle = 0;

        Assert.HasCount(9, Run(990_000));
    }

    [TestMethod]
    public void SettingTheFrequencyOfPwm9ChangesPwm1s()
    {
        var (first, ninth) = (Started(0), Started(1, number: 9));
        first.DutyCycle = ninth.DutyCycle = 0.1;

        ninth.Frequency = 20;

        var pulses = Run(990_000);
        Assert.AreEqual((19, 9), (pulses.Count(pulse => pulse.Valve == 0), pulses.Count(pulse => pulse.Valve == 1)));
    }

    [TestMethod]
    public void PulsesRunOnUntilTheCutOffOrTheEnableLineEndsThem()
    {
        Started(0).DutyCycle = 0.8;
        Beat();
        _host.NowUs = 1_000_000;
        Assert.AreEqual(ValveDriver.CutOffUs, _coils.Take()[^1].EndUs);
        Assert.IsTrue(_chip.Pwm.IsHigh(0, _host.NowUs), "The pin itself runs on.");

        Beat();
        _host.NowUs += 7;
        _enable.Toggle();
        Assert.AreEqual(7, Run(1_000_000).Single().WidthUs);
    }

    [TestMethod]
    public void EdgesThatAreNeverPlayedAreForgotten()
    {
        Started(0).DutyCycle = 0.5;
        for (; _host.NowUs < 6 * SimulatedEsp32.MemoryUs; _host.NowUs += 50_000)
            Beat();

        Assert.IsInRange(198, 202, _chip.EdgesHeld);
    }

    public void Dispose() => _chip.Dispose();

    private PwmChannel Started(int pin, int? number = null)
    {
        var channel = _chip.Pwm.Create(pin, number ?? pin + 1, 10, 0);
        channel.Start();
        return channel;
    }

    private void Beat()
    {
        _heartbeat.Toggle();
        _heartbeat.Toggle();
    }

    private Pulse[] Run(long durationUs)
    {
        for (var endUs = _host.NowUs + durationUs; _host.NowUs < endUs; _host.NowUs += 1000)
            Beat();
        return _coils.Take();
    }
}
