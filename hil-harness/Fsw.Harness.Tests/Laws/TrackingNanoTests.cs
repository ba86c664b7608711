using Fsw.Core;
using Fsw.Core.Link;
using Fsw.Harness.Ground;
using Fsw.Harness.Laws;
using Fsw.Harness.Tests.Device.Nano;

namespace Fsw.Harness.Tests.Laws;

[TestClass]
public sealed class TrackingNanoTests
{
    private static readonly string[] BuiltIn = ["tracking-cooperative", "tracking-noncooperative", "tracking-table"];
    private static readonly float[] EdgeValues = [0, 1e-30f, 1e-4f, 1, -1, Limits.LawValue, -Limits.LawValue];
    private static readonly int[] EdgeWords = [0, 1, -1, int.MinValue, Frame.MaxPositionCounts, -Frame.MaxPositionCounts, Frame.MaxSpeedCounts, -Frame.MaxSpeedCounts];

    [TestMethod]
    public void AnyValuesAndSightingsGiveTheSameBitsAndNoException()
    {
        var (flight, random) = (new TwinFlight(), new SeededRandom(8, 0));
        for (var i = 0; i < 60; i++)
        {
            var plan = FlightPlan.For(ScenarioFile.Load(BuiltIn[i % 3]))[0];
            var (values, startM) = (plan.Configuration.LawValues, plan.Vehicle.StartM);
            plan.Configuration.LawValues = i is >= 3 and < 6 ? [] : [.. values.Select(value => random.Uniform() < i / 80.0 ? random.OneOf(EdgeValues) : value)];
            if (i % 7 == 6)
                plan.Configuration.Bodies = [];
            flight.Boot($"case {i}", plan.Configuration);
            flight.Arm(startM);
            for (var cycle = 0; cycle < 50; cycle++)
            {
                int[] words = [.. Enumerable.Range(0, 3 + 3 * random.Below(2)).Select(_ => i % 4 == 0 ? 0 : random.OneOf(EdgeWords))];
                flight.NowUs += random.Below(20) == 0 ? 1_900_000u : 0;
                flight.Step([flight.Pose(startM + random.InBall(planar: true) * 1e-4), flight.Uplink.LawFrame(flight.NowUs - (uint)random.Below(700_000), words), .. flight.Orders()]);
            }
        }

        Assert.IsGreaterThan(1500, flight.FlyingCycles);
        using var nano = new Interpreter();
        flight.AssertSameBits(nano.Driver);
    }
}
