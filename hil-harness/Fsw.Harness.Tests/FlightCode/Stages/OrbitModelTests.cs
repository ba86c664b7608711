using Fsw.Core;
using Fsw.Core.Navigation;
using Fsw.Core.Numerics;
using Fsw.Core.Setup;
using Fsw.Harness.Ground;

namespace Fsw.Harness.Tests.FlightCode.Stages;

[TestClass]
public class OrbitModelTests
{
    private const double MuM3PerS2 = 3.986004418e14;

    [TestMethod]
    [DataRow(7e6, 0, 0)]
    [DataRow(7e6, 0.3, 0)]
    [DataRow(7e6, 0.3, -2.5)]
    [DataRow(2.66e7, 0.74, 6)]
    [DataRow(1.4e8, 0.95, -0.01)]
    [DataRow(1.4e8, 0.95, 3.14)]
    public void ItFollowsTheNonlinearFreeAcceleration(double semiMajorAxisM, double e, double startAnomalyRad)
    {
        var n = Math.Sqrt(MuM3PerS2 / Math.Pow(semiMajorAxisM, 3));
        var (p, v) = (new Vec3(200, -300, 100), new Vec3(0.3, -0.2, 0.1));
        var freeAt = Model(new OrbitSettings { MeanMotionRadPerS = (float)n, Eccentricity = (float)e, MeanAnomalyRad = (float)startAnomalyRad }, p, v);
        var anomaly = startAnomalyRad;
        for (var timeS = 0; timeS < Math.Min(2 * Math.Tau / n, 5e4); timeS++)
        {
            var mean = startAnomalyRad + n * timeS;
            for (var i = 0; i < 1000 && Math.Abs(mean + e * Math.Sin(anomaly) - anomaly) > 1e-12; i++)
                anomaly = mean + e * Math.Sin(anomaly);
            var radius = semiMajorAxisM * (1 - e * Math.Cos(anomaly));
            var rate = Math.Sqrt(MuM3PerS2 * semiMajorAxisM * (1 - e * e)) / (radius * radius);
            var spinUp = -2 * rate * Math.Sqrt(MuM3PerS2 * semiMajorAxisM) * e * Math.Sin(anomaly) / (radius * radius);
            var pull = MuM3PerS2 / Math.Pow((p + new Vec3(radius, 0)).Length, 3);
            var expected = new Vec3(
                2 * rate * v.Y + spinUp * p.Y + rate * rate * p.X + MuM3PerS2 / (radius * radius) - pull * (radius + p.X),
                -2 * rate * v.X - spinUp * p.X + rate * rate * p.Y - pull * p.Y,
                -pull * p.Z);

            // The terms can cancel, so the error is set against their size.
            var sizeMPerS2 = 2 * rate * v.Length + 3 * pull * p.Length;
            Assert.IsLessThan(1e-3 * sizeMPerS2, (freeAt(1000 * timeS) - expected).Length);
        }
    }

    private static Func<int, Vec3> Model(OrbitSettings orbit, Vec3 positionM, Vec3 velocityMPerS)
    {
        var state = new OrbitNavigator(new Configuration(), new Clock());
        state.X.Reset((float)positionM.X, (float)velocityMPerS.X);
        state.Y.Reset((float)positionM.Y, (float)velocityMPerS.Y);
        state.Z.Reset((float)positionM.Z, (float)velocityMPerS.Z);
        var (model, free) = (new OrbitModel(orbit), new Vector());
        return missionMs =>
        {
            model.Update(missionMs, state, free);
            return free.ToVec3();
        };
    }
}
