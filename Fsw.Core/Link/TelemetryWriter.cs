using System;
using Fsw.Core.Navigation;
using Fsw.Core.Numerics;

namespace Fsw.Core.Link;

/// <summary>Builds each cycle's telemetry frame in one buffer. Every value written is bounded by its stage.</summary>
internal sealed class TelemetryWriter
{
    public readonly byte[] Bytes;

    private readonly int[] words;
    private readonly int[]? lawWords;
    private readonly int valveWords;
    private readonly int jetCount;

    public TelemetryWriter(int vehicleId, int jetCount, int[]? lawWords)
    {
        this.lawWords = lawWords;
        this.jetCount = jetCount;
        valveWords = (jetCount + 1) / 2;
        words = new int[TelemetryLayout.Valves + valveWords + (lawWords == null ? 0 : lawWords.Length) + 1];
        Bytes = new byte[words.Length * 4];
        words[0] = Frame.FirstWord(FrameKind.Telemetry, vehicleId);
    }

    public void PutEstimates(Pilot pilot)
    {
        int[] w = words;
        AxisObserver x = pilot.State.X, y = pilot.State.Y, third = pilot.InOrbit ? pilot.State.Z : pilot.State.Heading;
        w[TelemetryLayout.Position] = (int)(x.Position * Frame.PerMetre);
        w[TelemetryLayout.Position + 1] = (int)(y.Position * Frame.PerMetre);
        w[TelemetryLayout.Position + 2] = (int)(third.Position * Frame.PerMetre);
        w[TelemetryLayout.Velocity] = (int)(x.Rate * Frame.PerMetrePerS);
        w[TelemetryLayout.Velocity + 1] = (int)(y.Rate * Frame.PerMetrePerS);
        w[TelemetryLayout.Velocity + 2] = (int)(third.Rate * Frame.PerMetrePerS);
        w[TelemetryLayout.Disturbance] = (int)(x.Disturbance * Frame.PerMetrePerS2);
        w[TelemetryLayout.Disturbance + 1] = (int)(y.Disturbance * Frame.PerMetrePerS2);
        w[TelemetryLayout.Disturbance + 2] = (int)(third.Disturbance * Frame.PerMetrePerS2);

        Vector achieved = pilot.Actuator.AchievedMPerS2;
        w[TelemetryLayout.Command] = Acceleration(achieved.X);
        w[TelemetryLayout.Command + 1] = Acceleration(achieved.Y);
        w[TelemetryLayout.Command + 2] = Acceleration(pilot.InOrbit ? achieved.Z : pilot.Actuator.AchievedTurnRadPerS2);
        w[TelemetryLayout.Health] = pilot.Health;
    }

    public void PutLaw(Control.TranslationLaw law)
    {
        int[] w = words;
        Vector surface = law.SurfaceMPerS, switching = law.SwitchingMPerS;
        w[TelemetryLayout.Surface] = (int)(surface.X * Frame.PerMetrePerS);
        w[TelemetryLayout.Surface + 1] = (int)(surface.Y * Frame.PerMetrePerS);
        w[TelemetryLayout.Surface + 2] = (int)(surface.Z * Frame.PerMetrePerS);
        w[TelemetryLayout.Switching] = (int)(switching.X * Frame.PerMetrePerS);
        w[TelemetryLayout.Switching + 1] = (int)(switching.Y * Frame.PerMetrePerS);
        w[TelemetryLayout.Switching + 2] = (int)(switching.Z * Frame.PerMetrePerS);
        w[TelemetryLayout.Bound] = (int)(law.BoundMPerS3 * Frame.PerMetrePerS2);
    }

    /// <summary>Takes the place of <see cref="PutLaw"/> while the law is not flying.</summary>
    public void PutIdentity(int bootId, int configurationChecksum, int faultyWord)
    {
        Array.Clear(words, TelemetryLayout.Surface, TelemetryLayout.Health - TelemetryLayout.Surface);
        words[TelemetryLayout.BootId] = bootId;
        words[TelemetryLayout.ConfigurationChecksum] = configurationChecksum;
        words[TelemetryLayout.FaultyWord] = faultyWord;
    }

    public void Seal(Inbox inbox, int cycle, int nowUs, Mode mode, Status status, int[] onTimeUs)
    {
        int[] w = words;
        FrameCounters counters = inbox.Counters;
        w[1] = inbox.Session & 0xFFFF | cycle << 16;
        w[2] = nowUs;
        w[TelemetryLayout.Status] = (int)mode | (int)status << TelemetryLayout.FlagsShift | jetCount << TelemetryLayout.JetCountShift;
        w[TelemetryLayout.Counters] = counters.Corrupt & 0xFF | (counters.Foreign & 0xFF) << 8 | (counters.Stale & 0xFF) << 16 | counters.Refused << 24;
        for (int i = 0; i < valveWords; i++)
            w[TelemetryLayout.Valves + i] = onTimeUs[i + i] / TelemetryLayout.ValveTickUs | onTimeUs[i + i + 1] / TelemetryLayout.ValveTickUs << 16;
        if (lawWords != null)
            Array.Copy(lawWords, 0, w, TelemetryLayout.Valves + valveWords, lawWords.Length);
        Frame.Seal(w, Bytes);
    }

    // Twelve strong jets together can exceed the limit that each one keeps.
    private static int Acceleration(Real value) =>
        (int)((value > Limits.AccelerationMPerS2 ? Limits.AccelerationMPerS2 : value < -Limits.AccelerationMPerS2 ? -Limits.AccelerationMPerS2 : value) * Frame.PerMetrePerS2);
}
