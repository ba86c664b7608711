using CsCheck;
using Fsw.Core;
using Fsw.Core.Actuation;
using Fsw.Core.Setup;
using Fsw.Harness.Ground;
using Fsw.Harness.Model.ScenarioFiles;

namespace Fsw.Harness.Tests.FlightCode.Stages;

[TestClass]
public class JetAllocationTests
{
    private const float MaxDuty = 0.819f;
    private const double Tolerance = 0.0051;

    private static readonly Gen<JetSettings> AnyJet = Gen.Select(
        Cases.Between(0, Math.Tau), Cases.Between(0.2, 1), Cases.Between(-0.2, 0.2), (angleRad, thrustN, armM) => Jet(angleRad, thrustN, armM));

    // As labs build them: along the axes, on a few arms, so that many are parallel, repeated or opposed.
    private static readonly Gen<JetSettings> SquareJet = Gen.Select(
        Gen.Int[0, 3], Cases.Between(0.4, 0.5), Gen.Int[-2, 2], (side, thrustN, arm) => Jet(side * Math.PI / 2, thrustN, 0.06 * arm));

    private static readonly Gen<Vec3> Direction = Gen.Select(Cases.Between(0, Math.Tau), Cases.Between(-1, 1), (angleRad, z) =>
        new Vec3(Math.Sqrt(1 - z * z), 0, z).RotatedAboutZ(angleRad));

    [TestMethod]
    [DataRow("reference")]
    [DataRow("atmos")]
    [DataRow("stanford")]
    [DataRow("kentucky")]
    [DataRow("spot")]
    public void BuiltInVehiclesGiveEveryDirection(string name)
    {
        var bench = new Bench(BuiltIn(name));
        foreach (var direction in Direction.Seeded(2000))
            Assert.IsNull(bench.FaultIn(direction));
    }

    [TestMethod]
    [DataRow("reference")]
    [DataRow("stanford")]
    [DataRow("kentucky")]
    [DataRow("spot")]
    public void BuiltInVehiclesLessAJetGiveWhatTheRestCan(string name)
    {
        var jets = BuiltIn(name);
        AssertFeasibleRequestsAreMet(jets.Select(lost => jets.Where(jet => jet != lost).ToArray()), requests: 500);
    }

    [TestMethod]
    public void IrregularLayoutsGiveWhatTheirJetsCan() => AssertFeasibleRequestsAreMet(AnyJet.Array[1, Limits.Jets].Seeded(2000), requests: 30);

    [TestMethod]
    public void SquareLayoutsGiveWhatTheirJetsCan() => AssertFeasibleRequestsAreMet(SquareJet.Array[1, Limits.Jets].Seeded(2000), requests: 30);

    [TestMethod]
    public void ABriefSearchComesAsNearAsTheFullOneAndSoonNeedsNoMoreDuty()
    {
        var heavier = 0;
        foreach (var jets in Gen.OneOf(AnyJet, SquareJet).Array[1, Limits.Jets].Seeded(500))
        {
            var (full, brief) = (new Bench(jets), new Bench(jets, brief: true));
            foreach (var request in Direction.Seeded(20).Select(direction => direction * 1e-3))
            {
                var least = (full.Allocate(request).Delivered - request).Length;
                for (var cycle = 0; cycle < 3; cycle++)
                    Assert.IsLessThan(least + Tolerance * 1e-3, (brief.Allocate(request).Delivered - request).Length);
                heavier += brief.PeakDuty > 1.1 * full.PeakDuty ? 1 : 0;
            }
        }

        Assert.IsLessThan(100, heavier, "of 10,000");
    }

    [TestMethod]
    public void AnImpossibleRequestIsReportedAndNeverMadeWorse()
    {
        var unmet = 0;
        foreach (var (jets, direction) in Gen.Select(Gen.OneOf(AnyJet, SquareJet).Array[1, Limits.Jets], Direction).Seeded(20_000))
        {
            var (bench, request) = (new Bench(jets), direction * 0.1);
            var (delivered, reported) = bench.Allocate(request);
            var miss = (delivered - request).Length / request.Length;
            Assert.IsTrue(reported || miss < Tolerance);
            Assert.IsLessThan(1 + Tolerance, miss);
            unmet += reported ? 1 : 0;
        }

        Assert.IsGreaterThan(1000, unmet);
    }

    [TestMethod]
    public void OpposedJetsNeverOpenInTheSamePeriod()
    {
        var requests = Gen.Select(Direction, Cases.Between(-2.5, 0.5), (direction, power) => direction * Math.Pow(10, power)).Seeded(200).ToArray();
        foreach (var jets in SquareJet.Array[6, Limits.Jets].Seeded(200).Concat(BuiltIns.Vehicles.Select(vehicle => BuiltIn(vehicle.Name))))
        {
            var bench = new Bench(jets);
            foreach (var request in requests)
            {
                var open = bench.Fire(request);
                Assert.IsFalse(open.Any(a => open.Any(b => a.Direction.Dot(b.Direction) < -0.9999)));
            }
        }
    }

    /// <summary>Any sum of the jets' own effects is feasible. Sums of one or two lie on the edge of what is.</summary>
    private static void AssertFeasibleRequestsAreMet(IEnumerable<JetSettings[]> layouts, int requests)
    {
        var mixes = Gen.Frequency((2, Gen.Const(0.0)), (1, Cases.Between(0, 1))).Array[Limits.Jets].Seeded(requests).ToArray();
        var results = layouts.Select(jets => new Bench(jets))
            .SelectMany(bench => mixes.Select(bench.EffectOf).Where(sum => sum.Length > 0.1).Select(sum => bench.FaultIn(sum.Direction))).ToArray();
        var faults = results.OfType<string>().ToArray();
        Assert.IsEmpty(faults, $"{faults.Length} of {results.Length}, such as {string.Join("; ", faults.Take(8))}");
    }

    private static JetSettings Jet(double angleRad, double thrustN, double armM) =>
        new() { ForceXN = (float)(thrustN * Math.Cos(angleRad)), ForceYN = (float)(thrustN * Math.Sin(angleRad)), TorqueNm = (float)(thrustN * armM) };

    private static JetSettings[] BuiltIn(string name) =>
        [.. VehicleFile.LoadBuiltIn(name).Jets.Select(jet => new JetSettings { ForceXN = (float)jet.ForceN.X, ForceYN = (float)jet.ForceN.Y, TorqueNm = (float)jet.TorqueNm })];

    /// <summary>Works in the layout's units, but adds up the jets' effects from their settings.</summary>
    private sealed class Bench
    {
        private readonly JetLayout layout;
        private readonly JetAllocator allocator;
        private readonly PulseModulator modulator;
        private readonly Vec3[] effects;
        private readonly int[] onTimeUs = new int[Limits.Jets];

        public Bench(JetSettings[] jets, bool brief = false)
        {
            layout = new JetLayout(new TableSettings { MassKg = 18, InertiaKgM2 = 0.3f, Jets = jets });
            allocator = new JetAllocator(layout.Jets, MaxDuty, brief);
            modulator = new PulseModulator(layout.Jets, 100_000, 10_000, 81_900, onTimeUs);
            var (unitN, unitNm) = (18.0 * layout.PushUnitMPerS2, 0.3 * layout.TurnUnitRadPerS2);
            effects = [.. jets.Select(jet => new Vec3(jet.ForceXN / unitN, jet.ForceYN / unitN, jet.TorqueNm / unitNm))];
        }

        public double PeakDuty => layout.Jets.Max(jet => jet.Duty);

        public Vec3 EffectOf(IEnumerable<double> duties) => effects.Zip(duties, (effect, duty) => effect * duty).Aggregate((a, b) => a + b);

        public (Vec3 Delivered, bool Unmet) Allocate(Vec3 request)
        {
            var unmet = allocator.Allocate((float)request.X, (float)request.Y, (float)request.Z);
            var delivered = EffectOf(layout.Jets.Select(jet => (double)jet.Duty));
            Assert.IsTrue(layout.Jets.All(jet => jet.Duty is >= 0 and <= MaxDuty + 1e-6f), "duties are within the cap");
            Assert.IsLessThan(1e-5, (delivered - allocator.Achieved.ToVec3()).Length, "what is reported is what is delivered");
            return (delivered, unmet);
        }

        /// <summary>The effects of the jets that open.</summary>
        public Vec3[] Fire(Vec3 request)
        {
            Allocate(request);
            modulator.Update();
            return [.. effects.Where((_, i) => onTimeUs[i] > 0)];
        }

        /// <summary>Null if a little of this direction is met, and too much of it is cut back to the duty cap.</summary>
        public string? FaultIn(Vec3 direction)
        {
            var (small, unmet) = Allocate(direction * 1e-3);
            var (large, saturated) = Allocate(direction * 50);
            var miss = Math.Max((small * 1e3 - direction).Length, (large.Direction - direction).Length);
            var sound = miss < Tolerance && !unmet && saturated && PeakDuty > MaxDuty - 1e-5;
            return sound ? null : $"{effects.Length} jets miss by {miss:0.0000}";
        }
    }
}
