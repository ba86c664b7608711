using System.Device.Pwm;
using Fsw.Board.Setup;

namespace Fsw.Harness.Live.Boards;

/// <summary>An ESP32's or ESP32-S3's PWM unit as nanoFramework drives it at up to 151 Hz, faults and all. Two channels share each timer.</summary>
/// <param name="change">Runs a change to the pins, and tells it the time.</param>
internal sealed class SimulatedPwm(Chip chip, Action<Action<long>> change)
{
    private const uint DutySteps = 10_000;
    private const decimal ClockMHz = 80, DividerSteps = 256, MaxDivider = (1 << 18) - 1;

    /// <summary>PWM9 and PWM10's, whose frequency setter changes the first timer instead.</summary>
    private const int MisaddressedTimer = 4;

    private readonly Timer[] _timers = [.. Enumerable.Range(0, chip == Chip.Esp32S3 ? 4 : 8).Select(_ => new Timer(CountsOf(chip)))];
    private readonly List<LedcChannel> _channels = [];

    /// <summary>One flag for every channel. While it is down, duties are stored and not applied.</summary>
    private bool _started;

    /// <summary>Counts the writes to a channel whose last duty had not latched. Each stalls an ESP32 until it has, and loses that duty on an S3.</summary>
    public int EarlyWrites { get; private set; }

    public PwmChannel Create(int pin, int number, int frequencyHz, double duty)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(number, 2 * _timers.Length);
        var channel = new LedcChannel(this, pin, (number - 1) / 2, frequencyHz, Steps(duty));
        change(_ => _channels.Add(channel));
        return channel;
    }

    public bool IsHigh(int pin, long timeUs) => _channels.Exists(channel => channel.Pin == pin && timeUs < channel.PulseEndUs);

    public long NextEventAfter(long timeUs)
    {
        var nextUs = long.MaxValue;
        foreach (var channel in _channels)
            nextUs = Math.Min(Math.Min(nextUs, _timers[channel.Timer].PeriodEndUs), channel.PulseEndUs > timeUs ? channel.PulseEndUs : long.MaxValue);
        return nextUs;
    }

    /// <summary>The time must not pass <see cref="NextEventAfter"/>.</summary>
    public void RunUntil(long timeUs)
    {
        for (var timer = 0; timer < _timers.Length; timer++)
        {
            if (_timers[timer].PeriodEndUs > timeUs)
                continue;

            _timers[timer].BeginPeriod();
            foreach (var channel in _channels.Where(channel => channel.Timer == timer))
                channel.Latch(timeUs, _timers[timer].PeriodUs);
        }
    }

    /// <summary>nanoFramework uses one bit fewer than a timer has: 19 of 20, or 13 of 14.</summary>
    private static uint CountsOf(Chip chip) => chip == Chip.Esp32S3 ? 1u << 13 : 1u << 19;

    private static uint Steps(double duty) => duty is < 0 or > 1 ? throw new ArgumentOutOfRangeException(nameof(duty)) : (uint)(duty * DutySteps);

    private void Change(Action<long> action) => change(action);

    private sealed class Timer(uint counts)
    {
        private decimal _endUs;

        public uint Counts => counts;

        public decimal PeriodUs { get; private set; }

        public long PeriodEndUs { get; private set; } = long.MaxValue;

        public void Restart(int frequencyHz, long nowUs)
        {
            var divider = Math.Round(ClockMHz * 1_000_000 * DividerSteps / Counts / frequencyHz, MidpointRounding.AwayFromZero);
            if (divider > MaxDivider)
                throw new ArgumentException($"{frequencyHz} Hz needs a slower clock, and the timers share theirs.", nameof(frequencyHz));
            PeriodUs = divider / DividerSteps * Counts / ClockMHz;
            _endUs = nowUs;
            BeginPeriod();
        }

        public void BeginPeriod() => PeriodEndUs = (long)Math.Ceiling(_endUs += PeriodUs);
    }

    private sealed class LedcChannel(SimulatedPwm unit, int pin, int timer, int frequencyHz, uint steps) : PwmChannel
    {
        private uint _counts;
        private uint? _pendingCounts;

        public int Pin => pin;

        public int Timer => timer;

        private uint Counts => unit._timers[timer].Counts;

        public long PulseEndUs { get; private set; } = long.MinValue;

        public override int Frequency
        {
            get => frequencyHz;
            set => unit.Change(nowUs =>
            {
                frequencyHz = value;
                if (unit._started)
                    unit._timers[timer == MisaddressedTimer ? 0 : timer].Restart(value, nowUs);
            });
        }

        public override double DutyCycle
        {
            get => (double)steps / DutySteps;
            set => unit.Change(_ =>
            {
                steps = Steps(value);
                if (unit._started)
                    Apply();
            });
        }

        public override void Start() => unit.Change(nowUs =>
        {
            unit._started = true;
            unit._timers[timer].Restart(frequencyHz, nowUs);
            Apply();
        });

        public override void Stop() => unit.Change(_ =>
        {
            unit._started = false;
            (_counts, _pendingCounts, PulseEndUs) = (0, null, long.MinValue);
        });

        public void Latch(long nowUs, decimal periodUs)
        {
            (_counts, _pendingCounts) = (_pendingCounts ?? _counts, null);
            PulseEndUs = nowUs + (long)Math.Round(periodUs * _counts / Counts);
        }

        private void Apply()
        {
            if (_pendingCounts is not null)
                unit.EarlyWrites++;
            _pendingCounts = unchecked(Counts * steps) / DutySteps;
        }
    }
}
