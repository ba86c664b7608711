using Fsw.Core;
using Fsw.Core.Control;
using Fsw.Core.Guidance;
using Fsw.Core.Numerics;
using Fsw.Core.Safety;
using Fsw.Harness.Ground;
using Fsw.Harness.Laws;

namespace Fsw.Harness.Tests.FlightCode.Stages;

[TestClass]
public sealed class BarrierTests
{
    private const string Table = """
        world = { kind = 'table', size_m = 3 }
        vehicle = [{ start_m = [-1, -1], goal_m = [1, 1] }, { start_m = [0.6, -0.5], goal_m = [-1, 1] }]
        obstacle = [{ position_m = [0, 0.3] }, { position_m = [-0.8, 0], radius_m = 0.05 }, { position_m = [2, 1], velocity_m_s = [-0.1, 0] }]
        """;

    private const string Orbit = """
        world = { kind = 'orbit' }
        vehicle = [{ start_m = [-50, 0, 0], goal_m = [50, 0, 0] }, { start_m = [6, 0, 6], goal_m = [0, 50, 0], radius_m = 3 }]
        obstacle = [{ position_m = [0, 0, 0], radius_m = 5 }, { position_m = [0, -20, 0], radius_m = 2, velocity_m_s = [0, 0.1, 0] }]
        """;

    private readonly SeededRandom _random = new(1, 0);
    private readonly PairedConstraints _constraints = new(12);

    [TestMethod]
    [DataRow(Table, 1.4, 0.15)]
    [DataRow(Orbit, 15, 0.4)]
    public void TheQuickTestNeverVouchesForABrokenConstraint(string toml, double spanM, double speedMPerS)
    {
        var (pilot, barriers) = Start(toml);
        var broken = 0;
        for (var i = 0; i < 50_000; i++)
        {
            Vec3 Draw(double size) => _random.InBall(planar: !pilot.InOrbit) * size;
            var command = new Vector();
            command.Set(Draw(pilot.Actuator.AvailableMPerS2));
            pilot.Surroundings.All[0].VelocityMPerS.Set(Draw(speedMPerS));
            Place(pilot, Draw(spanM), Draw(speedMPerS * _random.Uniform()), Draw(0.3 * pilot.Actuator.AvailableMPerS2));

            barriers.GatherDoubtful(command);
            var quick = _constraints.Shortfall(command.X, command.Y, command.Z);
            barriers.GatherRest();
            var count = _constraints.Count;
            barriers.GatherAll();

            Assert.AreEqual((_constraints.Shortfall(command.X, command.Y, command.Z), _constraints.Count), (quick, count), $"Case {i}");
            broken += quick > 0 ? 1 : 0;
        }

        Assert.IsGreaterThan(1000, broken);
    }

    [TestMethod]
    [DataRow(0.1, true)]
    [DataRow(0.5, false)]
    public void AWedgedVehicleMayCreepThroughOnlyPartOfAMargin(double depthMargins, bool mayCreep)
    {
        var (pilot, barriers) = Start("world = { kind = 'orbit' }\nvehicle = [{ start_m = [90, 0, 0], goal_m = [-90, 0, 0] }]\nobstacle = [{ position_m = [0, 0, 0] }]");
        var body = pilot.Surroundings.All[0];
        Place(pilot, new(body.SafeRangeM - depthMargins * body.Settings.MarginM, 0), new(-0.02, 0), Vec3.Zero);

        barriers.GatherAll();
        _constraints.GiveUp(Barriers.WedgedMargins);

        Assert.AreEqual(mayCreep, _constraints.Shortfall(0, 0, 0) == 0);
    }

    [TestMethod]
    public void AConesFaceIsTangentToTheZoneAndLeavesTheVehicleOutside()
    {
        var (normal, faced) = (new Vector(), 0);
        for (var i = 0; i < 2000; i++)
        {
            var (velocity, offset) = (_random.InBall(planar: false), _random.Direction(planar: false) * _random.Uniform(1.01, 6));
            var body = BodyAt(offset, velocity, isVehicle: false);
            body.ConeSine = ObstacleCone.Sine(body, faceMPerS: 0.1f);
            if (body.ConeSine >= 1 || !ObstacleCone.Faces(body, normal))
                continue;

            faced++;
            Assert.AreEqual(1, normal.ToVec3().Length, 1e-3);
            Assert.AreEqual(body.ConeSine, normal.ToVec3().Dot(velocity.Direction), 1e-3);
            Assert.IsGreaterThan(body.Settings.KeepOutM - 0.02, normal.ToVec3().Dot(offset));
        }

        Assert.IsGreaterThan(500, faced);
    }

    [TestMethod]
    public void ACompromiseAsksForNoMoreThanTheLimit()
    {
        _constraints.Add(0.6f, 0.8f, 0, leastMPerS2: 5, giveMPerS2: 2);
        _constraints.Compromise(limitMPerS2: 2, toleranceMPerS2: 1e-3f);

        Assert.AreEqual(2, _constraints.Shortfall(0, 0, 0), 1e-3);
    }

    [TestMethod]
    public void OpposedConstraintsGiveUpTheSameClearanceAndOthersNone()
    {
        // 1 − g ≤ x ≤ 3g − 1 first has room at g = ½, which the bound from duality approaches from below.
        _constraints.Add(1, 0, 0, leastMPerS2: 1, giveMPerS2: 1);
        _constraints.Add(-1, 0, 0, leastMPerS2: 1, giveMPerS2: 3);
        _constraints.Add(0, 1, 0, leastMPerS2: -1, giveMPerS2: 1);
        _constraints.Compromise(limitMPerS2: 2, toleranceMPerS2: 1e-3f);
        var givenUp = 1 - (_constraints.Shortfall(-9, 0, 0) - 9);

        Assert.IsInRange(0.45f, 0.5f, givenUp);
        Assert.AreEqual(1 - 3 * givenUp, _constraints.Shortfall(9, 0, 0) - 9, 1e-4);
        Assert.AreEqual(-1, _constraints.Shortfall(0, -9, 0) - 9, 1e-4);
    }

    [TestMethod]
    [DataRow(false, 0)]
    [DataRow(false, 0, true)]
    [DataRow(false, 0.1)]
    [DataRow(true, 0.2)]
    public void AForecastFindsTheClosestApproachOfTheSampledPaths(bool isVehicle, double speedMPerS, bool hasAdditions = false)
    {
        var own = new Vector();
        var encounter = new ClosestApproach(new() { PeriodUs = 100_000, HasAdditions = hasAdditions }, own, trusting: false);
        for (var i = 0; i < 300; i++)
        {
            var (offset, ownMPerS, otherMPerS) = (_random.Direction(planar: true) * _random.Uniform(0.5, 2), _random.InBall(planar: true) * 0.3, _random.InBall(planar: true) * speedMPerS);
            var body = BodyAt(offset, otherMPerS, isVehicle);
            var (stopS, otherStopS) = (ownMPerS.Length / 0.04, isVehicle ? otherMPerS.Length / (0.8 * body.Settings.AccelerationMPerS2) : 1e9);
            var horizonS = isVehicle ? Math.Max(stopS, otherStopS) : stopS + (body.Moves ? Math.Min(4 / otherMPerS.Length, ClosestApproach.MaxHorizonS) : 0);
            double RangeAt(double timeS) => (offset + ownMPerS * Braked(timeS, stopS) - otherMPerS * Braked(timeS, otherStopS)).Length;
            var leastM = Enumerable.Range(0, 2001).Min(step => Math.Min(RangeAt(stopS * step / 2000), RangeAt(horizonS * step / 2000)));

            own.Set(ownMPerS);
            encounter.Begin((float)stopS, cyclesAgo: 0, (float)ownMPerS.Length);
            if (!encounter.Forecast(body))
            {
                Assert.IsGreaterThan(body.SafeRangeM + body.Settings.MarginM, leastM, $"Case {i} was passed over");
                continue;
            }

            Assert.AreEqual(leastM, encounter.MissM.ToVec3().Length, 0.01, $"Case {i}");
            Assert.AreEqual(leastM, RangeAt(encounter.TimeS), 0.01, $"Case {i}, at its time");
        }
    }

    /// <summary>In a plane the nearest safe command is the given one, on one face, or where two meet.</summary>
    [TestMethod]
    public void PairStepsFindTheNearestSafeCommandOfAllCandidates()
    {
        var (solvable, found) = (0, 0);
        for (var i = 0; i < 20_000; i++)
        {
            (Vec3 Normal, double Least)[] faces = [.. Enumerable.Range(0, 1 + _random.Below(6)).Select(_ => (_random.Direction(planar: true), _random.Uniform(-1.5, 0.6)))];
            var (wanted, command) = (_random.InBall(planar: true), new Vector());
            var corners =
                from a in faces
                from b in faces
                let sine = a.Normal.Cross(b.Normal).Z
                where sine > 1e-6
                select new Vec3(a.Least * b.Normal.Y - b.Least * a.Normal.Y, b.Least * a.Normal.X - a.Least * b.Normal.X) / sine;
            bool IsSafe(Vec3 each, double tolerance) => faces.All(face => face.Normal.Dot(each) >= face.Least - tolerance);
            var best = corners.Concat(faces.Select(face => wanted + face.Normal * (face.Least - face.Normal.Dot(wanted)))).Append(wanted)
                .Where(each => IsSafe(each, 1e-9)).Select(each => (Vec3?)each).MinBy(each => (each!.Value - wanted).Length);
            _constraints.Count = 0;
            foreach (var (normal, least) in faces)
                _constraints.Add((float)normal.X, (float)normal.Y, 0, (float)least, 0);
            command.Set(wanted);

            var met = _constraints.Project(command, 1e-4f);

            Assert.IsTrue(!met || IsSafe(command.ToVec3(), 2e-4), $"Case {i}");
            solvable += best?.Length <= 1 ? 1 : 0;
            found += best?.Length <= 1 && met && (command.ToVec3() - best.Value).Length < 2e-3 ? 1 : 0;
        }

        Assert.IsGreaterThan(10_000, solvable);
        Assert.IsGreaterThan(0.995 * solvable, found);
    }

    /// <summary>The distance covered, per unit of the first speed.</summary>
    private static double Braked(double timeS, double stopS) => timeS < stopS ? timeS - timeS * timeS / (2 * stopS) : stopS / 2;

    private static Body BodyAt(Vec3 offsetM, Vec3 velocityMPerS, bool isVehicle)
    {
        var settings = new Core.Setup.BodySettings { IsVehicle = isVehicle, KeepOutM = 0.9f, MarginM = 0.1f, SigmaM2 = 1, AccelerationMPerS2 = 0.04f };
        settings.VelocityMPerS.Set(velocityMPerS);
        return new(settings) { OffsetXM = (float)offsetM.X, OffsetYM = (float)offsetM.Y, OffsetZM = (float)offsetM.Z, RangeSquaredM2 = (float)offsetM.Dot(offsetM) };
    }

    private static void Place(Pilot pilot, Vec3 positionM, Vec3 velocityMPerS, Vec3 driftMPerS2)
    {
        var state = pilot.State;
        (state.X.Position, state.Y.Position, state.Z.Position) = ((float)positionM.X, (float)positionM.Y, (float)positionM.Z);
        (state.X.Rate, state.Y.Rate, state.Z.Rate) = ((float)velocityMPerS.X, (float)velocityMPerS.Y, (float)velocityMPerS.Z);
        (state.X.Disturbance, state.Y.Disturbance, state.Z.Disturbance) = ((float)driftMPerS2.X, (float)driftMPerS2.Y, (float)driftMPerS2.Z);
        state.Rejoined = true;
        pilot.Surroundings.Update();
    }

    private (Pilot Pilot, Barriers Barriers) Start(string toml)
    {
        var configuration = FlightPlan.For(ScenarioFile.Parse(toml))[0].Configuration;
        var pilot = new Pilot(configuration, LawFactory.For(configuration.Law), new(), new());
        return (pilot, new(configuration, pilot.State, pilot.Surroundings, pilot.Actuator, new(), goalM: new(), _constraints));
    }
}
