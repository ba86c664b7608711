using Fsw.Harness.Laws;
using Fsw.Harness.Model.ScenarioFiles;
using static Fsw.Harness.Tests.Model.ScenarioFiles.Samples;

namespace Fsw.Harness.Tests.Model.ScenarioFiles;

[TestClass]
public sealed class ScenarioRefusalTests
{
    [TestMethod]
    [DataRow("format = 2\nnovelty = 1", "1: format", "newer")]
    [DataRow("duraton_s = 5", "1: duraton_s", "Did you mean 'duration_s'?")]
    [DataRow("duration_s = 1e12", "1: duration_s", "from 0.1 to 1000000")]
    [DataRow("duration_s = 0", "1: duration_s", "from 0.1")]
    [DataRow("duration_s = 1e6\nrate_hz = 50", "1: duration_s", "50,000,000 control cycles")]
    [DataRow("duration_s = nan", "1: duration_s", "finite")]
    [DataRow("duration_s = '150'", "1: duration_s", "without quotes")]
    [DataRow("rate_hz = 100", "1: rate_hz", "minimum pulse of 10 ms does not fit in 81.9 %")]
    [DataRow("rate_hz = 0.5", "1: rate_hz", "from 1 to 100")]
    [DataRow("seed = 1.5", "1: seed", "whole number")]
    [DataRow("seed = 1\nseed = 2", "2: seed", "first is on line 1")]
    [DataRow("law = 'terminal'", "1: law", "Did you mean 'terminal-smc'?")]
    [DataRow("name = 2024-01-01", "1: name", "a date")]
    [DataRow("\ntolerance_m = 0,02", "2", "decimal point")]
    [DataRow("tolerance_m = .02", "1", "digit on each side")]
    [DataRow("tolerance_m = NaN", "1", "finite")]
    [DataRow("duration_s = 150 s", "1", "the key carries the unit")]
    [DataRow("law = terminal-smc", "1", "needs quotes")]
    [DataRow("name = \u201CMine\u201D", "1", "straight quotes")]
    public void AtTheTop(string lines, string place, string cause) => AssertRefused($"{lines}\n{Table}", place, cause);

    [TestMethod]
    [DataRow("name = 'a b'", "6: vehicle.name", "letters")]
    [DataRow("name = '../x'", "6: vehicle.name", "letters")]
    [DataRow("name = 'Aux'", "6: vehicle.name", "reserved on Windows")]
    [DataRow("name = 'abcdefghijklmnopqrstuvwxyz0123456'", "6: vehicle.name", "1 to 32")]
    [DataRow("model = 'atmoss'", "6: vehicle.model", "Did you mean 'atmos'?")]
    [DataRow("model = 'orbit'", "6: vehicle.model", "is a scenario, not a vehicle")]
    [DataRow("mass_error = 10", "6: vehicle.mass_error", "fraction")]
    [DataRow("jet_thrust_error = [0.1]", "6: vehicle.jet_thrust_error", "8 jets")]
    [DataRow("start_velocity_m_s = [40, 40]", "6: vehicle.start_velocity_m_s", "limit is 50")]
    [DataRow("start_velocity_m_s = [\n0,\ninf]", "8: vehicle.start_velocity_m_s", "finite")]
    [DataRow("max_acceleration_m_s2 = 1", "6: vehicle.max_acceleration_m_s2", "applies to kind = \"orbit\"")]
    [DataRow("seed = 2", "6: vehicle.seed", "above the first [table] header")]
    [DataRow("[[vehicle]]\nname = 'SAT1'\nstart_m = [0, 1]\ngoal_m = [1, 1]", "7: vehicle.name", "duplicate")]
    [DataRow("[[vehicle]]\nstart_m = [1400, -1400]\ngoal_m = [1, 1]", "7: vehicle.start_m", "Is it in millimetres?")]
    [DataRow("[[vehicle]]\nstart_m = [2.9, 0]\ngoal_m = [1, 1]", "7: vehicle.start_m", "radius of 0.15 m counts")]
    [DataRow("[[vehicle]]\nstart_m = [0, 1]\ngoal_m = [1, 3.5]", "8: vehicle.goal_m", "off the table")]
    [DataRow("[[vehicle]]\nstart_m = [0, 0.29]\ngoal_m = [1, 1]", "7: vehicle.start_m", "overlapping 'sat1'")]
    [DataRow("[[vehicle]]\nstart_m = [0, 1, 0]\ngoal_m = [1, 1]", "7: vehicle.start_m", "two numbers")]
    [DataRow("[[vehicle]]\nstart_m = [0, 1]", "6: vehicle", "'goal_m' is missing")]
    [DataRow("[[vehicle]]\nstart_mm = [0, 1]", "7: vehicle.start_mm", "Did you mean 'start_m'?")]
    [DataRow("[[vehicle.waypoint]]\nt_s = 0\nposition_m = [1, 1]", "7: vehicle.waypoint.t_s", "later")]
    [DataRow("[[vehicle.waypoint]]\nt_s = 5\nposition_m = [1, 9]", "8: vehicle.waypoint.position_m", "off the table")]
    [DataRow("[[vehicle.waypoint]]\nmodel = 'spot'", "7: vehicle.waypoint.model", "header on line 3")]
    [DataRow("[[obstacle]]\nposition_m = [2, 2]\nradius_m = -1", "8: obstacle.radius_m", "negative")]
    [DataRow("[[obstacle]]\nposition_m = [0, 0.9]\nradius_m = 0.8", "4: vehicle.start_m", "obstacle on line 6")]
    [DataRow("[[obstacles]]", "6: obstacles", "Did you mean 'obstacle'?")]
    [DataRow("[obstacle]", "6: obstacle", "double brackets")]
    [DataRow("[world]", "6: world", "first is on line 1")]
    [DataRow("[sensing]\nlatency_s = 35", "7: sensing.latency_s", "milliseconds")]
    [DataRow("[gains]\np = [[1, 0.5], [0, 1]]", "7: gains.p", "symmetric")]
    [DataRow("[gains]\np = [[1, 2], [2, 1]]", "7: gains.p", "positive definite")]
    [DataRow("[gains]\nswirl = 3", "7: gains.swirl", "from 0 to 2")]
    public void AtTheEndOfATableScenario(string lines, string place, string cause) => AssertRefused(Table + lines, place, cause);

    [TestMethod]
    [DataRow("model = 'spot'", "6: vehicle.model", "applies to kind = \"table\"")]
    [DataRow("max_acceleration_m_s2 = 11", "6: vehicle.max_acceleration_m_s2", "to 10")]
    [DataRow("[[obstacle]]\nposition_m = [0, 10001, 0]", "7: obstacle.position_m", "to 10000")]
    [DataRow("[[obstacle]]\nposition_m = [0, 100, 0]\nvelocity_m_s = [0, 10, 0]", "8: obstacle.velocity_m_s", "11100 m out")]
    [DataRow("[gains]\nm = [[1, 0.9, 0.9], [0.9, 1, -0.9], [0.9, -0.9, 1]]", "7: gains.m", "positive definite")]
    public void AtTheEndOfAnOrbitScenario(string lines, string place, string cause) => AssertRefused(Orbit + lines, place, cause);

    [TestMethod]
    [DataRow("semi_major_axis_m = 7000", "3: world.semi_major_axis_m", "not kilometres")]
    [DataRow("mu_m3_s2 = 3.986e5", "3: world.mu_m3_s2", "not km")]
    [DataRow("mu_m3_s2 = 1e20", "1: world.semi_major_axis_m", "at perigee")]
    [DataRow("eccentricity = 1", "3: world.eccentricity", "to 0.9")]
    public void InTheOrbit(string lines, string place, string cause) => AssertRefused(Orbit.WithWorld(lines), place, cause);

    [TestMethod]
    [DataRow("seed = 1", "1", "[world] is missing")]
    [DataRow("[world]", "1: world", "'kind' is missing")]
    [DataRow("[world]\nknd = 'table'", "2: world.knd", "Did you mean 'kind'?")]
    [DataRow("[world]\nkind = 'table'", "1: vehicle", "there is none")]
    public void AnIncompleteFile(string toml, string place, string cause) => AssertRefused(toml, place, cause);

    [TestMethod]
    public void TheWrongNameOrKindOfFile()
    {
        Assert.Contains("Did you mean 'table'?", Refusal(() => ScenarioFile.Load("tabel")));
        Assert.Contains("is a vehicle, not a scenario", Refusal(() => ScenarioFile.Load("spot")));
        Assert.Contains("is a vehicle, not a scenario", Refusal(() => ScenarioFile.Parse(Puck)));
        Assert.Contains("is a scenario, not a vehicle", Refusal(() => VehicleFile.Parse(Table)));
        Assert.Contains("is a folder", Refusal(() => ScenarioFile.Load(Path.GetTempPath())));
        Assert.Contains("is empty", Refusal(() => ScenarioFile.Parse("\r\n")));
    }

    [TestMethod]
    [DataRow("[")]
    [DataRow("{a=")]
    public void EndlessNesting(string opening) =>
        Assert.Contains("not valid TOML", Refusal(() => ScenarioFile.Parse("seed = " + string.Concat(Enumerable.Repeat(opening, 100_000)))));

    [TestMethod]
    public void AnEndlessDottedKey() =>
        Assert.Contains("levels deep", Refusal(() => ScenarioFile.Parse(string.Concat(Enumerable.Repeat("a.", 100_000)) + "a = 1")));
}
