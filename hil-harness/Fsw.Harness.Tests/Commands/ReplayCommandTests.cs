using Fsw.Core.Link;
using Fsw.Harness.Flights.Logs;

namespace Fsw.Harness.Tests.Commands;

[TestClass]
public sealed class ReplayCommandTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();
    private readonly string _path;
    private readonly LoggedCycle[] _cycles;

    public ReplayCommandTests()
    {
        Tool.Call("run", _scratch.Write("s.toml", Tool.Hop), "--out", _scratch.PathOf("out"));
        _path = _scratch.PathOf("out/flight.log");
        using var log = FlightLogReader.Open(_path);
        _cycles = [.. log.Cycles()];
    }

    private LoggedCycle Chosen => _cycles.Single(cycle => cycle is { Vehicle.Name: "b", FlightTimeS: 1.5 });

    public void Dispose() => _scratch.Dispose();

    [TestMethod]
    public void AFlightReplaysBitForBit()
    {
        var replay = Tool.Call("replay", _path, "--json");
        Assert.AreEqual((0, "", true, _cycles.Length), (replay.Status, replay.Error, (bool)replay.Json["identical"], (int)replay.Json["cycles"]));
        Assert.AreEqual(2 * 31, _cycles.Count(cycle => cycle.Outputs.Enabled));
    }

    [TestMethod]
    [DataRow("valve_on_time_us[3]")]
    [DataRow("acceleration_counts[2]")]
    [DataRow("telemetry[9]")]
    [DataRow("telemetry.PositionM.Y")]
    public void OneChangedBitIsNamed(string field)
    {
        var outputs = Chosen.Outputs;
        _ = field switch
        {
            "valve_on_time_us[3]" => outputs.ValveOnTimeUs[3] ^= 1,
            "acceleration_counts[2]" => outputs.AccelerationCounts[2] ^= 1,
            "telemetry[9]" => outputs.Telemetry[9] ^= 1,
            _ => FlipAndReseal(outputs.Telemetry, TelemetryLayout.Position + 1),
        };
        Rewrite(LogHeader.Current);

        var replay = Tool.Call("replay", _path);
        Assert.AreEqual(1, replay.Status);
        Assert.Contains($"b, cycle {Chosen.Number} (t = 1.5 s): {field} is", replay.Output);
        Assert.AreEqual(field, (string)Tool.Call("replay", _path, "--json").Json["first_difference"]["field"]);
    }

    [TestMethod]
    public void AChangedInputChangesTheOutputs()
    {
        Chosen.Frames[0][^1] ^= 1;
        Rewrite(LogHeader.Current);
        Assert.AreEqual(Chosen.Number, (uint)Tool.Call("replay", _path, "--json").Json["first_difference"]["cycle"]);
    }

    [TestMethod]
    public void AnotherVersionIsSaidAndAnUnknownArithmeticRefused()
    {
        Rewrite(LogHeader.Current with { FlightCodeVersion = "0.0.1" });
        var replay = Tool.Call("replay", _path);
        Assert.AreEqual(0, replay.Status);
        Assert.Contains("from flight code 0.0.1", replay.Error);

        Rewrite(LogHeader.Current with { Arithmetic = "decimal" });
        Tool.Call("replay", _path).AssertRefused("'decimal' arithmetic");
    }

    [TestMethod]
    public void ACutLogReplaysAsFarAsItGoesAndSaysSo()
    {
        var bytes = File.ReadAllBytes(_path);
        File.WriteAllBytes(_path, bytes[..^20]);
        var replay = Tool.Call("replay", _path, "--json");
        Assert.AreEqual((0, true, _cycles.Length - 1), (replay.Status, (bool)replay.Json["cut_short"], (int)replay.Json["cycles"]));
        Assert.Contains("cut short", replay.Error);

        File.WriteAllBytes(_path, bytes[..140]);
        Tool.Call("replay", _path).AssertRefused("nothing to replay");
    }

    [TestMethod]
    public void AStoppedReplayIsNotIdentical() => Assert.AreEqual(1, Tool.Call(new CancellationToken(canceled: true), "replay", _path).Status);

    private static int FlipAndReseal(byte[] frame, int word)
    {
        var words = new int[frame.Length / sizeof(int)];
        Buffer.BlockCopy(frame, 0, words, 0, frame.Length);
        words[word] ^= 1;
        Frame.Seal(words, frame);
        return words[word];
    }

    private void Rewrite(LogHeader header)
    {
        using var log = new FlightLogWriter(File.Create(_path), header);
        foreach (var cycle in _cycles)
        {
            if (cycle.Number == 0)
                log.Boot(cycle.Vehicle);
            log.Cycle(cycle.Vehicle.Id, cycle.NowUs, cycle.Frames, cycle.Outputs);
        }

        log.Finish();
    }
}
