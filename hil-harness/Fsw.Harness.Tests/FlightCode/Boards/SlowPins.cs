using Fsw.Board.Valves;

namespace Fsw.Harness.Tests.FlightCode.Boards;

/// <summary>Pins whose PWM calls take time, and which can be made to fail.</summary>
internal sealed class SlowPins(IPins pins, FakeHost host) : IPins
{
    /// <summary>A write's published cost on an ESP32.</summary>
    public int CallUs { get; set; } = 300;

    public bool FailNextDuty { get; set; }

    public List<int> Opened { get; } = [];

    public IOutputLine OpenLine(int pin)
    {
        Opened.Add(pin);
        return pins.OpenLine(pin);
    }

    public IPwmChannel OpenChannel(int pin, int number, int frequencyHz)
    {
        Opened.Add(pin);
        return new Channel(this, pins.OpenChannel(pin, number, frequencyHz));
    }

    private void Spend() => host.NowUs += CallUs;

    private sealed class Channel(SlowPins owner, IPwmChannel channel) : IPwmChannel
    {
        public void Start()
        {
            owner.Spend();
            channel.Start();
        }

        public void SetFrequency(int frequencyHz)
        {
            owner.Spend();
            channel.SetFrequency(frequencyHz);
        }

        public void SetDuty(double duty)
        {
            if (owner.FailNextDuty)
            {
                owner.FailNextDuty = false;
                throw new IOException("The pin failed.");
            }

            owner.Spend();
            channel.SetDuty(duty);
        }
    }
}
