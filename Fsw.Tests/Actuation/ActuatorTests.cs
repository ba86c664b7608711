using Fsw.Core.Actuation;

namespace Fsw.Tests.Actuation;

[TestClass]
public class ActuatorTests
{
    [TestMethod]
    public void AVehicleTurnedLeftPushesAlongXWithItsRightwardJets()
    {
        // 18 kg at 0.02 m/s² takes 0.36 N, from two jets of 0.5 N.
        var onTimeUs = new int[Limits.Jets];
        JetActuator actuator = Build.Actuator(Build.Table(), onTimeUs, Scalar.Pi / 2);
        Assert.IsFalse(actuator.Apply(new Vector { X = 0.02f }, 0));
        for (int jet = 0; jet < 8; jet++)
            Check.Near(jet == 4 || jet == 6 ? 36_000 : 0, onTimeUs[jet], 40, "on-time");
        Check.Near(new[] { 0.02, 0, 0 }, actuator.FiredMPerS2, 3e-5, "fired");
    }

    [TestMethod]
    public void SaturationKeepsTheDirectionAndReportsWhatIsDelivered()
    {
        Configuration configuration = Build.Table();
        var onTimeUs = new int[Limits.Jets];
        JetActuator actuator = Build.Actuator(configuration, onTimeUs);
        Assert.IsTrue(actuator.Apply(new Vector { X = 0.4f, Y = -0.3f }, 1));

        // The busiest jet would need a duty of 7.2 for the push and 1.25 for the turn.
        const double Share = 0.819 / 8.45;
        double[] delivered = Jets.Delivered(configuration, onTimeUs);
        Check.Near(0.4 * Share, delivered[0], 1e-5, "push along x");
        Check.Near(-0.3 * Share, delivered[1], 1e-5, "push along y");
        Check.Near(Share, delivered[2], 1e-4, "turn");
        Check.Near(new[] { delivered[0], delivered[1], 0 }, actuator.AchievedMPerS2, 1e-5, "achieved");
        Check.Near(delivered[2], actuator.AchievedTurnRadPerS2, 1e-4, "achieved turn");
    }

    [TestMethod]
    public void OpposedJetsNeverFireTogetherAndSmallRequestsAddUp()
    {
        Configuration configuration = Build.Table();
        var onTimeUs = new int[Limits.Jets];
        JetActuator actuator = Build.Actuator(configuration, onTimeUs);
        var random = new Seeded(4);
        double owedMPerS2 = 0;
        for (int i = 0; i < 150; i++)
        {
            var request = new Vector { X = 0.001f + random.Within(0.004), Y = random.Within(0.004) };
            actuator.Apply(request, random.Within(0.05));
            for (int jet = 0; jet < 8; jet += 2)
                Assert.IsFalse(onTimeUs[jet] > 0 && onTimeUs[jet + 1] > 0, "opposed jets");

            double deliveredMPerS2 = Jets.Delivered(configuration, onTimeUs)[0];
            Check.Near(deliveredMPerS2, actuator.FiredMPerS2.X, 1e-7, "fired");
            Check.Near(0, owedMPerS2 += request.X - deliveredMPerS2, 0.0058, "owed, at most two minimum pulses,");
        }
    }

    [TestMethod]
    public void SmallRequestsThatUndoEachOtherSpendNoGas()
    {
        // Each is worth 5.4 ms on two jets, against a minimum pulse of 10 ms.
        var onTimeUs = new int[Limits.Jets];
        JetActuator actuator = Build.Actuator(Build.Table(), onTimeUs);
        for (int i = 0; i < 10; i++)
        {
            actuator.Apply(new Vector { X = i % 2 == 0 ? 0.003f : -0.003f }, 0);
            foreach (int pulseUs in onTimeUs)
                Assert.AreEqual(0, pulseUs);
        }
    }

    [TestMethod]
    public void ARequestThatNoJetsCanGiveGetsTheNearestThatTheyCan()
    {
        // Nothing pushes along −y, so only the x part is left.
        Configuration configuration = Build.Table();
        configuration.Table.Jets = new[] { Build.Jet(0.5f, 0, -0.06f), Build.Jet(0.5f, 0, 0.06f), Build.Jet(-0.5f, 0.1f, 0), Build.Jet(0, 0.5f, 0.06f) };
        var onTimeUs = new int[Limits.Jets];
        JetActuator actuator = Build.Actuator(configuration, onTimeUs);
        Assert.IsTrue(actuator.Apply(new Vector { X = 0.02f, Y = -0.01f }, 0));
        Check.Near(new[] { 0.02, 0, 0 }, actuator.AchievedMPerS2, 1e-6, "achieved");
        for (int jet = 0; jet < 4; jet++)
            Check.Near(jet < 2 ? 36_000 : 0, onTimeUs[jet], 2, "on-time");
    }

    [TestMethod]
    public void InOrbitEachAxisIsLimitedAndTheDirectionKept()
    {
        Configuration configuration = Build.Orbit();
        configuration.Law = Law.FirstOrderSmc;
        configuration.Gains.Lambda2 = 0;
        Rig rig = new Rig(configuration, -4, 8, 2).Armed();
        Check.Near(new[] { 0.01, -0.02, -0.005 }, rig.Telemetry.CommandMPerS2, 2e-5, "command");
        Check.Near(-2_000_000, rig.Computer.Outputs.AccelerationCounts[1], 1, "counts");
        Assert.AreEqual((int)Status.Saturated, (int)(rig.Telemetry.Status & Status.Saturated));
    }
}
