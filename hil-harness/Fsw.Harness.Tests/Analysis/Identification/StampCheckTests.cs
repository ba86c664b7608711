using Fsw.Harness.Analysis.Identification.Input;

namespace Fsw.Harness.Tests.Analysis.Identification;

[TestClass]
public sealed class StampCheckTests
{
    [TestMethod]
    [DataRow(0, 0, 0, 2, 0, 1, "")]
    [DataRow(30, 0, 2, 1, 0, 1, "")]
    [DataRow(5, 0, 40, 1, 0, 1, "")]
    [DataRow(1, 0, 1, 5, 0, 25, "")]
    [DataRow(3000, 0, 1, 3000, 0, 1, "")]
    [DataRow(0, 0, 1, 5, 40, 1, "valve commands' replaced")]
    [DataRow(0, 0, 1, 60, 0, 1, "valve commands' replaced")]
    [DataRow(0, 0, 1, -500, 0, 1, "valve commands' replaced")]
    [DataRow(0, 0, 40, 90, 0, 1, "valve commands' replaced")]
    [DataRow(0, 0, 40, 55, 0, 1, "valve commands'")]
    [DataRow(0, 40, 1, 1, 0, 1, "poses'")]
    [DataRow(200, 0, 1, 1, 0, 1, "poses' replaced")]
    [DataRow(-200, 0, 1, 1, 0, 1, "poses' replaced")]
    public void StampsAreBlamedAndTheNetworkIsNot(int poseLagMs, int poseStaleMs, int poseNetworkMs, int valveLagMs, int valveStaleMs, int valveNetworkMs, string expected)
    {
        var random = new Random(1);
        var check = StampCheck.Of(Lag(poseLagMs, poseStaleMs, poseNetworkMs), Lag(valveLagMs, valveStaleMs, valveNetworkMs), mayChoose: true);

        Assert.AreEqual(expected, check is null ? "" : check.Warning[4..check.Warning.IndexOf(" header", StringComparison.Ordinal)] + (check.UsesReceiveTimes ? " replaced" : ""));

        StampLag Lag(int lagMs, int staleMs, int networkMs) => StampLag.Of(Enumerable.Range(0, 500).Select(i =>
            (100 + 0.05m * i - (decimal)(lagMs + staleMs * random.NextDouble()) / 1000, 100 + 0.05m * i + (decimal)(networkMs * random.NextDouble()) / 1000)));
    }
}
