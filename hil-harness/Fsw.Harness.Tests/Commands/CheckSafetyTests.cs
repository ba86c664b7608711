using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Tests.Model.ScenarioFiles;
using static Fsw.Harness.Tests.FlightCode.Safety.Watched;

namespace Fsw.Harness.Tests.Commands;

[TestClass]
public sealed class CheckSafetyTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [TestMethod]
    public void ItSaysWhichJetFaultsAVehicleSurvives()
    {
        Assert.Contains("'reference' survives any one dead jet, with at least 50 % of its authority; survives any one stuck-open jet", Tool.Call("check", "reference").Output);

        // Without jet 8, jet 6 is the only one that pushes along +y, and it takes jets 1 and 4 to cancel its torque.
        var text = BuiltIns.Find("reference").Text;
        var seven = _scratch.Write("seven.toml", text[..text.IndexOf("[[jet]] # 8", StringComparison.Ordinal)]);
        var jets = Tool.Call("check", seven, "--json").Json["vehicles"][0]["jet_faults"].AsArray();
        Assert.AreEqual("1 4 6", string.Join(' ', jets.Where(jet => !(bool)jet["survives_dead"]).Select(jet => jet["jet"])));
        Assert.Contains("does not survive a dead jet 1 or 4 or 6;", Tool.Call("check", seven).Output);
        Assert.IsNull(Tool.Call("check", "orbit", "--json").Json["vehicles"][0]["jet_faults"]);
    }

    [TestMethod]
    public void ARefusedLayoutNamesItsFile()
    {
        _scratch.Write("parts/puck.toml", "name = 'Mine'\n" + Samples.Puck);
        Check(Samples.Table + "model = 'parts/puck.toml'").AssertRefused("puck.toml: the jets of 'sat1' cannot push");
    }

    /// <summary>At 0.0455 m/s², after 0.14 s, a stop from 0.3 m/s takes 1.03 m.</summary>
    [TestMethod]
    [DataRow(1.85, "", "the table's edge")]
    [DataRow(1.8, "", null)]
    [DataRow(0, "[[obstacle]]\nposition_m = [1.4, 0]", "obstacle 1")]
    [DataRow(0, "[[obstacle]]\nposition_m = [1.45, 0]", null)]
    [DataRow(0, "[[obstacle]]\nposition_m = [0.7, 0.41]", null)]
    [DataRow(0, "[[obstacle]]\nposition_m = [0.7, 0]\nvelocity_m_s = [0.3, 0]", null)]
    [DataRow(0, "[[vehicle]]\nstart_m = [1.3, 0]\ngoal_m = [1, 1]", "'sat2'")]
    public void AStartThatCannotBeStoppedInTimeIsWarnedOf(double xM, string rest, string met)
    {
        var warnings = Warnings($"duration_s = 200\nworld = {{ kind = 'table' }}\n{Vehicle(new(xM, 0), new(-2, 0), "start_velocity_m_s = [0.3, 0]")}{rest}");

        Assert.AreEqual(met is null ? "" : $"'sat1' starts at 0.3 m/s and cannot be stopped in time: braking in a straight line takes 1.03 m, and meets {met}.", warnings);
    }

    [TestMethod]
    public void AStartInOrbitIsCheckedToo() => Assert.Contains(
        "meets obstacle 1", Warnings(Samples.Orbit + "start_velocity_m_s = [0, -2, 0]\n[[obstacle]]\nposition_m = [0, -140, 0]"));

    [TestMethod]
    [DataRow(8, true)]
    [DataRow(7, false)]
    public void AGoalThatIsWalledInIsWarnedOf(int posts, bool warned)
    {
        var ring = OnTable([Vehicle(new(-2, 0), Vec3.Zero), .. Enumerable.Range(0, posts).Select(i => Obstacle(new Vec3(1, 0).RotatedAboutZ(Math.Tau * i / 8), 0.3))]);

        Assert.AreEqual(warned ? "The goal of 'sat1' from 0 s cannot be reached: the obstacles leave no way that is wide enough." : "", Warnings(ring));
        Assert.AreEqual(!warned, Fly(ring).Result.Passed);
    }

    [TestMethod]
    public void AGoalDeepInTheFiltersMarginIsWarnedOf()
    {
        var atEdge = OnTable(Vehicle(Vec3.Zero, new(2.85, 0)));

        Assert.Contains("inside the safety filter's margin", Warnings("tolerance_m = 0.002\n" + atEdge));
        Assert.AreEqual("", Warnings(atEdge));
    }

    [TestMethod]
    public void NoBuiltInDrawsSuchAWarning()
    {
        foreach (var builtIn in BuiltIns.Scenarios)
            Assert.DoesNotContain("cannot be", Tool.Call("check", builtIn.Name).Error);
    }

    private Tool Check(string toml) => Tool.Call("check", _scratch.Write("s.toml", toml), "--json");

    private string Warnings(string toml)
    {
        var check = Check(toml);
        Assert.AreEqual(0, check.Status, check.Error);
        return string.Join('\n', check.Json["warnings"].AsArray());
    }
}
