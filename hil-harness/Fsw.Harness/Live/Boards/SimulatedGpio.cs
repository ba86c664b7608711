using System.Device.Gpio;
using Fsw.Board.Setup;

namespace Fsw.Harness.Live.Boards;

/// <summary>Plain outputs. A pin that is not open floats, and its pull-down holds it low.</summary>
/// <param name="change">Runs a change to the pins, and tells it the time.</param>
internal sealed class SimulatedGpio(Chip chip, Action<Action<long>> change) : GpioDriver
{
    private readonly HashSet<int> _high = [];

    /// <summary>Counts the calls that take a <see cref="PinValue"/>, each of which allocates on nanoCLR.</summary>
    public int AllocatingWrites { get; private set; }

    protected override int PinCount => chip == Chip.Esp32S3 ? 49 : 40;

    public bool IsHigh(int pin) => _high.Contains(pin);

    protected override void OpenPin(int pinNumber) => Set(pinNumber, false);

    protected override void ClosePin(int pinNumber) => Set(pinNumber, false);

    protected override void Toggle(int pinNumber) => Set(pinNumber, !IsHigh(pinNumber));

    protected override void Write(int pinNumber, PinValue value)
    {
        AllocatingWrites++;
        Set(pinNumber, value == PinValue.High);
    }

    protected override PinValue Read(int pinNumber) => IsHigh(pinNumber);

    protected override bool IsPinModeSupported(int pinNumber, PinMode mode) => mode == PinMode.Output;

    protected override PinMode GetPinMode(int pinNumber) => PinMode.Output;

    protected override void SetPinMode(int pinNumber, PinMode mode) => Set(pinNumber, false);

    protected override WaitForEventResult WaitForEvent(int pinNumber, PinEventTypes eventTypes, CancellationToken cancellationToken) => throw NoInputs();

    protected override void AddCallbackForPinValueChangedEvent(int pinNumber, PinEventTypes eventTypes, PinChangeEventHandler callback) => throw NoInputs();

    protected override void RemoveCallbackForPinValueChangedEvent(int pinNumber, PinChangeEventHandler callback) => throw NoInputs();

    private static NotSupportedException NoInputs() => new("A virtual board has outputs only.");

    private void Set(int pin, bool high) => change(_ =>
    {
        if (high)
            _high.Add(pin);
        else
            _high.Remove(pin);
    });
}
