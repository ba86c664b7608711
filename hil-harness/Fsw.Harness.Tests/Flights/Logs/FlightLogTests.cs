using Fsw.Harness.Flights.Logs;

namespace Fsw.Harness.Tests.Flights.Logs;

[TestClass]
public sealed class FlightLogTests
{
    /// <summary>Format 1 as docs/results.md gives it: opening, header, boot, two cycles across the clock's wrap, end. It must stay readable.</summary>
    private static readonly byte[][] Parts = Array.ConvertAll(
    [
        "4653574C4F470D0A01000000",
        "010D0000DEE9EC9605302E312E300673696E676C65CAC2D37E",
        "02080000835651CF07FEFFFFFF016107304506B8",
        "03190000CF13F7C70700000000E05EF8FF0102AABB0101AC0201FFFFFFFF0F01CC60284CFC",
        "03190000CF13F7C7070100000020A107000102AABB0101AC0201FFFFFFFF0F01CC406F1DB0",
        "04000000347A453300000000",
    ], (string hex) => Convert.FromHexString(hex));

    private static byte[] Whole => Join(Parts);

    [TestMethod]
    public void TheChecksumIsCrc32C() => Assert.AreEqual(0xE3069283, LogFormat.Checksum("123456789"u8));

    [TestMethod]
    public void FormatOneReads()
    {
        using var log = new FlightLogReader(new MemoryStream(Whole), "log");
        var last = log.Cycles().Last();
        Assert.AreEqual(new LogHeader("0.1.0", "single"), log.Header);
        Assert.AreEqual((new LoggedVehicle(7, -2, "a"), 1u, 500_000u, 1.0), (last.Vehicle, last.Number, last.NowUs, last.UptimeS));
        Assert.AreEqual(("AABB", "CC"), (Convert.ToHexString(last.Frames.Single()), Convert.ToHexString(last.Outputs.Telemetry)));
        Assert.AreEqual((true, 300, -1), (last.Outputs.Enabled, last.Outputs.ValveOnTimeUs.Single(), last.Outputs.AccelerationCounts.Single()));
        Assert.IsNull(log.CutShortAt);
    }

    [TestMethod]
    public void FormatOneIsWrittenAndFlushedEachSecond()
    {
        var file = new MemoryStream();
        using (var log = new FlightLogWriter(new BufferedStream(file), new("0.1.0", "single")))
        {
            log.Boot(new(7, -2, "a"));
            foreach (var nowUs in new[] { uint.MaxValue - 499_999, 500_000u })
                log.Cycle(7, nowUs, [[0xAA, 0xBB]], new(true, [300], [-1], [0xCC]));
            CollectionAssert.AreEqual(Join(Parts[..^1]), file.ToArray());
            log.Finish();
        }

        CollectionAssert.AreEqual(Whole, file.ToArray());
    }

    [TestMethod]
    [DataRow(0)]
    [DataRow(5000)]
    public void ACutAnywhereOpensUpToTheLastWholeRecord(int zerosAfter)
    {
        for (var length = StartOf(2); length < StartOf(5) + 4; length++)
        {
            var wholeParts = PartAt(length);
            Assert.AreEqual((Math.Max(0, wholeParts - 3), StartOf(wholeParts)), Read([.. Whole[..length], .. new byte[zerosAfter]]), $"at {length}");
        }
    }

    [TestMethod]
    public void AnyFlippedBitInARecordIsNamedByOffset()
    {
        for (var bit = 8 * StartOf(1); bit < 8 * StartOf(5); bit++)
        {
            var bytes = Whole;
            bytes[bit / 8] ^= (byte)(1 << bit % 8);
            AssertRefused(bytes, $"damaged at byte {StartOf(PartAt(bit / 8))}:");
        }
    }

    [TestMethod]
    public void LostRepeatedAndAppendedRecordsAreDamage()
    {
        AssertRefused(Join([Parts[0], .. Parts[2..]]), "header is missing");
        AssertRefused(Join([.. Parts[..2], .. Parts[3..]]), "has not booted");
        AssertRefused(Join([.. Parts[..3], .. Parts[4..]]), "cycle 1 where 0 is due");
        AssertRefused(Join([.. Parts[..4], .. Parts[3..]]), "cycle 0 where 1 is due");
        AssertRefused(Join([.. Parts[..4], new byte[64], .. Parts[4..]]), $"damaged at byte {StartOf(4)}");
        AssertRefused(Join([.. Parts, .. Parts]), "more after its closing record");
        AssertRefused(Join([.. Parts[..3], Record(RecordKind.Cycle, [7, 0, 0, 0, 0, 0, 0, 0, 0, 0xFF, 0xFF, 0xFF, 0xFF, 0x07])]), "does not hold what its kind says");
    }

    [TestMethod]
    public void UnknownRecordsAreSkipped() => Assert.AreEqual((2, null), Read(Join([.. Parts[..4], Record((RecordKind)200, [1, 2, 3]), .. Parts[4..]])));

    [TestMethod]
    public void OtherFilesAreRefused()
    {
        AssertRefused([], "empty");
        AssertRefused("t_s,x_m,y_m\n0,0,0\n"u8.ToArray(), "not a flight log");
        AssertRefused([.. Whole[..8], 3, .. Whole[9..]], "format 3, newer");
        for (var length = 1; length < StartOf(2); length++)
            AssertRefused(Whole[..length], "cut short within its header");
    }

    private static byte[] Join(byte[][] parts) => [.. parts.SelectMany(part => part)];

    private static int StartOf(int part) => Parts[..part].Sum(bytes => bytes.Length);

    private static int PartAt(int offset) => Enumerable.Range(0, Parts.Length).Last(part => StartOf(part) <= offset);

    private static byte[] Record(RecordKind kind, byte[] payload)
    {
        var file = new MemoryStream();
        using (var writer = new RecordWriter(file))
            writer.Write(kind, payload);
        return file.ToArray()[StartOf(1)..];
    }

    private static (int Cycles, long? CutShortAt) Read(byte[] bytes)
    {
        using var log = new FlightLogReader(new MemoryStream(bytes), "log");
        return (log.Cycles().Count(), log.CutShortAt);
    }

    private static void AssertRefused(byte[] bytes, string cause) => Assert.Contains(cause, Assert.ThrowsExactly<InputException>(() => Read(bytes)).Message);
}
