using Fsw.Core.Link;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Tests.FlightCode.Safety;
using static Fsw.Harness.Tests.FlightCode.Safety.Watched;

namespace Fsw.Harness.Tests.Flights.Forecasts;

/// <summary>Each kind of trouble is drawn with other vehicles, sizes and directions, and must also fail without the planning.</summary>
[TestClass]
public sealed class ForecastTests
{
    private const int Draws = 4;

    private static readonly string[] Models = ["reference", "atmos", "stanford", "kentucky"];

    [TestMethod]
    public void AVehicleIsNotHerdedAgainstAnEdge() => AssertPlanningSolves(draw =>
    {
        var (placeM, radiusM, speedMPerS) = (new Vec3(draw.Between(-1, 1), 3 - draw.RadiusM - draw.Between(0.05, 0.15)), draw.Between(0.25, 0.45), draw.Between(0.03, 0.09));
        return draw.Table(220, 6) + draw.Vehicle(placeM, placeM) + draw.Obstacle(placeM - new Vec3(1 + 35 * speedMPerS, draw.Between(0.05, 0.2)), radiusM, new(speedMPerS, 0));
    });

    /// <summary>The filter alone slides a vehicle round one body, so a second one closes that way.</summary>
    [TestMethod]
    public void AVehicleIsNotHerdedAgainstABody() => AssertPlanningSolves(draw =>
    {
        var (radiusM, speedMPerS) = (draw.Between(0.4, 0.7), draw.Between(0.04, 0.09));
        return draw.Table(220, 6) + draw.Vehicle(default, default) + draw.Obstacle(new(0, radiusM + draw.RadiusM + 0.1), radiusM)
            + draw.Obstacle(new(radiusM + draw.RadiusM + 0.1, 0), radiusM)
            + draw.Obstacle(new(-1 - 30 * speedMPerS, -draw.Between(0.03, 0.15)), 0.3, new(speedMPerS, 0));
    });

    [TestMethod]
    public void AVehicleIsNotHerdedIntoACorner() => AssertPlanningSolves(draw =>
    {
        var placeM = new Vec3(1, 1) * (3 - draw.RadiusM - draw.Between(0.15, 0.3));
        return draw.Table(250, 6) + draw.Vehicle(placeM, placeM) + draw.Obstacle(new(0.8, draw.Between(0.75, 0.85)), draw.Between(0.3, 0.5), new Vec3(1, 1) * draw.Between(0.02, 0.04));
    });

    [TestMethod]
    [DataRow("kind = 'pressure'\nfactor = 0")]
    [DataRow("kind = 'silence'")]
    public void ANeighbourThatDriftsIsDodged(string fault) => AssertPlanningSolves(judged: 1, scenarioOf: draw =>
    {
        var placeM = new Vec3(0, 3 - draw.RadiusM - 0.1);
        var otherM = placeM - new Vec3(2 * draw.RadiusM + draw.Between(0.6, 1), draw.Between(0.02, 0.12));
        return draw.Table(160, 6, new(draw.Between(1e-4, 2.5e-4), 0)) + draw.Vehicle(placeM, placeM) + draw.Vehicle(otherM, otherM) + $"[[vehicle.fault]]\n{fault}\nt_s = {draw.Between(8, 20)}\n";
    });

    /// <summary>It may take the loss for failed jets, and then holds anywhere or leaves the table.</summary>
    [TestMethod]
    public void ANeighbourThatLosesItsGasForAWhileIsDodged() => AssertPlanningSolves(judged: 1, mustArrive: false, scenarioOf: draw =>
    {
        var otherM = new Vec3(-2 * draw.RadiusM - draw.Between(0.45, 0.7), draw.Between(-0.1, 0.1));
        return draw.Table(250, 8, new(draw.Between(2e-4, 3.5e-4), 0)) + draw.Vehicle(default, default) + draw.Vehicle(otherM, otherM)
            + $"[[vehicle.fault]]\nkind = 'pressure'\nfactor = 0\nt_s = {draw.Between(10, 20)}\nduration_s = {draw.Between(25, 32)}\n";
    });

    [TestMethod]
    public void ANeighbourThatLosesItsGasOnItsWayIsDodged() => AssertPlanningSolves(judged: 1, scenarioOf: draw =>
    {
        var placeM = new Vec3(0, 15 - draw.RadiusM - 0.1);
        var goalM = placeM - new Vec3(2 * draw.RadiusM + draw.Between(0.3, 0.6), draw.Between(0.05, 0.15));
        return draw.Table(120, 30, new(1e-4, 0)) + draw.Vehicle(placeM, placeM) + draw.Vehicle(goalM - new Vec3(1.3, 0), goalM)
            + $"[[vehicle.fault]]\nkind = 'pressure'\nfactor = 0\nt_s = {draw.Between(6, 10)}\n";
    });

    [TestMethod]
    public void VehiclesEnterADeadEndInTheRightOrder() => AssertPlanningSolves(draw =>
    {
        var (sizeM, halfWidthM) = (draw.RadiusM / 0.15, draw.RadiusM + 0.15 + draw.Between(0.09, 0.13));
        var walls = Enumerable.Range(0, (int)(2.6 * sizeM / 0.3) + 1).SelectMany(i => new Vec3[] { new(2.4 * sizeM - 0.3 * i, halfWidthM), new(2.4 * sizeM - 0.3 * i, -halfWidthM) });
        return "end_after_hold_s = 10\n" + draw.Table(600, 5 * sizeM) + draw.Vehicle(sizeM * new Vec3(-2, draw.Between(-1, 1)), new(2 * sizeM, 0))
            + draw.Vehicle(sizeM * new Vec3(-1.2, draw.Between(0.3, 0.8)), new(1.2 * sizeM, 0)) + draw.Vehicle(sizeM * new Vec3(-0.8, -draw.Between(0.3, 0.6)), new(0.4 * sizeM, 0))
            + string.Concat(walls.Select(centreM => draw.Obstacle(centreM, 0.15)));
    });

    [TestMethod]
    public void APlannedFlightIsTheSameEveryTime()
    {
        var draw = new Draw(1);
        var toml = draw.Table(120, 6) + draw.Vehicle(new(0, 2.6), new(0, 2.6)) + draw.Obstacle(new(-3, 2.5), 0.4, new(0.06, 0));
        var (first, second) = (Fly(toml).AssertPassed(), Fly(toml));

        Assert.IsTrue(first.Seen.HasFlag(Status.Guided));
        Assert.AreEqual(first.Last.State, second.Last.State);
    }

    [TestMethod]
    [DataRow("table")]
    [DataRow("reconfigure")]
    public void AFlightThatGoesWellIsLeftToTheLaw(string name) => new Watched(ScenarioFile.Load(name)).AssertPassed().AssertNever(Status.Guided);

    /// <param name="judged">How many of the vehicles, from the first, can be saved.</param>
    private static void AssertPlanningSolves(Func<Draw, string> scenarioOf, int judged = int.MaxValue, bool mustArrive = true)
    {
        Scenario[] scenarios = [.. Enumerable.Range(0, Draws).Select(seed => ScenarioFile.Parse(scenarioOf(new(seed))) with { Seed = seed })];
        string? FailureOf(Scenario scenario) => new Watched(scenario).Result is var result && result.Vehicles.Take(judged).All(vehicle => mustArrive ? vehicle.Passed : !vehicle.Touched)
            ? null
            : $"Draw {scenario.Seed}: {string.Join(' ', Failures.Of(scenario, result))}";

        Assert.AreEqual("", string.Join('\n', scenarios.Select(FailureOf).OfType<string>()));
        Assert.IsTrue(scenarios.Any(scenario => FailureOf(scenario with { Plan = Planning.Never }) is not null));
    }

    /// <summary>Writes a scenario for one of the models, turned by a number of right angles and perhaps mirrored.</summary>
    private sealed class Draw
    {
        private readonly SeededRandom _random;
        private readonly string _model;
        private readonly int _turns, _mirror;

        public Draw(int seed)
        {
            (_random, _model) = (new(seed, 0), Models[seed % Models.Length]);
            (_turns, _mirror) = ((int)Between(0, 4), Between(-1, 1) < 0 ? -1 : 1);
            RadiusM = ScenarioFile.Parse(Table(10, 6) + Vehicle(default, default)).Vehicles[0].Craft.RadiusM;
        }

        public double RadiusM { get; }

        public double Between(double least, double most) => double.Lerp(least, most, _random.Uniform());

        public string Table(double durationS, double sizeM, Vec3? tiltRad = null) =>
            $"duration_s = {durationS}\nworld = {{ kind = 'table', size_m = {sizeM}, tilt_rad = {Text(tiltRad ?? new(2e-4, 1e-4))} }}\n";

        public string Vehicle(Vec3 startM, Vec3 goalM) => Watched.Vehicle(Placed(startM), Placed(goalM), $"model = '{_model}'");

        public string Obstacle(Vec3 centreM, double radiusM, Vec3 velocityMPerS = default) => Watched.Obstacle(Placed(centreM), radiusM) + $"velocity_m_s = {Text(velocityMPerS)}\n";

        private Vec3 Placed(Vec3 vector) => (vector with { Y = _mirror * vector.Y }).RotatedAboutZ(_turns * Math.PI / 2).Rounded(9);

        private string Text(Vec3 vector) => $"[{Placed(vector).X}, {Placed(vector).Y}]";
    }
}
