using System.Device.Gpio;
using System.Device.Pwm;
using Fsw.Board.Valves;

namespace Fsw.Board.Pins;

/// <param name="number">1 to 16, as in the ESP32's PWM1 to PWM16.</param>
internal delegate PwmChannel ChannelFactory(int pin, int number, int frequencyHz, double duty);

/// <summary>The pins, through System.Device.Gpio: nanoFramework's on the ESP32, and Microsoft's in a virtual board.</summary>
internal sealed class GpioPins : IPins
{
    private readonly GpioController controller;
    private readonly ChannelFactory createChannel;

    public GpioPins(GpioController controller, ChannelFactory createChannel)
    {
        this.controller = controller;
        this.createChannel = createChannel;
    }

    public IOutputLine OpenLine(int pin)
    {
        // Toggle works from the level last written, which outlives a restart of the interpreter.
        var line = new Line(controller.OpenPin(pin, PinMode.Output));
        line.Lower();
        return line;
    }

    // The libraries' default duty is a half.
    public IPwmChannel OpenChannel(int pin, int number, int frequencyHz) => new Channel(createChannel(pin, number, frequencyHz, 0));

    private sealed class Line : IOutputLine
    {
        private readonly GpioPin pin;

        public Line(GpioPin pin) => this.pin = pin;

        public void Toggle() => pin.Toggle();

        public void Lower() => pin.Write(PinValue.Low);
    }

    private sealed class Channel : IPwmChannel
    {
        private readonly PwmChannel channel;

        public Channel(PwmChannel channel) => this.channel = channel;

        public void Start() => channel.Start();

        public void SetFrequency(int frequencyHz) => channel.Frequency = frequencyHz;

        public void SetDuty(double duty) => channel.DutyCycle = duty;
    }
}
