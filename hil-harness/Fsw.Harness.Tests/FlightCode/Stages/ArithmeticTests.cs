extern alias FixedCore;

using CsCheck;
using FixedCore::Fsw.Core.Numerics;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.FlightCode;
using Fsw.Harness.Tests.Flights.Runs;

namespace Fsw.Harness.Tests.FlightCode.Stages;

[TestClass]
public sealed class ArithmeticTests
{
    private const double Step = 1.0 / (1L << 32);

    [TestMethod]
    [DataRow("fixed", "table")]
    [DataRow("fixed", "orbit")]
    [DataRow("double", "table")]
    [DataRow("double", "orbit")]
    public void EveryArithmeticMeetsTheSameTargetsWithoutSaturating(string arithmetic, string name)
    {
        for (var seed = 1; seed <= 2; seed++)
        {
            var flight = new Flight(ScenarioFile.Load(name) with { Seed = seed, Arithmetic = Arithmetic.Parse(arithmetic) });
            if (name == "table")
                PaperExperimentTests.AssertTableTargets(flight);
            else
                PaperExperimentTests.AssertOrbitTargets(flight);
            Assert.AreEqual(0, flight.Result.ArithmeticSaturations);
        }
    }

    [TestMethod]
    public void AFlightThatOverflowsFixedPointSaysSo()
    {
        var scenario = ScenarioFile.Parse("duration_s = 1\n[world]\nkind = 'orbit'\n[[vehicle]]\nstart_m = [9000, 0, 0]\ngoal_m = [0, 0, 0]\n[gains]\np = 100");

        Assert.IsGreaterThan(0, new Flight(scenario with { Arithmetic = Arithmetic.FixedPoint }).Result.ArithmeticSaturations);
    }

    [TestMethod]
    public void ProductsAndQuotientsRoundToNearest() => Gen.Select(Gen.Long[-1L << 40, 1L << 40], Gen.Long[1L << 30, 1L << 36]).Sample(
        (a, b) => Math.Abs((double)(new Fixed(a) * new Fixed(b)) - a * Step * b * Step) <= 0.51 * Step
            && Math.Abs((double)(new Fixed(a) / new Fixed(b)) - (double)a / b) <= 0.51 * Step,
        seed: "0000000000001", iter: 2000, threads: 1);

    [TestMethod]
    public void OverflowSaturatesAndIsCounted()
    {
        var before = Fixed.Saturations;
        Fixed large = 2_000_000_000;

        CollectionAssert.AreEqual(
            new[] { long.MaxValue, -long.MaxValue, -long.MaxValue, long.MaxValue },
            new[] { (large + large).Raw, (-large - large).Raw, (large * -2).Raw, (large / 0).Raw });
        Assert.AreEqual(4, Fixed.Saturations - before);
    }

    [TestMethod]
    public void FixedPointRootsAgreeWithTheLibrarys()
    {
        for (var x = 1e-4; x < 1e4; x *= 1.01)
        {
            var exact = (double)(Fixed)x;
            Assert.AreEqual(1, (double)Scalar.Sqrt((Fixed)x) / Math.Sqrt(exact), 1e-6);
            Assert.AreEqual(1, (double)Scalar.Cbrt((Fixed)x) / Math.Cbrt(exact), 1e-6);
        }
    }
}
