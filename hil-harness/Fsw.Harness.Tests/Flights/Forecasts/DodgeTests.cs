using Fsw.Core.Link;
using Fsw.Harness.Flights.Checks;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Tests.FlightCode.Safety;

namespace Fsw.Harness.Tests.Flights.Forecasts;

/// <summary>Vehicles that keep a course. Each kind of trouble is drawn for each law, with other vehicles, sizes and directions, and must also make contact without the planning.</summary>
[TestClass]
public sealed class DodgeTests
{
    private static readonly string[] Models = ["reference", "atmos", "stanford", "kentucky"];

    /// <summary>How the first vehicle is kept near the place that a test gives it. The others stand behind it, towards -y.</summary>
    private enum Keeper
    {
        LinearPursuit,
        NonlinearPursuit,
        Tracking,
        Path,
    }

    [TestMethod]
    public void AVehicleIsNotHerdedAgainstAnEdge() => AssertPlanningSolves(inOrbit: false, draw =>
    {
        var (placeM, speedMPerS) = (new Vec3(draw.Between(-1, 1), 4 - draw.RadiusM - draw.Between(0.05, 0.15)), draw.Between(0.04, 0.09));
        return draw.Flight(240, placeM) + draw.Obstacle(placeM - new Vec3(1 + 45 * speedMPerS, draw.Between(0.05, 0.2)), draw.Between(0.25, 0.4), new(speedMPerS, 0));
    });

    /// <summary>The filter alone slides a vehicle round one body, so a second one closes that way.</summary>
    [TestMethod]
    public void AVehicleIsNotHerdedAgainstABody() => AssertPlanningSolves(inOrbit: false, draw =>
    {
        var (radiusM, speedMPerS) = (draw.Between(0.5, 0.8), draw.Between(0.04, 0.09));
        return draw.Flight(240, default) + draw.Obstacle(new(0, radiusM + draw.RadiusM + 0.12), radiusM)
            + draw.Obstacle(new(radiusM + draw.RadiusM + 0.12, 0), radiusM)
            + draw.Obstacle(new(-1 - 45 * speedMPerS, -draw.Between(0.03, 0.15)), 0.3, new(speedMPerS, 0));
    });

    [TestMethod]
    public void ACraftIsNotHerdedIntoAPocket() => AssertPlanningSolves(inOrbit: true, draw =>
    {
        var speedMPerS = draw.Between(0.08, 0.2);
        return draw.Flight(700, default) + draw.Pocket(new(1, 0)) + draw.Obstacle(new(-10 - 150 * speedMPerS, draw.Between(-0.05, 0.05)), draw.Between(4, 6), new(speedMPerS, 0));
    });

    /// <summary>The tilt takes the second vehicle at the first, which has the edge behind it.</summary>
    [TestMethod]
    public void ANeighbourWithoutGasIsDodged() => AssertPlanningSolves(inOrbit: false, spared: 1, scenarioOf: draw => draw.Flight(
        200, new(0, 4 - draw.RadiusM - draw.Between(0.1, 0.3)), new Vec3(draw.Between(-0.02, 0.02), 1) * draw.Between(1e-4, 3e-4), $"kind = 'pressure'\nfactor = 0\nt_s = {draw.Between(15, 25)}"));

    /// <summary>The second craft is knocked towards the first as its gas fails.</summary>
    [TestMethod]
    [DataRow(0.1, 400)]
    [DataRow(0.025, 900)]
    public void ACraftWithoutGasIsDodged(double leastMPerS, double durationS) => AssertPlanningSolves(inOrbit: true, spared: 1, scenarioOf: draw => draw.Flight(
        durationS, default, fault: $"kind = 'pressure'\nfactor = 0\nt_s = 50\n[[vehicle.fault]]\nkind = 'shove'\nt_s = 50\nvelocity_m_s = {draw.Text(new(0, leastMPerS * draw.Between(1, 2.5)))}") + draw.Pocket(new(0, 1)));

    /// <summary>Without the planning the others follow the vehicle that is pushed aside, and the ring ends elsewhere.</summary>
    [TestMethod]
    [DataRow("[[obstacle]]\nposition_m = [1.5, 0]\nradius_m = 0.6\n[[obstacle]]\nposition_m = [0.6, -9]\nradius_m = 0.3\nvelocity_m_s = [0, 0.06]")]
    [DataRow("[[vehicle.fault]]\nkind = 'pressure'\nfactor = 0\nt_s = 100\nduration_s = 25")]
    public void ARingKeepsItsPlaceAndGoesBackToItsLaw(string hazard)
    {
        var toml = ScenarioFile.Find("pursuit-table").Text.Replace("[3e-4, 0]", "[0, 3e-4]", StringComparison.Ordinal) + hazard;
        var scenario = ScenarioFile.Parse(toml) with { DurationS = 380 };
        static double? DriftM(Watched flight) => flight.Result.Formation.Single(figure => figure.Key == "drift_m").Value;
        var planned = new Watched(scenario);

        Assert.IsTrue(planned.Result.Vehicles.All(vehicle => vehicle.Passed));
        Assert.IsTrue(planned.Seen.HasFlag(Status.Guided) && !planned.Last.Telemetry.Status.HasFlag(Status.Guided));
        Assert.IsLessThan(DriftM(new(scenario with { Plan = Planning.Never }))!.Value / 2, DriftM(planned)!.Value);
    }

    [TestMethod]
    [DataRow("pursuit-table")]
    [DataRow("tracking-table")]
    [DataRow("tracking-cooperative")]
    public void AFormationThatTheLawKeepsClearIsLeftToIt(string name)
    {
        var scenario = ScenarioFile.Load(name);
        var planned = new Watched(scenario).AssertPassed().AssertNever(Status.Guided);

        Assert.AreEqual(new Watched(scenario with { Plan = Planning.Never }).Last.State, planned.Last.State);
    }

    [TestMethod]
    [DataRow("law = 'tracking'\ntarget = { position_m = [1, 0] }", "offset_m = [-1, 0]", "offset_m = [1, 0]")]
    [DataRow("law = 'pursuit-linear'\npursuit = { ring_radius_m = 1 }", "", "")]
    public void AnObstacleThatCannotBeDodgedIsWarnedOf(string law, string first, string second)
    {
        string WarningsOn(double widthM) => string.Join('\n', AdvanceForecast.Of(ScenarioFile.Parse(
            $"duration_s = 100\nworld = {{ kind = 'table', size_m = [5, {widthM}] }}\n{law}\n[[vehicle]]\nstart_m = [0, 0]\n{first}\n[[vehicle]]\nstart_m = [2, 0]\n{second}\n"
            + $"{Watched.Obstacle(new(-3, 0), 0.5)}velocity_m_s = [0.1, 0]")).Warnings);

        Assert.Contains("The forecast has 'sat1' meet", WarningsOn(widthM: 1));
        Assert.AreEqual("", WarningsOn(widthM: 4));
    }

    [TestMethod]
    public void AnOrbitIsTakenUpWhereItIsByThen()
    {
        var orbit = new OrbitWorld(9e6, 0.25, 0.7, 3.986e14);

        foreach (var timeS in new double[] { 0, 1000, 5000, 20_000 })
            Assert.AreEqual(0, Math.IEEERemainder(orbit.From(timeS).MeanAnomalyRad - orbit.MeanAnomalyRad - orbit.MeanMotionRadPerS * timeS, Math.Tau), 1e-9);
    }

    /// <param name="spared">A vehicle that cannot be saved. The others need then only keep clear.</param>
    private static void AssertPlanningSolves(bool inOrbit, Func<Draw, string> scenarioOf, int? spared = null)
    {
        using var folder = new ScratchFolder();
        Scenario[] scenarios = [.. Enum.GetValues<Keeper>().Select((keeper, seed) => ScenarioFile.Parse(scenarioOf(new(seed, keeper, inOrbit, folder))) with { Seed = seed })];
        bool Touched(FlightResult result) => result.Vehicles.Where((_, vehicle) => vehicle != spared).Any(vehicle => vehicle.Touched);
        string? FailureOf(Scenario scenario) => new Watched(scenario).Result is var result && (spared is null ? result.Passed : !Touched(result))
            ? null
            : $"Draw {scenario.Seed}: {string.Join(' ', Failures.Of(scenario, result))}";

        Assert.AreEqual("", string.Join('\n', scenarios.Select(FailureOf).OfType<string>()));
        Assert.IsTrue(scenarios.Any(scenario => Touched(new Watched(scenario with { Plan = Planning.Never }).Result)));
    }

    /// <summary>Writes a scenario of three vehicles, turned by a number of right angles and perhaps mirrored.</summary>
    private sealed class Draw
    {
        private readonly SeededRandom _random;
        private readonly Keeper _keeper;
        private readonly bool _inOrbit;
        private readonly ScratchFolder _folder;
        private readonly string _craft;
        private readonly int _turns, _mirror;

        public Draw(int seed, Keeper keeper, bool inOrbit, ScratchFolder folder)
        {
            (_random, _keeper, _inOrbit, _folder) = (new(seed, 0), keeper, inOrbit, folder);
            (_turns, _mirror) = ((int)Between(0, 4), Between(-1, 1) < 0 ? -1 : 1);
            _craft = inOrbit ? $"radius_m = 1\nmax_acceleration_m_s2 = {Between(0.01, 0.03)}" : $"model = '{Models[seed % Models.Length]}'";
            RadiusM = inOrbit ? 1 : ScenarioFile.Parse(Watched.OnTable(Watched.Vehicle(default, default, _craft))).Vehicles[0].Craft.RadiusM;
        }

        public double RadiusM { get; }

        public double Between(double least, double most) => double.Lerp(least, most, _random.Uniform());

        /// <param name="fault">Of the second vehicle, which then stands straight behind the first.</param>
        public string Flight(double durationS, Vec3 placeM, Vec3? tiltRad = null, string? fault = null)
        {
            var sideM = _inOrbit ? 20 : 2 * RadiusM + Between(1.3, 1.6);
            Vec3[] placesM = [placeM, .. new[] { 0, Math.PI / 3 }.Select(turnRad => placeM + new Vec3(0, -sideM).RotatedAboutZ(turnRad - (fault is null ? Math.PI / 6 : 0)))];
            var (centreM, creepMPerS) = ((placesM[0] + placesM[1] + placesM[2]) / 3, new Vec3((fault is null ? -0.2 : 0.05) * RadiusM / 100, 0));
            var law = _keeper switch
            {
                Keeper.Path => "path_tolerance_m = 10  # a dodge leaves the path\n",
                Keeper.Tracking => $"law = 'tracking'\ntarget = {{ position_m = {Text(centreM)}, velocity_m_s = {Text(creepMPerS)} }}\n",
                _ => $"law = 'pursuit-{(_keeper == Keeper.LinearPursuit ? "linear" : "nonlinear")}'\npursuit = {{ ring_radius_m = {sideM / Math.Sqrt(3)}{(fault is null ? $", max_drift_m = {RadiusM / 2}" : "")} }}\n",
            };
            string Course(Vec3 startM) => _keeper == Keeper.Tracking ? $"offset_m = {Text(startM - centreM)}\n"
                : _keeper == Keeper.Path ? $"path = '{_folder.Write($"{Between(0, 1e9):F0}.csv", $"t_s,x_m,y_m,z_m\n0,{Row(startM)}\n{durationS - 20},{Row(startM + creepMPerS * durationS)}\n")}'\n"
                : "";

            // With noise, pursuit in orbit wanders by some decimetres.
            var world = _inOrbit ? "rate_hz = 2\ntolerance_m = 0.75\nworld = { kind = 'orbit', semi_major_axis_m = 7.5e6, eccentricity = 0.05 }" : $"world = {{ kind = 'table', size_m = 8, tilt_rad = {Text(tiltRad ?? new(2e-4, 1e-4))} }}";
            return $"duration_s = {durationS}\n{world}\n{law}" + string.Concat(placesM.Select((startM, vehicle) =>
                $"[[vehicle]]\n{_craft}\nstart_m = {Text(startM)}\n{Course(startM)}{(vehicle == 1 && fault is not null ? $"[[vehicle.fault]]\n{fault}\n" : "")}"));
        }

        /// <summary>In three dimensions a craft slips away from one body. So five stand in a ring to one side of the origin, and a sixth shuts it.</summary>
        public string Pocket(Vec3 side)
        {
            var (radiusM, turnRad) = (Between(2.5, 3.5), Between(0, 2));
            return string.Concat(Enumerable.Range(0, 5).Select(i => Obstacle(side * 2.5 + new Vec3(0, 0, radiusM + 1.6).Turned(side * (turnRad + i * Math.Tau / 5)), radiusM))) + Obstacle(side * (radiusM + 3), radiusM);
        }

        public string Obstacle(Vec3 centreM, double radiusM, Vec3 velocityMPerS = default) => $"[[obstacle]]\nposition_m = {Text(centreM)}\nradius_m = {radiusM}\nvelocity_m_s = {Text(velocityMPerS)}\n";

        public string Text(Vec3 vector) => _inOrbit ? $"[{Row(vector)}]" : $"[{Placed(vector).X}, {Placed(vector).Y}]";

        private string Row(Vec3 vector) => $"{Placed(vector).X},{Placed(vector).Y},{Placed(vector).Z}";

        /// <summary>In orbit y becomes the orbit's normal, along which a drifter goes straight.</summary>
        private Vec3 Placed(Vec3 vector) => (_inOrbit ? new(vector.X, vector.Z, _mirror * vector.Y) : vector with { Y = _mirror * vector.Y }).RotatedAboutZ(_turns * Math.PI / 2).Rounded(9);
    }
}
