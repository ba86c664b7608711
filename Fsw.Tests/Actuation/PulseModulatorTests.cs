using Fsw.Core.Actuation;

namespace Fsw.Tests.Actuation;

[TestClass]
public class PulseModulatorTests
{
    [TestMethod]
    public void OnTimesMatchBasilisksRemainderFiring()
    {
        // thrFiringRemainder with a period of 0.5 s, jets of 0.5 N and a minimum pulse of 0.2 s.
        float[] requestsN = { 0.05f, 0.1f, 0.15f, 0.19f, 0, 0.2f, 0.49f };
        int[] odd = { 0, 0, 0, 0, 0, 200, 490 };
        int[][] expectedMs = { odd, new[] { 0, 200, 300, 380, 0, 200, 490 }, odd, new[] { 200, 200, 300, 380, 0, 200, 490 }, odd };
        var jets = new Jet[requestsN.Length];
        var onTimeUs = new int[jets.Length];
        for (int i = 0; i < jets.Length; i++)
            jets[i] = new Jet { Duty = requestsN[i] / 0.5f };

        PulseModulator modulator = Build.Modulator(jets, 500_000, 200_000, 500_000, onTimeUs);
        foreach (int[] periodMs in expectedMs)
        {
            modulator.Update();
            for (int i = 0; i < jets.Length; i++)
                Assert.AreEqual(1000 * periodMs[i], onTimeUs[i]);
        }
    }

    [TestMethod]
    public void PulsesKeepTheirLimitsAndLoseNoImpulse()
    {
        var random = new Seeded(3);
        Jet[] jets = { new() };
        var onTimeUs = new int[1];
        PulseModulator modulator = Build.Modulator(jets, 100_000, 10_000, 81_900, onTimeUs);
        double owedUs = 0;
        for (int i = 0; i < 200; i++)
        {
            jets[0].Duty = i % 7 == 0 ? 0.819f : (float)random.Between(0.001, 0.12);
            modulator.Update();
            owedUs += jets[0].Duty * 1e5 - onTimeUs[0];
            Check.Between(-20, 10_020, owedUs, "on-time owed");
            if (onTimeUs[0] != 0)
                Check.Between(10_000, 81_900, onTimeUs[0], "pulse");
        }
    }

    [TestMethod]
    public void WholeCycleValvesAverageTheDuty()
    {
        var onTimeUs = new int[1];
        PulseModulator modulator = Build.Modulator(new[] { new Jet { Duty = 0.3f } }, 60_000, 60_000, 60_000, onTimeUs);
        int totalUs = 0;
        for (int i = 1; i <= 20; i++)
        {
            modulator.Update();
            Assert.AreEqual(0, onTimeUs[0] % 60_000);
            Check.Near(18_000 * i, totalUs += onTimeUs[0], 30_000, "time open");
        }
    }

    [TestMethod]
    public void ResetForgetsWhatIsOwed()
    {
        var onTimeUs = new int[1];
        PulseModulator modulator = Build.Modulator(new[] { new Jet { Duty = 0.06f } }, 100_000, 10_000, 81_900, onTimeUs);
        modulator.Update();
        modulator.Reset();
        modulator.Update();
        Assert.AreEqual(0, onTimeUs[0]);
        modulator.Update();
        Assert.AreEqual(12_000, onTimeUs[0]);
    }
}
