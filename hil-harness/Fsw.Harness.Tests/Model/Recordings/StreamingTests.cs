using System.Text;
using Fsw.Harness.Model.Recordings;
using Fsw.Harness.Model.Recordings.Tables;
using static Fsw.Harness.Tests.Model.Recordings.Reading;

namespace Fsw.Harness.Tests.Model.Recordings;

[TestClass]
public sealed class StreamingTests
{
    [TestMethod]
    public void NoCharacterOrLineEndIsSplitBetweenBlocks()
    {
        var random = new Random(2);
        string[] lines = [.. Enumerable.Range(0, 20_000).Select(i => $"{i},é€\U0001F6F0{new string('x', random.Next(6))}")];
        using var scratch = new ScratchFolder();
        foreach (var encoding in new[] { Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32 })
        {
            File.WriteAllText(scratch.PathOf("long.csv"), string.Join("\r\n", lines), encoding);
            using var reader = new LineReader(scratch.PathOf("long.csv"));
            foreach (var expected in lines)
                Assert.AreEqual(expected, reader.Next()?.Text.ToString());
            Assert.IsNull(reader.Next());
            Assert.AreEqual((1, false), (reader.FractionRead, reader.GuessedCodePage));
        }
    }

    [TestMethod]
    public void PosesComeBeforeTheFileIsReadAndGapsAreBounded()
    {
        using var scratch = new ScratchFolder();
        var path = scratch.Write("long.csv", Header + string.Concat(Enumerable.Range(0, 60_000).Select(i => $"{100 + i / 100m},{(i % 10 == 5 ? ",," : "1,2,3")}\n")));
        using var recording = Recording.Open(path, new());
        using var poses = recording.Poses().GetEnumerator();
        Assert.IsTrue(poses.MoveNext());
        Assert.IsLessThan(0.1, recording.FractionRead);

        var count = 1;
        while (poses.MoveNext())
            count++;
        Assert.AreEqual((54_000, 100m, 6000L, GapFinder.MaxKept), (count, recording.OriginS, recording.GapCount, recording.Gaps.Count));
        Assert.AreEqual((0.04, 0.06), recording.Gaps[0]);
        Assert.IsLessThan(20, recording.Notes.Count);
    }

    [TestMethod]
    public void BurstsAreNoGapButMissingFramesAre()
    {
        var stampsS = Enumerable.Range(0, 600).Where(i => i is < 300 or >= 360).Select(i => i / 4 * 0.04m + i % 4 * 0.00001m);
        var json = Convert(Header + string.Concat(stampsS.Select(stampS => $"{stampS},1,2,3\n")), "--json").Json;
        Assert.AreEqual((540, 1), ((int)json["poses"], (int)json["gap_count"]));
        Assert.AreEqual((2.96003, 3.6), ((double)json["gaps"][0]["from_s"], (double)json["gaps"][0]["to_s"]));
    }

    [TestMethod]
    public void AnyOutputConvertsToItself()
    {
        var random = new Random(3);
        var rows = Enumerable.Range(0, 2000).Select(i => $"{i * 400 + random.NextDouble()},{Any()},{Any()},{(i % 3 == 0 ? Math.PI * (i - 999) : Any())}\n");
        var once = Convert(Header + string.Concat(rows));
        Assert.HasCount(2000, once.Poses());
        Assert.IsTrue(once.Poses().All(pose => Math.Abs(pose.HeadingRad) <= Math.PI));
        Assert.AreEqual(once.Output, Convert(once.Output).Output);

        double Any() => (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-12, 6));
    }

    [TestMethod]
    public void ARunsOwnCsvConverts()
    {
        using var scratch = new ScratchFolder();
        Tool.Call("run", scratch.Write("hop.toml", Tool.Hop), "--out", scratch.PathOf("out"));
        var lines = File.ReadAllLines(scratch.PathOf("out/a.csv")).Skip(1).Select(line => line.Split(','));
        Tool.Call("convert", scratch.PathOf("out/a.csv")).AssertRows(string.Concat(lines.Select(cells => $"{cells[0]},{cells[1]},{cells[2]},{cells[7]}\n")), "the harness's own CSV");
    }

    [TestMethod]
    public void LimitsAndStopsAreClean()
    {
        Convert(Header + new string('1', 2 * LineReader.MaxLineLength)).AssertRefused("line 2: the line is longer than the limit");
        Tool.Call("convert", "absent.csv").AssertRefused("no such file");

        using var scratch = new ScratchFolder();
        var stopped = Tool.Call(new CancellationToken(canceled: true), "convert", scratch.Write("a.csv", Header + "0,1,2,3\n"));
        Assert.AreEqual((1, Header), (stopped.Status, stopped.Output));
    }
}
