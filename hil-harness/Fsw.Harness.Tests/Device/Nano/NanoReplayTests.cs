using Fsw.Harness.Device.Nano;
using Fsw.Harness.Flights.Logs;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Tests.Model.ScenarioFiles;

namespace Fsw.Harness.Tests.Device.Nano;

[TestClass]
public sealed class NanoReplayTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    private string LogPath => _scratch.PathOf("out/flight.log");

    public void Dispose() => _scratch.Dispose();

    [TestMethod]
    [DataRow("table")]
    [DataRow("orbit")]
    [DataRow("dock")]
    public void AWholeFlightReplaysBitForBit(string scenario)
    {
        Interpreter.ToolsOrSkip();
        var cycles = Fly(scenario);
        var replay = Tool.Call("replay", LogPath, "--on", "nanoclr", "--json");
        Assert.AreEqual((0, ""), (replay.Status, replay.Error), replay.Output);
        Assert.AreEqual(("nanoclr", true, cycles.Length), ((string)replay.Json["on"], (bool)replay.Json["identical"], (int)replay.Json["cycles"]));
        if (scenario == "orbit")
            Assert.IsGreaterThan(Tape.PartBytes, cycles.Sum(cycle => cycle.Frames.Sum(frame => frame.Length)), "It must span several assemblies.");
    }

    [TestMethod]
    [DataRow("pursuit-nonlinear", 9000, 27_000)]
    [DataRow("tracking-cooperative", 60, 1200)]
    [DataRow("tracking-table", 200, 6000)]
    public void AFormationsFlightReplaysBitForBit(string scenario, int durationS, int flyingCycles)
    {
        Interpreter.ToolsOrSkip();
        var cycles = Fly(_scratch.Write("s.toml", BuiltIns.Find(scenario).Text.Replace("duration_s = ", $"duration_s = {durationS} # of ")));
        var replay = Tool.Call("replay", LogPath, "--on", "nanoclr", "--json");
        Assert.AreEqual((0, true, cycles.Length), (replay.Status, (bool)replay.Json["identical"], (int)replay.Json["cycles"]), replay.Output);
        Assert.IsGreaterThan(flyingCycles, cycles.Length);
    }

    [TestMethod]
    [DataRow("valve")]
    [DataRow("acceleration")]
    [DataRow("telemetry")]
    [DataRow("input")]
    public void AFlippedBitIsNamedAsOnTheDesktop(string part)
    {
        Interpreter.ToolsOrSkip();
        var cycles = Fly(_scratch.Write("s.toml", Tool.Hop));
        var chosen = cycles.Single(cycle => cycle is { Vehicle.Name: "b", FlightTimeS: 1.5 });
        _ = part switch
        {
            "valve" => chosen.Outputs.ValveOnTimeUs[^1] ^= int.MinValue,
            "acceleration" => chosen.Outputs.AccelerationCounts[0] ^= 1,
            "telemetry" => chosen.Outputs.Telemetry[^1] ^= 0x80,
            _ => chosen.Frames[0][^1] ^= 1,
        };

        // The first vehicle differs too, but later, so it must not be the one named.
        cycles.Last(cycle => cycle.Vehicle.Name == "a").Outputs.Telemetry[0] ^= 1;
        Rewrite(cycles);

        var (nano, desktop) = (Tool.Call("replay", LogPath, "--on", "nanoclr", "--json"), Tool.Call("replay", LogPath, "--json"));
        var difference = nano.Json["first_difference"];
        Assert.AreEqual((1, "b", chosen.Number), (nano.Status, (string)difference["vehicle"], (uint)difference["cycle"]));
        Assert.AreEqual(desktop.Output.Replace("desktop", "nanoclr"), nano.Output);
    }

    [TestMethod]
    public void AStoppedReplayIsNotIdentical()
    {
        Interpreter.ToolsOrSkip();
        Fly(_scratch.Write("s.toml", Tool.Hop));
        var replay = Tool.Call(new CancellationToken(canceled: true), "replay", LogPath, "--on", "nanoclr", "--json");
        Assert.AreEqual((1, true), (replay.Status, (bool)replay.Json["stopped"]));
    }

    [TestMethod]
    public void AnotherArithmeticOrRuntimeIsRefused()
    {
        Fly(_scratch.Write("s.toml", Tool.Hop), "--arithmetic", "double");
        Tool.Call("replay", LogPath, "--on", "nanoclr").AssertRefused("'double' arithmetic");
        Tool.Call("replay", LogPath, "--on", "nanocrl").AssertRefused("nanoclr");
    }

    [TestMethod]
    public void ATapeStatesItsLimits()
    {
        Assert.Contains("in a cycle", Samples.Refusal(() => Filled(1, Tape.PartBytes)));
        Assert.HasCount(Tape.MaxParts, Filled(Tape.MaxParts, Tape.PartBytes - 100).Parts());
        Assert.Contains("for a vehicle", Samples.Refusal(() => Filled(Tape.MaxParts + 1, Tape.PartBytes - 100)));
    }

    [TestMethod]
    public void TheInterpreterTakesAFullTape()
    {
        using var driver = new NanoDriverRunner(Interpreter.ToolsOrSkip());
        var cycles = 0;
        Assert.IsNull(driver.Replay(Filled(Tape.MaxParts, Tape.PartBytes - 100), _ => cycles++));
        Assert.AreEqual(Tape.MaxParts, cycles);
    }

    private static Tape Filled(int cycles, int frameBytes)
    {
        var tape = new Tape();
        tape.Boot(0, 0);
        for (var cycle = 0; cycle < cycles; cycle++)
            tape.Add(0, [new byte[frameBytes]]);
        return tape;
    }

    private LoggedCycle[] Fly(string scenario, params string[] options)
    {
        Tool.Call(["run", scenario, "--out", _scratch.PathOf("out"), .. options]);
        using var log = FlightLogReader.Open(LogPath);
        return [.. log.Cycles()];
    }

    private void Rewrite(LoggedCycle[] cycles)
    {
        using var log = new FlightLogWriter(File.Create(LogPath), LogHeader.Current);
        foreach (var cycle in cycles)
        {
            if (cycle.Number == 0)
                log.Boot(cycle.Vehicle);
            log.Cycle(cycle.Vehicle.Id, cycle.NowUs, cycle.Frames, cycle.Outputs);
        }

        log.Finish();
    }
}
