using Fsw.Core.Guidance;
using Fsw.Core.Setup;

namespace Fsw.Harness.Tests.FlightCode.Stages;

[TestClass]
public sealed class GuidanceRoundTests
{
    [TestMethod]
    [DataRow(10_000)]
    [DataRow(60_000)]
    [DataRow(100_000)]
    [DataRow(600_000)]
    [DataRow(1_000_000)]
    public void EveryStepIsTakenOnceInARoundOfTheStatedLength(int periodUs)
    {
        for (var bodies = 0; bodies <= 95; bodies++)
        {
            var round = new GuidanceRound(new() { PeriodUs = periodUs, Bodies = new BodySettings[bodies] });
            var cycles = (int)Math.Round(round.LengthS * 1e6 / periodUs);
            Assert.IsInRange(1, Math.Max(1, 600_000 / periodUs), cycles);
            for (var turn = 0; turn < 2; turn++)
            {
                List<int> steps = [];
                for (var left = cycles - 1; left >= 0; left--)
                {
                    round.Advance();
                    steps.AddRange(Enumerable.Range(round.First, Math.Min(round.End, bodies + 2) - round.First));
                    Assert.AreEqual(left * periodUs / 1e6, round.LeftS, 1e-5);
                }

                CollectionAssert.AreEqual(Enumerable.Range(0, bodies + 2).ToList(), steps);
            }
        }
    }
}
