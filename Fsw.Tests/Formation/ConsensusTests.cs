using Fsw.Core.Control;
using Fsw.Core.Formation.Consensus;

namespace Fsw.Tests.Formation;

[TestClass]
public class ConsensusTests
{
    [TestMethod]
    public void TheFunctionsHaveDoublePrecision()
    {
        Check.Near(1.4142135623730951, DoubleMath.Sqrt(2), 5e-16, "root");
        Check.Near(735.46, DoubleMath.Sqrt(735.46 * 735.46), 5e-13, "range");
        Check.Near(0.36787944117144233, DoubleMath.Decay(1), 1e-12, "1/e");
        Check.Near(-0.46211715726000974, DoubleMath.Tanh(-0.5), 1e-12, "tanh");
        Check.Near(1, DoubleMath.Tanh(1e9), 0, "tanh far out");
        Check.Near(0, DoubleMath.Tanh(0) + DoubleMath.Sqrt(0) + DoubleMath.Ratio(1, 0), 0, "zeros");
    }

    [TestMethod]
    public void TheSigmaPointsHaveTheMeanAndCovarianceAskedFor()
    {
        const int States = SigmaPoints.States, Count = SigmaPoints.Count;
        var random = new Seeded(3);
        double[] roots = new double[States * States], covariance = new double[States * States], factor = new double[States * States];
        for (int i = 0; i < roots.Length; i++)
            roots[i] = random.Between(-1, 1);
        for (int i = 0; i < roots.Length; i++)
            factor[i] = covariance[i] = DoubleMath.Dot(roots, i / States * States, roots, i % States * States, States);
        Assert.IsTrue(DoubleMath.Factor(factor, States, new double[States]), "positive definite");
        var points = new SigmaPoints();
        points.Spread(factor);

        double total = 0;
        foreach (double weight in points.Weights)
            total += weight;
        Check.Near(1, total, 1e-15, "weights");
        for (int i = 0; i < covariance.Length; i++)
        {
            double moment = 0;
            for (int point = 0; point < Count; point++)
                moment += points.Weights[point] * points.Offsets[i / States * Count + point] * points.Offsets[i % States * Count + point];
            Check.Near(covariance[i], moment, 1e-12, "covariance");
            Check.Near(0, DoubleMath.Dot(points.Offsets, i % States * Count, points.Weights, 0, Count), 1e-13, "mean");
        }
    }

    [TestMethod]
    public void AQuarterOrbitFollowsTheClosedForm()
    {
        // x = 100 cos nt, y = −200 sin nt, z = 50 cos nt
        double[] state = { 100, 0, 50, 0, -0.2, 0 };
        var motion = new RelativeMotion(1e-3, 7e6);
        for (int i = 0; i < 1000; i++)
            motion.Advance(state, 0, 1.5707963267948966, 0, 0, 0);

        double[] expected = { 0, -200, 0, -0.1, 0, -0.05 };
        for (int i = 0; i < 6; i++)
            Check.Near(expected[i], state[i], i < 3 ? 1e-3 : 1e-6, "state");
    }

    [TestMethod]
    public void TheFitAndTheFilterFindAPositionFromExactPaths()
    {
        // At (3, 4, 12) all of the other craft's antennas in use are on the listed corners, and this one's opposite.
        double[] apartM = { 3, 4, 12 }, rangesM = new double[6];
        for (int receiver = 0; receiver < 3; receiver++)
        {
            double squared = 0;
            for (int axis = 0; axis < 3; axis++)
                squared += axis == receiver ? apartM[axis] * apartM[axis] : (apartM[axis] - 1) * (apartM[axis] - 1);
            rangesM[receiver] = rangesM[3 + receiver] = DoubleMath.Sqrt(squared);
        }

        var sighting = new RangingMeasurement(1, 1e-3, 1e-6, 0);
        int[] words = new int[ConsensusLayout.SightingWords];
        words[0] = 0xF0;
        for (int i = 0; i < 6; i++)
            words[1 + i] = (int)((rangesM[i] + (i < 3 ? 0.25 : -0.25)) * 1e5 + 0.5);
        words[7] = words[9] = (int)((rangesM[0] - rangesM[1]) * 1e8);
        words[8] = words[10] = (int)((rangesM[0] - rangesM[2]) * 1e8);
        sighting.Read(words);

        var fit = new PositionFit(sighting);
        fit.Begin();
        for (bool ended = false; !ended;)
            ended = fit.Iterate();
        Assert.IsTrue(fit.Fits, "fits");
        Check.Near(0.25, fit.ClockM, 1e-5, "clock error");

        var filter = new UnscentedFilter(sighting, new RelativeMotion(1e-3, 7e6));
        double[] state = { 3.01, 3.99, 12.01, 0, 0, 0, 0.24 }, covariance = new double[49];
        for (int i = 0; i < 49; i += 8)
            covariance[i] = 1e-4;
        for (int slice = 0; slice < UnscentedFilter.Slices; slice++)
            Assert.IsTrue(filter.Work(slice, state, covariance) == (slice == UnscentedFilter.Slices - 1), "ends with the last slice");
        Assert.IsTrue(filter.Accepted, "accepted");
        for (int axis = 0; axis < 3; axis++)
        {
            Check.Near(apartM[axis], fit.PositionM[axis], 1e-4, "fitted position");
            Check.Near(apartM[axis], state[axis] + filter.Correction[axis], 3e-4, "filtered position");
        }
    }

    [TestMethod]
    public void TheReferenceHasItsFixWithNoPoseAndAnyOtherCraftWaitsForItsLinks()
    {
        for (int self = 0; self < 2; self++)
        {
            Configuration configuration = Build.Orbit();
            configuration.Law = Law.Consensus;
            configuration.LawValues = new float[] { 0.06f, 0.3f, 0, self, 2 };
            var pilot = new Pilot(configuration, LawFactory.For(configuration.Law), new Clock(), new Outputs());
            pilot.Sense(armed: false, busy: false, new FrameCounters());
            Assert.IsTrue(pilot.State.HasFix == (self == 0), "fix");
        }
    }
}
