using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Plant;

/// <summary>Takes the edges of the valves' drive signals. Each jet's come in order of time.</summary>
internal interface ICoils
{
    /// <summary>Setting the level that a coil already has does nothing.</summary>
    void Set(int jet, bool energised, long timeUs);
}

/// <summary>The board's outputs: turns each cycle's on-times into coil edges.</summary>
internal sealed class CoilDriver(ValveDrive drive, int jetCount, long periodUs)
{
    private readonly long _maxPulseUs = (long)Math.Round(periodUs * Valves.MaxPwmDuty);
    private readonly long[] _latchedUs = new long[jetCount];

    /// <summary>Gives every edge of the period that begins at <paramref name="startUs"/>.</summary>
    public void Drive(in Actuation command, long startUs, ICoils coils)
    {
        for (var jet = 0; jet < jetCount; jet++)
        {
            var onTimeUs = command.Enabled ? command.ValveOnTimeUs[jet] : 0;
            if (drive == ValveDrive.OnOff)
            {
                coils.Set(jet, onTimeUs > 0, startUs);
                continue;
            }

            if (command.Enabled && _latchedUs[jet] > 0)
            {
                coils.Set(jet, true, startUs);
                coils.Set(jet, false, startUs + _latchedUs[jet]);
            }

            _latchedUs[jet] = Math.Min(onTimeUs, _maxPulseUs);
        }
    }
}
