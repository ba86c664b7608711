using Fsw.Core.Link;

namespace Fsw.Harness.Tests.FlightCode.Boards;

/// <summary>A report, read by the byte offsets of docs/link.md and not by the firmware's constants.</summary>
internal sealed class Heard(byte[] bytes)
{
    public byte[] Bytes => bytes;

    public int BootId => Word(4);

    public int Cycle => Word(8);

    public int Session => Half(12);

    public bool Held => (bytes[14] & 1) != 0;

    public bool Enabled => (bytes[14] & 2) != 0;

    public bool EnableLine => (bytes[14] & 4) != 0;

    public bool Lost => (bytes[14] & 8) != 0;

    public uint ClockUs => (uint)Word(16);

    public (uint GroundUs, uint ArrivalUs) Lease => ((uint)Word(20), (uint)Word(24));

    public int LongestCycleUs => Word(28);

    public int Overruns => Word(32);

    public int FreeHeapBytes => Word(36);

    public int Dropped => Half(40);

    public int Refused => Half(42);

    public byte[] Frame => bytes[46..(46 + Half(44))];

    public Telemetry Telemetry
    {
        get
        {
            var telemetry = new Telemetry();
            Assert.IsTrue(telemetry.Read(Frame));
            return telemetry;
        }
    }

    public List<(uint TimeUs, int[] Checksums)> Inputs
    {
        get
        {
            List<(uint, int[])> inputs = [];
            for (var at = 46 + Half(44); at != bytes.Length; at += 5 + 4 * bytes[at + 4])
                inputs.Add(((uint)Word(at), [.. Enumerable.Range(0, bytes[at + 4]).Select(i => Word(at + 5 + 4 * i))]));
            return inputs;
        }
    }

    private int Word(int at) => BitConverter.ToInt32(bytes, at);

    private int Half(int at) => BitConverter.ToUInt16(bytes, at);
}
