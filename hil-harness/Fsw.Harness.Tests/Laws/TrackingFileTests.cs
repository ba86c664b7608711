using Fsw.Harness.Laws;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Tests.Model.ScenarioFiles;

namespace Fsw.Harness.Tests.Laws;

[TestClass]
public sealed class TrackingFileTests
{
    private const string Smallest = "law = 'tracking'\n[world]\nkind = 'table'\n[[vehicle]]\nstart_m = [-1, 0]\noffset_m = [1, 0]\n[target]\nposition_m = [0, 0]\n";

    [TestMethod]
    [DataRow("radius_m = 0.9", "5: vehicle.start_m", "starts overlapping the target")]
    [DataRow("cooperative = false\nvelocity_noise_m_s = 0.1", "10: target.velocity_noise_m_s", "sends no velocity")]
    [DataRow("hidden_s = [9, 3]", "9: target.hidden_s", "the earlier first")]
    [DataRow("amplitude_m = 100\nrate_rad_s = 1", "9: target.amplitude_m", "the limit is 50 m/s")]
    [DataRow("cooperativ = true", "9: target.cooperativ", "Did you mean 'cooperative'?")]
    public void ABadTargetIsRefused(string keys, string place, string cause) => Samples.AssertRefused(Smallest + keys, place, cause);

    [TestMethod]
    [DataRow("[0, 0]", "overlaps the target")]
    [DataRow("[3, 0]", "off the table")]
    public void ABadSlotIsRefused(string offset, string cause) => Samples.AssertRefused(Smallest.Replace("[1, 0]", offset), "6: vehicle.offset_m", cause);

    [TestMethod]
    [DataRow("velocity_m_s = [0.05, 0]", "leaves the table at 3")]
    [DataRow("amplitude_m = 0.1\nrate_rad_s = 1", "more than 'sat1' can follow")]
    [DataRow("steady_from_s = 9000", "not judged")]
    [DataRow("amplitude_m = [0.1, 0]\nrate_rad_s = [0, 0.01]", "does not weave")]
    [DataRow("[[obstacle]]\nposition_m = [1, 0]", "ends inside an obstacle")]
    [DataRow("[[vehicle]]\nstart_m = [0, 2]\noffset_m = [1, 0.1]", "too close for both")]
    public void WhatCannotWorkDrawsAWarning(string keys, string warning)
    {
        Assert.IsEmpty(ScenarioWarnings.For(ScenarioFile.Parse(Smallest)));
        Assert.Contains(warning, ScenarioWarnings.For(ScenarioFile.Parse(Smallest + keys)).Single());
    }
}
