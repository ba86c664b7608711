namespace Fsw.Harness.Tests.Model.Text;

[TestClass]
public sealed class NamesTests
{
    [TestMethod]
    [DataRow("gaol_m", "goal_m")]
    [DataRow("GOAL_M", "goal_m")]
    [DataRow("goal", "goal_m")]
    [DataRow("heading_rad", "heading_deg")]
    [DataRow("velocity", "start_velocity_m_s")]
    [DataRow("colour", null)]
    [DataRow("q", null)]
    [DataRow("", null)]
    public void Nearest(string typed, string expected) =>
        Assert.AreEqual(expected, Names.Nearest(typed, ["p", "goal_m", "heading_deg", "start_m", "start_velocity_m_s"]));
}
