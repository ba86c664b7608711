using Fsw.Core.Numerics;

namespace Fsw.Core.Link;

/// <summary>A telemetry frame as the ground reads it. One instance serves frame after frame.</summary>
public sealed class Telemetry
{
    public int VehicleId;

    /// <summary>The session whose configuration is in use.</summary>
    public int Session;

    /// <summary>The cycle's number, modulo 65536.</summary>
    public int Sequence;

    public uint TimeUs;
    public Mode Mode;
    public Status Status;
    public readonly FrameCounters Counters = new();

    public readonly Vector PositionM = new(), VelocityMPerS = new(), DisturbanceMPerS2 = new();
    public Real HeadingRad, TurnRateRadPerS, TurnDisturbanceRadPerS2;

    /// <summary>What the thrusters were asked for, after every limit, in the world frame.</summary>
    public readonly Vector CommandMPerS2 = new();
    public Real TurnCommandRadPerS2;

    /// <summary>s of eq. 15 and σ of eq. 24; zero unless flying.</summary>
    public readonly Vector SurfaceMPerS = new(), SwitchingMPerS = new();

    /// <summary>While <see cref="Status.Commanded"/>: the command within the thrust, before the safety filter. σ is then zero.</summary>
    internal readonly Vector WantedMPerS2 = new();

    /// <summary>The adaptive bound of eq. 28; zero unless flying.</summary>
    public Real BoundMPerS3;

    /// <summary>These three are sent only while not flying, and keep their last values meanwhile.</summary>
    public int BootId, ConfigurationChecksum, FaultyConfigurationWord;

    public int JetCount;

    /// <summary>A bit for each jet found dead or stuck open, the first jet's lowest.</summary>
    public int DeadJets, StuckJets;

    /// <summary>The acceleration that the jets are found to give, as a fraction of what their description says. One in orbit.</summary>
    public Real ThrustFactor;

    /// <summary>Rounded down to 20 µs.</summary>
    public readonly int[] ValveOnTimeUs = new int[Limits.Jets];

    /// <summary>What the law adds, as its page describes. Past those that it sends, they are zero.</summary>
    public readonly int[] LawWords = new int[Limits.LawWords];

    private readonly FrameReader frame = new();

    /// <summary>False, with nothing changed, for anything but an undamaged telemetry frame.</summary>
    public bool Read(byte[] bytes)
    {
        if (!frame.Read(bytes) || frame.Kind != FrameKind.Telemetry || frame.PayloadEnd < TelemetryLayout.Valves)
            return false;

        int[] words = frame.Words;
        int status = words[TelemetryLayout.Status];
        int jetCount = status >> TelemetryLayout.JetCountShift & 0xF;
        if (jetCount > Limits.Jets || frame.PayloadEnd < TelemetryLayout.Valves + (jetCount + 1) / 2)
            return false;

        VehicleId = frame.VehicleId;
        Session = frame.Session;
        Sequence = frame.Sequence;
        TimeUs = (uint)frame.StampUs;
        Mode = (Mode)(status & TelemetryLayout.ModeMask);
        Status = (Status)(status >> TelemetryLayout.FlagsShift & 0xFFFFFF);
        JetCount = jetCount;
        ReadCounters(words[TelemetryLayout.Counters]);

        HeadingRad = ReadAxes(PositionM, TelemetryLayout.Position, Frame.PerMetre);
        TurnRateRadPerS = ReadAxes(VelocityMPerS, TelemetryLayout.Velocity, Frame.PerMetrePerS);
        TurnDisturbanceRadPerS2 = ReadAxes(DisturbanceMPerS2, TelemetryLayout.Disturbance, Frame.PerMetrePerS2);
        TurnCommandRadPerS2 = ReadAxes(CommandMPerS2, TelemetryLayout.Command, Frame.PerMetrePerS2);
        ReadModeWords(words);
        ReadHealth(words[TelemetryLayout.Health]);

        for (int jet = 0; jet < Limits.Jets; jet++)
            ValveOnTimeUs[jet] = jet < jetCount ? (words[TelemetryLayout.Valves + jet / 2] >> (jet & 1) * 16 & 0xFFFF) * TelemetryLayout.ValveTickUs : 0;
        int first = TelemetryLayout.Valves + (jetCount + 1) / 2, count = frame.PayloadEnd - first;
        System.Array.Clear(LawWords, 0, Limits.LawWords);
        System.Array.Copy(words, first, LawWords, 0, count < Limits.LawWords ? count : Limits.LawWords);
        return true;
    }

    private void ReadCounters(int word)
    {
        Counters.Corrupt = word & 0xFF;
        Counters.Foreign = word >> 8 & 0xFF;
        Counters.Stale = word >> 16 & 0xFF;
        Counters.Refused = word >> 24 & 0xFF;
    }

    private void ReadHealth(int word)
    {
        DeadJets = word & 0xFFF;
        StuckJets = word >> TelemetryLayout.StuckShift & 0xFFF;
        ThrustFactor = (Real)(word >> TelemetryLayout.ThrustShift & 0xFF) / 100f;
    }

    private void ReadModeWords(int[] words)
    {
        WantedMPerS2.Set(0, 0, 0);
        SwitchingMPerS.Set(0, 0, 0);
        if (Mode == Mode.Flying)
        {
            bool commanded = (Status & Status.Commanded) != 0;
            ReadAxes(SurfaceMPerS, TelemetryLayout.Surface, Frame.PerMetrePerS);
            ReadAxes(commanded ? WantedMPerS2 : SwitchingMPerS, TelemetryLayout.Switching, commanded ? Frame.PerMetrePerS2 : Frame.PerMetrePerS);
            BoundMPerS3 = Scalar.Ratio(words[TelemetryLayout.Bound], Frame.PerMetrePerS2);
            return;
        }

        SurfaceMPerS.Set(0, 0, 0);
        BoundMPerS3 = 0;
        BootId = words[TelemetryLayout.BootId];
        ConfigurationChecksum = words[TelemetryLayout.ConfigurationChecksum];
        FaultyConfigurationWord = words[TelemetryLayout.FaultyWord];
    }

    /// <summary>Returns the third word's value on the table, where it is about the heading.</summary>
    private Real ReadAxes(Vector vector, int at, Real scale)
    {
        bool inOrbit = (Status & Status.InOrbit) != 0;
        Real third = Scalar.Ratio(frame.Words[at + 2], scale);
        vector.Set(Scalar.Ratio(frame.Words[at], scale), Scalar.Ratio(frame.Words[at + 1], scale), inOrbit ? third : 0);
        return inOrbit ? 0 : third;
    }
}
