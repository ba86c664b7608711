using Fsw.Core;
using Fsw.Core.Actuation;
using Fsw.Core.Navigation;
using Fsw.Core.Numerics;
using Fsw.Core.Setup;
using Fsw.Harness.Ground;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.ScenarioFiles;

namespace Fsw.Harness.Tests.FlightCode.Stages;

/// <summary>Adds up what the valves give from the jets' settings, and compares with the request and with release 1.0's search.</summary>
[TestClass]
public sealed class PairModulatorTests
{
    private const int Cycles = 200;

    private readonly SeededRandom _random = new(1, 0);

    public static IEnumerable<object[]> Vehicles => BuiltIns.Vehicles.Select(vehicle => new object[] { vehicle.Name });

    [TestMethod]
    [DynamicData(nameof(Vehicles))]
    public void ServesEveryBuiltInVehicleWithOneFailedJetButNotWithTwoPairsHurt(string model)
    {
        var jets = new JetLayout(Configure(model).Table!).Jets;
        var pairs = new PairModulator(jets, 100_000, 10_000, 81_900, new int[Limits.Jets]);
        foreach (var (dead, stuck) in Faults(jets.Length))
            Assert.IsTrue(pairs.Exclude(dead, stuck));
        Assert.IsFalse(pairs.Exclude(0b111, -1));
    }

    [TestMethod]
    [DynamicData(nameof(Vehicles))]
    public void ChangingRequestsAddUpAsFaultsComeAndGo(string model)
    {
        var bench = new Bench(Configure(model));
        foreach (var (dead, stuck) in Faults(8).Append((0b11, -1)).Append((0, -1)))
        {
            bench.Exclude(dead, stuck);
            var (steady, owed) = (0.15 * _random.InBall(planar: false), Vec3.Zero);
            for (var i = 0; i < 5 * Cycles; i++)
            {
                var request = steady + 0.05 * _random.InBall(planar: false);
                var given = bench.Fire(request, out var unmet);
                owed += (unmet ? bench.Achieved : request) - given;
                Assert.IsLessThan(3, owed.Length, $"in periods of one jet, with dead {dead} and stuck {stuck}");
            }
        }
    }

    [TestMethod]
    [DynamicData(nameof(Vehicles))]
    public void ReachesAsFarAsTheSearchDoes(string model)
    {
        var (paired, searched) = (new Bench(Configure(model)), new Bench(Configure(model, additions: false)));
        foreach (var (dead, stuck) in Faults(8))
        {
            for (var i = 0; i < 10; i++)
            {
                paired.Exclude(dead, stuck);
                searched.Exclude(dead, stuck);
                var request = 2.5 * _random.InBall(planar: false).Direction;
                var (given, expected) = (paired.Mean(request), searched.Mean(request));
                Assert.IsLessThan(0.06 * expected.Length + 0.01, (given - expected).Length, $"{request} with dead {dead} and stuck {stuck}");
            }
        }
    }

    private static IEnumerable<(int Dead, int Stuck)> Faults(int jets) =>
        Enumerable.Range(0, jets).SelectMany(jet => new[] { (1 << jet, -1), (0, jet) }).Prepend((0, -1));

    private static Configuration Configure(string model, bool additions = true)
    {
        var configuration = FlightPlan.For(ScenarioFile.Parse($$"""
            duration_s = 10
            world = { kind = "table", size_m = [6, 6] }
            vehicle = [{ model = "{{model}}", start_m = [0, 0], goal_m = [1, 0] }]
            """))[0].Configuration;
        configuration.HasAdditions = additions;
        return configuration;
    }

    /// <summary>An actuator on a vehicle that faces along x. Pushes and turns are in the layout's units.</summary>
    private sealed class Bench
    {
        private readonly JetActuator _actuator;
        private readonly int[] _onTimeUs = new int[Limits.Jets];
        private readonly Vec3[] _effects;
        private readonly double _periodUs, _pushUnit, _turnUnit;
        private int _dead, _stuck = -1;

        public Bench(Configuration configuration)
        {
            var table = configuration.Table!;
            _actuator = new(configuration, table, new AxisObserver(configuration.PeriodUs, 0), _onTimeUs);
            (_periodUs, _pushUnit, _turnUnit) = (configuration.PeriodUs, _actuator.Layout.PushUnitMPerS2, _actuator.Layout.TurnUnitRadPerS2);
            _effects = [.. table.Jets.Select(jet => InUnits(jet.ForceXN / table.MassKg, jet.ForceYN / table.MassKg, jet.TorqueNm / table.InertiaKgM2))];
        }

        public Vec3 Achieved => InUnits(_actuator.AchievedMPerS2.X, _actuator.AchievedMPerS2.Y, _actuator.AchievedTurnRadPerS2);

        public void Exclude(int dead, int stuck)
        {
            (_dead, _stuck) = (dead, stuck);
            _actuator.Exclude(dead, stuck);
            _actuator.Reset();
        }

        public Vec3 Mean(Vec3 request) => Enumerable.Range(0, Cycles).Aggregate(Vec3.Zero, (sum, cycle) => sum + Fire(request, out _)) / Cycles;

        public Vec3 Fire(Vec3 request, out bool unmet)
        {
            unmet = _actuator.Apply(new Vector { X = (float)(request.X * _pushUnit), Y = (float)(request.Y * _pushUnit) }, (float)(request.Z * _turnUnit));
            var given = Vec3.Zero;
            for (var jet = 0; jet < _effects.Length; jet++)
            {
                Assert.IsTrue(_onTimeUs[jet] == 0 || (jet != _stuck && (_dead >> jet & 1) == 0), "failed jets are not asked");
                given += _effects[jet] * (jet == _stuck ? 1 : _onTimeUs[jet] / _periodUs);
            }

            // The jet that is held against a stuck one is reported at its mean.
            if (_stuck < 0)
                Assert.IsLessThan(1e-4, (given - InUnits(_actuator.FiredMPerS2.X, _actuator.FiredMPerS2.Y, _actuator.FiredTurnRadPerS2)).Length, "what is reported is what is fired");
            return given;
        }

        private Vec3 InUnits(double xMPerS2, double yMPerS2, double turnRadPerS2) => new(xMPerS2 / _pushUnit, yMPerS2 / _pushUnit, turnRadPerS2 / _turnUnit);
    }
}
