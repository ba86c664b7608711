using System;
using Fsw.Core.Control;
using Fsw.Core.Navigation;
using Fsw.Core.Numerics;

namespace Fsw.Core.Link;

/// <summary>
/// Builds each cycle's telemetry frame in one pass, in the order of its words, with the checksum running alongside.
/// Storing bytes is most of the cost, so the frame starts as a copy of what seldom changes, and most zeros are not stored.
/// Every value written is bounded by its stage.
/// </summary>
internal sealed class TelemetryWriter
{
    private const uint Factor = Frame.ChecksumFactor;
    private const float MostMPerS2 = Limits.AccelerationMPerS2;
    private const int SequenceByte = 6, StampByte = 8;

    public readonly byte[] Bytes;

    /// <summary>Sent in place of the law's state while the law is not flying.</summary>
    public int BootId, ConfigurationChecksum, FaultyWord;

    private readonly FrameCounters counters;
    private readonly int[] onTimeUs;
    private readonly int[]? lawWords;
    private readonly int jetCount;

    // The checksum as far as it is known at start-up: the first word, and the session in the second.
    private readonly uint firstSum;

    // The frame with its first word, the session and these three words, and zeros for the rest.
    private readonly byte[] blank;
    private int statusWord, countersWord, healthWord;

    public TelemetryWriter(int vehicleId, int session, FrameCounters counters, int[] onTimeUs, int jetCount, int[]? lawWords)
    {
        this.counters = counters;
        this.onTimeUs = onTimeUs;
        this.jetCount = jetCount;
        this.lawWords = lawWords;
        int count = TelemetryLayout.Valves + (jetCount + 1) / 2 + (lawWords == null ? 0 : lawWords.Length), first = Frame.FirstWord(FrameKind.Telemetry, vehicleId);
        Bytes = new byte[4 * count + 4];
        blank = new byte[4 * count];
        Frame.Put(blank, 0, first);
        Frame.Put(blank, 4, session &= 0xFFFF);
        uint sum = (uint)(count ^ first) * Factor;
        firstSum = sum ^ sum >> 15 ^ (uint)session;
    }

    /// <param name="pilot">Null if none ran to the end of this cycle. The estimates then stand as they were.</param>
    public void Write(Pilot? pilot, int cycle, int nowUs, Mode mode, Status status)
    {
        byte[] bytes = Bytes;
        int word = (int)mode | (int)status << TelemetryLayout.FlagsShift | jetCount << TelemetryLayout.JetCountShift;
        if (word != statusWord)
            Frame.Put(blank, 4 * TelemetryLayout.Status, statusWord = word);
        uint afterSecond = (firstSum ^ (uint)(cycle << 16)) * Factor;
        uint afterStamp = (afterSecond ^ afterSecond >> 15 ^ (uint)nowUs) * Factor;
        uint sum = (afterStamp ^ afterStamp >> 15 ^ (uint)word) * Factor;

        FrameCounters counts = counters;
        word = counts.Corrupt & 0xFF | (counts.Foreign & 0xFF) << 8 | (counts.Stale & 0xFF) << 16 | counts.Refused << 24;
        if (word != countersWord)
            Frame.Put(blank, 4 * TelemetryLayout.Counters, countersWord = word);
        sum = (sum ^ sum >> 15 ^ (uint)word) * Factor;

        sum = pilot == null ? KeepEstimates(bytes, sum) : PutEstimates(bytes, sum, pilot);
        if (mode == Mode.Flying)
        {
            TranslationLaw law = pilot!.Flown;
            Vector vector = law.SurfaceMPerS;
            sum = PutThree(bytes, 4 * TelemetryLayout.Surface, sum, (int)(vector.X * Frame.PerMetrePerS), (int)(vector.Y * Frame.PerMetrePerS), (int)(vector.Z * Frame.PerMetrePerS));
            vector = law.SwitchingMPerS;
            sum = PutThree(bytes, 4 * TelemetryLayout.Switching, sum, (int)(vector.X * Frame.PerMetrePerS), (int)(vector.Y * Frame.PerMetrePerS), (int)(vector.Z * Frame.PerMetrePerS));
            word = (int)(law.BoundMPerS3 * Frame.PerMetrePerS2);
            bytes[4 * TelemetryLayout.Bound] = (byte)word;
            bytes[4 * TelemetryLayout.Bound + 1] = (byte)(word >> 8);
            bytes[4 * TelemetryLayout.Bound + 2] = (byte)(word >> 16);
            bytes[4 * TelemetryLayout.Bound + 3] = (byte)(word >> 24);
        }
        else
        {
            sum = PutThree(bytes, 4 * TelemetryLayout.Switching, PutThree(bytes, 4 * TelemetryLayout.BootId, sum, BootId, ConfigurationChecksum, FaultyWord), 0, 0, 0);
            word = 0;
        }

        uint afterBound = (sum ^ sum >> 15 ^ (uint)word) * Factor;
        sum = (afterBound ^ afterBound >> 15 ^ (uint)healthWord) * Factor;

        int[] valves = onTimeUs;
        int at = 4 * TelemetryLayout.Valves;
        for (int jet = 0, jets = jetCount; jet < jets; jet += 2, at += 4)
        {
            sum ^= sum >> 15;
            if ((word = valves[jet]) != 0)
            {
                sum ^= (uint)(word /= TelemetryLayout.ValveTickUs);
                bytes[at] = (byte)word;
                bytes[at + 1] = (byte)(word >> 8);
            }

            if ((word = valves[jet + 1]) != 0)
            {
                sum ^= (uint)(word /= TelemetryLayout.ValveTickUs) << 16;
                bytes[at + 2] = (byte)word;
                bytes[at + 3] = (byte)(word >> 8);
            }

            sum *= Factor;
        }

        bytes[SequenceByte] = (byte)cycle;
        bytes[SequenceByte + 1] = (byte)(cycle >> 8);
        bytes[StampByte] = (byte)nowUs;
        bytes[StampByte + 1] = (byte)(nowUs >> 8);
        bytes[StampByte + 2] = (byte)(nowUs >> 16);
        bytes[StampByte + 3] = (byte)(nowUs >> 24);
        if (lawWords != null)
        {
            sum = PutWords(bytes, at, sum, lawWords);
            at = blank.Length;
        }

        word = (int)(sum ^ sum >> 15);
        bytes[at] = (byte)word;
        bytes[at + 1] = (byte)(word >> 8);
        bytes[at + 2] = (byte)(word >> 16);
        bytes[at + 3] = (byte)(word >> 24);
    }

    /// <summary>Stores three words where there are zeros, and returns the checksum's sum with them in it.</summary>
    private static uint PutThree(byte[] bytes, int at, uint sum, int x, int y, int z)
    {
        bytes[at] = (byte)x;
        bytes[at + 1] = (byte)(x >> 8);
        bytes[at + 2] = (byte)(x >> 16);
        bytes[at + 3] = (byte)(x >> 24);
        bytes[at + 4] = (byte)y;
        bytes[at + 5] = (byte)(y >> 8);
        bytes[at + 6] = (byte)(y >> 16);
        bytes[at + 7] = (byte)(y >> 24);
        if (z != 0)
        {
            bytes[at + 8] = (byte)z;
            bytes[at + 9] = (byte)(z >> 8);
            bytes[at + 10] = (byte)(z >> 16);
            bytes[at + 11] = (byte)(z >> 24);
        }

        uint afterX = (sum ^ sum >> 15 ^ (uint)x) * Factor;
        uint afterY = (afterX ^ afterX >> 15 ^ (uint)y) * Factor;
        return (afterY ^ afterY >> 15 ^ (uint)z) * Factor;
    }

    /// <summary>The same, for any number of words.</summary>
    private static uint PutWords(byte[] bytes, int at, uint sum, int[] words)
    {
        for (int i = 0, count = words.Length; i < count; i++, at += 4)
        {
            int word = words[i];
            sum = (sum ^ sum >> 15 ^ (uint)word) * Factor;
            if (word == 0)
                continue;
            bytes[at] = (byte)word;
            bytes[at + 1] = (byte)(word >> 8);
            bytes[at + 2] = (byte)(word >> 16);
            bytes[at + 3] = (byte)(word >> 24);
        }

        return sum;
    }

    // Twelve strong jets together can exceed the limit that each one keeps.
    private static int Acceleration(Real value) => (int)((value > MostMPerS2 ? MostMPerS2 : value < -MostMPerS2 ? -MostMPerS2 : value) * Frame.PerMetrePerS2);

    /// <summary>Starts the frame anew, with the pilot's estimates and its command.</summary>
    private uint PutEstimates(byte[] bytes, uint sum, Pilot pilot)
    {
        if (pilot.Health != healthWord)
            Frame.Put(blank, 4 * TelemetryLayout.Health, healthWord = pilot.Health);
        Array.Copy(blank, 0, bytes, 0, bytes.Length - 4);

        Navigator state = pilot.State;
        AxisObserver x = state.X, y = state.Y, third = pilot.InOrbit ? state.Z : state.Heading;
        sum = PutThree(bytes, 4 * TelemetryLayout.Position, sum, (int)(x.Position * Frame.PerMetre), (int)(y.Position * Frame.PerMetre), (int)(third.Position * Frame.PerMetre));
        sum = PutThree(bytes, 4 * TelemetryLayout.Velocity, sum, (int)(x.Rate * Frame.PerMetrePerS), (int)(y.Rate * Frame.PerMetrePerS), (int)(third.Rate * Frame.PerMetrePerS));
        sum = PutThree(
            bytes, 4 * TelemetryLayout.Disturbance, sum, (int)(x.Disturbance * Frame.PerMetrePerS2), (int)(y.Disturbance * Frame.PerMetrePerS2), (int)(third.Disturbance * Frame.PerMetrePerS2));

        Vector achieved = pilot.Actuator.AchievedMPerS2;
        Real alongX = achieved.X, alongY = achieved.Y, last = pilot.InOrbit ? achieved.Z : pilot.Actuator.AchievedTurnRadPerS2;
        return alongX * alongX + alongY * alongY + last * last < Limits.AccelerationMPerS2 * Limits.AccelerationMPerS2
            ? PutThree(bytes, 4 * TelemetryLayout.Command, sum, (int)(alongX * Frame.PerMetrePerS2), (int)(alongY * Frame.PerMetrePerS2), (int)(last * Frame.PerMetrePerS2))
            : PutThree(bytes, 4 * TelemetryLayout.Command, sum, Acceleration(alongX), Acceleration(alongY), Acceleration(last));
    }

    /// <summary>Starts the frame anew around the estimates and the command that it holds.</summary>
    private uint KeepEstimates(byte[] bytes, uint sum)
    {
        const int Start = 4 * TelemetryLayout.Position, End = 4 * TelemetryLayout.Surface;
        Array.Copy(blank, 0, bytes, 0, Start);
        Array.Copy(blank, End, bytes, End, blank.Length - End);
        for (int at = Start; at < End; at += 4)
            sum = (sum ^ sum >> 15 ^ (uint)BitConverter.ToInt32(bytes, at)) * Factor;
        return sum;
    }
}
