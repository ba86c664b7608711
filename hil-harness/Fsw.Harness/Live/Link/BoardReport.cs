using System.Buffers.Binary;
using Fsw.Core;
using Fsw.Core.Link;

namespace Fsw.Harness.Live.Link;

[Flags]
internal enum BoardFlags
{
    Held = 1,
    ValvesEnabled = 2,
    EnableLineHigh = 4,
    LinkLost = 8,
    Pwm = 16,
}

/// <summary>What a flight computer was given in one cycle. Frames are known by their checksums.</summary>
internal sealed record CycleInputs(uint NowUs, uint[] Checksums)
{
    /// <summary>Whether this cycle would take a frame with that stamp. One that comes too late or too early is listed, but ignored.</summary>
    public bool IsInTime(uint stampUs) => !IsTooLateFor(stampUs) && (int)(NowUs - stampUs) >= -Limits.FrameLeadUs;

    public bool IsTooLateFor(uint stampUs) => (int)(NowUs - stampUs) > Limits.FrameAgeUs;
}

/// <summary>What a board sends after each cycle. docs/link.md has the layout.</summary>
/// <param name="Inputs">Of the last few cycles, ending with this one.</param>
internal sealed record BoardReport(
    int BootId,
    uint Cycle,
    ushort Session,
    BoardFlags Flags,
    int ValvePins,
    uint SentUs,
    uint LeaseGroundUs,
    uint LeaseArrivalUs,
    uint WorstCycleUs,
    uint Overruns,
    uint FreeHeapBytes,
    byte[] Telemetry,
    IReadOnlyList<CycleInputs> Inputs)
{
    private const int CountersBytes = 4;

    /// <summary>Null for anything but a whole report from this address, with a sound telemetry frame of its own cycle.</summary>
    public static BoardReport? Parse(byte[] bytes, byte address)
    {
        try
        {
            using var fields = new BinaryReader(new MemoryStream(bytes));
            if (fields.ReadInt32() != Frame.FirstWord(FrameKind.Report, address))
                return null;

            var report = new BoardReport(
                fields.ReadInt32(), fields.ReadUInt32(), fields.ReadUInt16(), (BoardFlags)fields.ReadByte(), fields.ReadByte(),
                fields.ReadUInt32(), fields.ReadUInt32(), fields.ReadUInt32(), fields.ReadUInt32(), fields.ReadUInt32(), fields.ReadUInt32(),
                ReadTelemetry(fields), ReadInputs(fields));
            var telemetry = new Telemetry();
            return telemetry.Read(report.Telemetry) && telemetry.Sequence == (ushort)report.Cycle && report.Inputs.Count <= report.Cycle + 1L
                && report.Inputs is [.., var last] && last.NowUs == telemetry.TimeUs ? report : null;
        }
        catch (EndOfStreamException)
        {
            return null;
        }
    }

    public static uint ChecksumOf(byte[] frame) => BinaryPrimitives.ReadUInt32LittleEndian(frame.AsSpan(^sizeof(uint)));

    private static byte[] ReadTelemetry(BinaryReader fields)
    {
        fields.ReadBytes(CountersBytes);
        return fields.ReadBytes(fields.ReadUInt16());
    }

    private static List<CycleInputs> ReadInputs(BinaryReader fields)
    {
        List<CycleInputs> inputs = [];
        while (fields.BaseStream.Position < fields.BaseStream.Length)
            inputs.Add(new(fields.ReadUInt32(), [.. Enumerable.Range(0, fields.ReadByte()).Select(_ => fields.ReadUInt32())]));
        return inputs;
    }
}
