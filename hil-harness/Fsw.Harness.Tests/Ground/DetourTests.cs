using Fsw.Core.Setup;
using Fsw.Harness.Ground;
using Fsw.Harness.Laws;
using Fsw.Harness.Tests.Model.ScenarioFiles;

namespace Fsw.Harness.Tests.Ground;

[TestClass]
public sealed class DetourTests
{
    private const long StepUs = 100_000;

    private readonly Configuration _configuration = FlightPlan.For(ScenarioFile.Parse(Samples.Table))[0].Configuration;

    [TestMethod]
    public void TheLeadKeepsToItsPathWithinTheVehiclesSpeedAndThrust()
    {
        var detour = new Detour([Vec3.Zero, new(1, 0), new(1, 1)], _configuration, startUs: 0);
        for (var nowUs = StepUs; !detour.HasEnded && nowUs < 100e6; nowUs += StepUs)
        {
            var before = detour.Lead;
            detour.Advance(nowUs, vehicleM: before.PositionM);

            var (_, positionM, velocityMPerS) = detour.Lead;
            Assert.AreEqual(0, Math.Min(Math.Abs(positionM.Y), Math.Abs(positionM.X - 1)), 1e-9);
            Assert.AreEqual(2 - positionM.X - positionM.Y, detour.RemainingM, 1e-9);
            Assert.IsLessThan(_configuration.Gains.MaxSpeedMPerS, velocityMPerS.Length);
            Assert.IsLessThan(_configuration.MaxAccelerationMPerS2 * 0.2, Math.Abs(velocityMPerS.Length - before.VelocityMPerS.Length));
        }

        Assert.AreEqual((true, new Vec3(1, 1), Vec3.Zero), (detour.HasEnded, detour.Lead.PositionM, detour.Lead.VelocityMPerS));
    }

    [TestMethod]
    public void TheLeadWaitsForAVehicleThatDoesNotFollow()
    {
        var detour = new Detour([Vec3.Zero, new(2, 0)], _configuration, startUs: 0);
        for (var nowUs = StepUs; nowUs < 100e6; nowUs += StepUs)
            detour.Advance(nowUs, vehicleM: Vec3.Zero);

        Assert.IsInRange(0.01, 0.3, detour.Lead.PositionM.X);
        Assert.AreEqual(0, detour.Lead.VelocityMPerS.Length, 1e-6);
    }

    [TestMethod]
    [DataRow(0.0, true)]
    [DataRow(0.001, true)]
    [DataRow(0.02, false)]
    public void OnlyADistanceThatBarelyShrinksIsAStall(double speedMPerS, bool stalls)
    {
        var watch = new StallWatch(_configuration);
        var stalledS = Enumerable.Range(0, 600).Where(step => watch.IsStalled(step * StepUs, 2 - speedMPerS * step / 10)).Select(step => step / 10.0).ToArray();

        Assert.AreEqual(stalls, stalledS is not []);
        Assert.IsTrue(stalledS.All(timeS => timeS > watch.PatienceS));
    }
}
