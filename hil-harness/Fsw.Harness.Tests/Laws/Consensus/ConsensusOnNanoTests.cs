using Fsw.Core;
using Fsw.Core.Formation.Consensus;
using Fsw.Harness.Ground;
using Fsw.Harness.Laws;
using Fsw.Harness.Laws.Consensus;
using Fsw.Harness.Tests.Device.Nano;

namespace Fsw.Harness.Tests.Laws.Consensus;

[TestClass]
public sealed class ConsensusOnNanoTests
{
    private static readonly int[] EdgeWords = [0, 1, -1, int.MaxValue, int.MinValue, 0xFF, 2_000_000_000];
    private static readonly float[] EdgeValues = [0, 1, -Limits.LawValue, Limits.LawValue, 1e-9f];

    [TestMethod]
    public void AFlightWithALostLinkReplaysBitForBit()
    {
        Interpreter.ToolsOrSkip();
        using var scratch = new ScratchFolder();
        var toml = ConsensusFlightTests.Three("[consensus]\nstart_s = 5\n[[consensus.link]]\nbetween = ['a', 'b']\nlost_s = [20, 25]\n[[consensus.link]]\nbetween = ['b', 'c']\n");
        Tool.Call("run", scratch.Write("s.toml", toml.Replace("duration_s = 600", "duration_s = 40")), "--out", scratch.PathOf("out"));

        var replay = Tool.Call("replay", scratch.PathOf("out/flight.log"), "--on", "nanoclr", "--json");
        Assert.IsTrue((bool)replay.Json["identical"], replay.Output);
        Assert.IsGreaterThan(1200, (int)replay.Json["cycles"]);
    }

    [TestMethod]
    public void NoValuesOrFramesMakeItThrow() => Assert.IsGreaterThan(1000, Abuse(400).FlyingCycles);

    [TestMethod]
    public void NoValuesOrFramesPartTheRuntimes()
    {
        using var nano = new Interpreter();
        var driver = nano.Driver;
        Abuse(40).AssertSameBits(driver);
    }

    /// <summary>Craft 1 of a chain, which estimates both of its links. Its frames are sound often enough to keep the filters running.</summary>
    private static TwinFlight Abuse(int boots)
    {
        var (flight, scenario) = (new TwinFlight(), ScenarioFile.Parse(ConsensusFlightTests.Three("[consensus]\nstart_s = 0\n")));
        var sensor = ((ConsensusFormation)scenario.Formation).Sensor;
        for (var boot = 0; boot < boots; boot++)
        {
            var (random, configuration) = (new SeededRandom(boot, 0), FlightPlan.For(scenario)[1].Configuration);
            for (var changes = boot % 4 * 2; changes > 0; changes--)
                configuration.LawValues[random.Below(configuration.LawValues.Length)] = random.OneOf(EdgeValues);
            flight.Boot($"boot {boot}", configuration, uint.MaxValue - 9_000_000);
            var damage = random.OneOf([0, 0.002, 0.02, 0.5]);
            for (var cycle = 0; cycle < 150; cycle++)
            {
                byte[] Frame(int use, int other, int[] body) => flight.Uplink.LawFrame(
                    flight.NowUs - (uint)(int)(random.Uniform() < 5 * damage ? random.Within(Limits.FrameAgeUs) : 0),
                    [use, other, .. body.Select(word => random.Uniform() < damage ? random.OneOf(EdgeWords) : word)]);
                List<byte[]> frames = [.. flight.Orders()];
                foreach (var other in new[] { 0, 2 })
                {
                    var news = new int[ConsensusLayout.Relayed];
                    (news[ConsensusLayout.Hops], news[ConsensusLayout.Shares]) = (other, 1 | ConsensusLayout.Decided | other / 2 * ConsensusLayout.WholeShare << ConsensusLayout.ShareShift);
                    news[ConsensusLayout.Shares + 1] = 9 | other * ConsensusLayout.WholeShare / 2 << ConsensusLayout.ShareShift;
                    frames.Add(Frame(ConsensusLayout.News, other, news));
                    if (cycle % 10 == 0)
                        frames.Add(Frame(ConsensusLayout.Sighting, other, sensor.Measure(new(0, 100 - 100 * other, 0), 0, random)));
                }

                flight.Step([.. frames]);
                if (random.Uniform() < damage / 5)
                    flight.NowUs += (uint)random.OneOf(EdgeWords) - 100_000;
            }
        }

        return flight;
    }
}
