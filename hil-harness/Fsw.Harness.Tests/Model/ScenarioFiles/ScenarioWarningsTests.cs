using Fsw.Harness.Laws;
using Fsw.Harness.Model.ScenarioFiles;
using static Fsw.Harness.Tests.Model.ScenarioFiles.Samples;

namespace Fsw.Harness.Tests.Model.ScenarioFiles;

[TestClass]
public sealed class ScenarioWarningsTests
{
    [TestMethod]
    [DataRow("rate_hz = 20\n" + Table, "described at 10 Hz, but run at the scenario's rate_hz of 20")]
    [DataRow("tolerance_m = 1e-4\n" + Table, "smaller than position_noise_m")]
    [DataRow("duration_s = 50\n" + Table + "[[vehicle.waypoint]]\nt_s = 60\nposition_m = [1, 1]", "at 60 s is never flown")]
    [DataRow(Table + "[[obstacle]]\nposition_m = [1, 0.3]", "inside the keep-out zone of obstacle 1")]
    [DataRow(Table + "[[obstacle]]\nposition_m = [900, 1000]", "wholly off the table")]
    [DataRow(Table + "[[vehicle]]\nstart_m = [0, 1]\ngoal_m = [1, 0.2]", "'sat1' and 'sat2' are too close")]
    [DataRow(Table + "[disturbance]\namplitude_m_s2 = 1e-3", "always zero")]
    [DataRow(Table + "[disturbance]\namplitude_m_s2 = 1e-3\nphase_deg = 180", "always zero")]
    [DataRow(Table + "[disturbance]\namplitude_m_s2 = [1e-3, 0]\nrate_rad_s = [0, 0.1]", "always zero")]
    public void Warns(string toml, string warning) => Assert.Contains(warning, ScenarioWarnings.For(ScenarioFile.Parse(toml)).Single());

    [TestMethod]
    public void ThePapersPerigeeIsUnderground() =>
        Assert.Contains("1478 km inside the Earth", ScenarioWarnings.For(ScenarioFile.Load("orbit")).Single());

    [TestMethod]
    [DataRow(Table + "[[obstacle]]\nposition_m = [3.1, 0]\n[[obstacle]]\nposition_m = [3.1, 0.1]")]
    [DataRow(Table + "[[obstacle]]\nposition_m = [1, 0]\nvelocity_m_s = [0, 0.02]")]
    [DataRow("rate_hz = 16.67\n" + Table + "model = 'kentucky'")]
    public void StaysQuiet(string toml) => Assert.IsEmpty(ScenarioWarnings.For(ScenarioFile.Parse(toml)));
}
