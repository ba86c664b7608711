using Fsw.Harness.Flights.Logs;
using Fsw.Harness.Tests.Model.ScenarioFiles;

namespace Fsw.Harness.Tests.Flights.Results;

[TestClass]
internal sealed class CompactResultsTests : IDisposable
{
    private const string Flight = """
        duration_s = 400.3
        world = { kind = "orbit", semi_major_axis_m = 7e6 }
        vehicle = [{ name = "a", start_m = [0, 0, 0], goal_m = [5, 5, 0], fault = [{ kind = "dropout", t_s = 100.3, duration_s = 0.2 }] }, { name = "b", start_m = [0, -20, 0], goal_m = [0, -25, 0] }]
        """;

    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [TestMethod]
    public void ACompressedLogHoldsTheSameCyclesAndReplays()
    {
        var (plain, packed) = (Fly("plain", "") + "/flight.log", Fly("packed", "compress_log = true") + "/flight.log");

        CollectionAssert.AreEqual(Cycles(File.ReadAllBytes(plain)), Cycles(File.ReadAllBytes(packed)));
        Assert.IsLessThan(new FileInfo(plain).Length / 2, new FileInfo(packed).Length);
        Assert.AreEqual((1, 2), (File.ReadAllBytes(plain)[8], File.ReadAllBytes(packed)[8]));
        Assert.AreEqual(0, Tool.Call("replay", packed).Status);
        Assert.IsInRange(3000, 8000, Cycles(File.ReadAllBytes(packed)[..^100]).Length);
    }

    [TestMethod]
    [DataRow(LogFormat.MaxBlockBytes + 1, "does not expand")]
    [DataRow(100, "does not hold whole cycles")]
    public void ABlockThatExpandsTooFarOrHoldsNoCyclesIsDamage(int bytes, string cause)
    {
        var (file, packed) = (new MemoryStream(), new byte[1000]);
        System.IO.Compression.BrotliEncoder.TryCompress(new byte[bytes], packed, out var length, quality: 5, window: 22);
        using (var writer = new RecordWriter(file, compresses: true))
        {
            writer.Write(RecordKind.Header, [0, 0]);
            writer.Write(RecordKind.Block, packed.AsSpan(0, length));
        }

        Assert.Contains(cause, Assert.ThrowsExactly<InputException>(() => Cycles(file.ToArray())).Message);
    }

    [TestMethod]
    public void ThinnedRowsKeepTheColumnsTheEventsTheEndAndTheImpulse()
    {
        var (all, few) = (Rows(Fly("all", "")), Rows(Fly("few", "csv_every = 10")));
        var (gap, ax) = (Array.IndexOf(all[0], "status_pose_gap"), Array.IndexOf(all[0], "ax_m_s2"));
        double Impulse(string[][] rows) => rows[1..].Zip(rows[2..], (row, next) => double.Parse(row[ax]) * (double.Parse(next[0]) - double.Parse(row[0]))).Sum();

        CollectionAssert.AreEqual(all[0], few[0]);
        CollectionAssert.AreEqual(all[^1], few[^1]);
        Assert.IsInRange(400, 450, few.Length);
        Assert.AreEqual(all.First(row => row[gap] == "1")[0], few.First(row => row[gap] == "1")[0]);
        Assert.AreEqual(Impulse(all), Impulse(few), 1e-8);
        Assert.IsTrue(few[1..].All(row => all.Single(other => other[0] == row[0]).AsSpan(0, ax).SequenceEqual(row.AsSpan(0, ax))));
    }

    [TestMethod]
    public void OnTheTableNoRowMayBeLeftOut() =>
        Assert.Contains("every row is kept", Samples.Refusal(() => Harness.Laws.ScenarioFile.Parse("results = { csv_every = 2 }\nworld = { kind = \"table\" }\nvehicle = [{ start_m = [0, 0], goal_m = [1, 0] }]")));

    private static string[] Cycles(byte[] bytes)
    {
        using var log = new FlightLogReader(new MemoryStream(bytes), "log");
        return [.. log.Cycles().Select(cycle => $"{cycle.Vehicle.Name} {cycle.NowUs} {Convert.ToHexString([.. cycle.Frames.SelectMany(frame => frame), .. cycle.Outputs.Telemetry])}")];
    }

    private static string[][] Rows(string folder) => [.. File.ReadLines($"{folder}/a.csv").Select(line => line.Split(','))];

    private string Fly(string name, string results)
    {
        File.WriteAllText(_scratch.PathOf($"{name}.toml"), $"{Flight}\nresults = {{ {results} }}");
        Assert.AreEqual(0, Tool.Call("run", _scratch.PathOf($"{name}.toml"), "--out", _scratch.PathOf(name)).Status);
        return _scratch.PathOf(name);
    }
}
