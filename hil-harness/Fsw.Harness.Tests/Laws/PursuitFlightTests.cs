using System.Numerics;
using Fsw.Harness.Flights.Runs;
using Fsw.Harness.Laws;
using Fsw.Harness.Laws.Pursuit;
using Fsw.Harness.Model.FlightCode;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Tests.Flights.Runs;
using Plane = Fsw.Harness.Laws.Pursuit.Plane;

namespace Fsw.Harness.Tests.Laws;

[TestClass]
internal sealed class PursuitFlightTests
{
    [TestMethod]
    [DataRow("pursuit-linear", new[] { 0.2958, 0.2249, 0.2893 })]
    [DataRow("pursuit-nonlinear", new[] { 0.302, 0.230, 0.298 })]
    public void ThePapersCraftMeetAtTheirCentroidOnThePapersDeltaV(string name, double[] printedMPerS)
    {
        var flight = new Flight(ScenarioFile.Load(name));
        var endsM = EndsM(flight);
        var normal = new Vec3(Math.Sqrt(3) / 2, 0, -0.5);

        Assert.IsTrue(flight.Result is { Passed: true, FlownS: 9000 } && flight.Scenario.Safety);
        Assert.IsLessThan(0.1, endsM.Max(one => endsM.Max(other => (one - other).Length)));
        Assert.IsLessThan(0.02, Plane.Mean(endsM).Length);
        foreach (var (vehicle, printed) in printedMPerS.Index())
        {
            var spentMPerS = flight.Samples.Where(sample => sample.Vehicle == vehicle).Select(sample => sample.Delivery.MeanAccelerationMPerS2)
                .Sum(thrust => thrust.Cross(normal).Length + Math.Abs(thrust.Dot(normal)));
            Assert.AreEqual(printed, spentMPerS, 0.06 * printed);
            Assert.AreEqual(spentMPerS, flight.Result.Formation.Single(figure => figure.Key == $"sat{vehicle + 1}_delta_v_m_s").Value.Value, 1e-5);
        }
    }

    [TestMethod]
    public void UsualNoiseCostsLittleFuel()
    {
        var result = Simulation.Fly(ScenarioFile.Load("pursuit-linear") with { Sensing = ScenarioFile.Load("orbit").Sensing });

        Assert.IsTrue(result.Passed);
        Assert.IsLessThan(0.3, result.Vehicles.Max(vehicle => vehicle.DeltaVMPerS));
    }

    [TestMethod]
    public void EveryArithmeticMeetsTheRequirements()
    {
        foreach (var arithmetic in Arithmetic.All)
        {
            var result = Simulation.Fly(ScenarioFile.Load("pursuit-nonlinear") with { Arithmetic = arithmetic });
            Assert.IsTrue(result is { Passed: true, ArithmeticSaturations: 0 }, arithmetic.Name);
        }
    }

    [TestMethod]
    [DataRow(2)]
    [DataRow(5)]
    [DataRow(12)]
    public void AnyNumberOfCraftFollowTheCirculantSystemsSolution(int count)
    {
        const double GainPerS = 0.001, DurationS = 1000;
        var random = new Random(count);
        Complex[] startsM = [.. Enumerable.Range(0, count).Select(_ => new Complex(random.Next(-40, 40), random.Next(160, 240)))];
        var flight = Flight.Of(
            $"law = 'pursuit-linear'\nduration_s = {DurationS}\nrate_hz = 2\nsafety = false\nworld.kind = 'orbit'\npursuit = {{ order = 'file', gain_per_s = {GainPerS}, response_s = 1 }}\n"
            + string.Concat(startsM.Select(start => $"[[vehicle]]\nmax_acceleration_m_s2 = 0.2\nstart_m = [{start.Real}, {start.Imaginary}, 7]\n")));

        // Each Fourier mode of the starts grows by exp(a (w^k - 1) t), where w is the first root of unity.
        Complex Root(int power) => Complex.FromPolarCoordinates(1, Math.Tau * power / count);
        foreach (var (vehicle, endM) in EndsM(flight).Index())
        {
            var exactM = Complex.Zero;
            foreach (var (mode, other) in Enumerable.Range(0, count).SelectMany(mode => Enumerable.Range(0, count).Select(other => (mode, other))))
                exactM += startsM[other] * Root(mode * (vehicle - other)) * Complex.Exp(GainPerS * (Root(mode) - 1) * DurationS) / count;
            Assert.IsLessThan(0.15, new Vec3(endM.X - exactM.Real, endM.Y - exactM.Imaginary).Length);
            Assert.AreEqual(7, endM.Z, 0.5);
        }
    }

    [TestMethod]
    public void CraftOffThePlaneSettleOnItAsADampedSpring()
    {
        var scenario = ScenarioFile.Load("pursuit-linear");
        var (normal, n) = (((PursuitFormation)scenario.Formation).Ring.Plane.Normal, ((OrbitWorld)scenario.World).MeanMotionRadPerS);
        var flight = new Flight(scenario with { Vehicles = [.. scenario.Vehicles.Select(vehicle => vehicle with { StartM = vehicle.StartM + normal * 30 })] });

        foreach (var (timeS, positionM) in flight.Samples.Select(sample => (sample.State.TimeS, sample.State.PositionM)))
        {
            var (sin, cos) = Math.SinCos(Math.Sqrt(3) / 2 * n * timeS);
            Assert.AreEqual(30 * Math.Exp(-n * timeS / 2) * (cos + sin / Math.Sqrt(3)), positionM.Dot(normal), 0.6);
        }
    }

    [TestMethod]
    [DataRow(Law.PursuitLinear)]
    [DataRow(Law.PursuitNonlinear)]
    public void TheTableGathersToItsRing(Law law)
    {
        var flight = new Flight(ScenarioFile.Load("pursuit-table").WithLaw(law));
        var endsM = EndsM(flight);

        Assert.IsTrue(flight.Result.Passed);
        foreach (var (vehicle, endM) in endsM.Index())
        {
            Assert.AreEqual(0.6, (endM - Plane.Mean(endsM)).Length, 0.01);
            Assert.AreEqual(0.6 * Math.Sqrt(2), (endM - endsM[(vehicle + 1) % 4]).Length, 0.01);
        }
    }

    [TestMethod]
    public void ScatteredVehiclesGatherWithoutContactOnDefaultsAlone()
    {
        var random = new Random(1);
        Vec3[] cellsM = [.. Enumerable.Range(0, 25).Select(cell => new Vec3(cell % 5 - 2, cell / 5 - 2))];
        for (var run = 0; run < 8; run++)
        {
            random.Shuffle(cellsM);
            var toml = $"law = 'pursuit-{(run % 2 == 0 ? "linear" : "nonlinear")}'\nend_after_hold_s = 10\nworld = {{ kind = 'table', size_m = 8 }}\n"
                + string.Concat(cellsM.Take(2 + run % 5).Select(cell => $"[[vehicle]]\nstart_m = [{cell.X}, {cell.Y}]\n"));
            Assert.IsTrue(Simulation.Fly(ScenarioFile.Parse(toml)).Passed, toml);
        }
    }

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void OnlyTheSafetyFilterKeepsAPursuerOffAnObstacle(bool safety)
    {
        var scenario = ScenarioFile.Load("pursuit-table");
        var wayM = new Flight(scenario).From(40).First().State.PositionM;

        var result = Simulation.Fly(scenario with { Safety = safety, Obstacles = [new(wayM, Vec3.Zero, 0.15)] });

        Assert.AreEqual(!safety, result.Vehicles.Any(vehicle => vehicle.Touched));
    }

    [TestMethod]
    public void AVehicleThatLosesItsLinkIsNotHitAndTheRingFormsAfterwards()
    {
        // Level, as a vehicle without its link closes its valves.
        var result = Flight.Of(BuiltIns.Find("pursuit-table").Text.Replace("duration_s = 300", "duration_s = 400").Replace("[3e-4, 0]", "[0, 0]")
            + "[[vehicle.fault]]\nkind = 'silence'\nt_s = 30\nduration_s = 40\n").Result;

        Assert.IsNotEmpty(result.Vehicles[3].Failsafes);
        Assert.IsTrue(result.Vehicles.All(vehicle => vehicle.Passed));
    }

    private static Vec3[] EndsM(Flight flight) => [.. flight.Samples.TakeLast(flight.Scenario.Vehicles.Count).Select(sample => sample.State.PositionM)];
}
