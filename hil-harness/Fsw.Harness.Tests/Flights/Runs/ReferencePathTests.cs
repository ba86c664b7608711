namespace Fsw.Harness.Tests.Flights.Runs;

[TestClass]
public sealed class ReferencePathTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    [TestMethod]
    public void ANoisyCircleIsFollowedThroughItsWrappingHeadingAndItsCopyFliesTheSame()
    {
        var random = new Random(1);
        double Angle(double timeS) => Math.PI * (1 - Math.Cos(Math.PI * timeS / 120));
        _folder.Write("paths/circle.csv", string.Concat(Enumerable.Range(0, 120 * 100 + 1).Select(i => i / 100.0)
            .Select(t => FormattableString.Invariant($"{1000 * t + 5000:F0},{1000 * Math.Cos(Angle(t)) + random.NextDouble() - 0.5},{1000 * Math.Sin(Angle(t))},{Math.IEEERemainder(double.RadiansToDegrees(Angle(t)), 360)}\n"))
            .Prepend("Time (ms),X [mm],Y [mm],Yaw (deg)\n")));
        var call = Run("path = { file = 'paths/circle.csv', offset_m = [0.5, 0] }");

        Assert.AreEqual((0, ""), (call.Status, call.Error));
        Assert.IsLessThan(0.01, (double)call.Json["vehicles"][0]["path_max_error_m"]);
        var half = File.ReadLines(_folder.PathOf("out/sat1.csv")).ElementAt(1 + 600).Split(',').Take(8).Select(cell => double.Parse(cell, provider: null)).ToArray();
        Assert.IsLessThan(0.01, (new Vec3(half[1], half[2]) - new Vec3(-0.5, 0)).Length);
        Assert.AreEqual(Math.PI, half[7], 0.02);

        var again = Tool.Call("run", _folder.PathOf("out/as-flown/scenario.toml"), "--out", _folder.PathOf("again"), "--json");
        Assert.AreEqual(call.Json["vehicles"].ToJsonString(), again.Json["vehicles"].ToJsonString());
    }

    [TestMethod]
    public void APathThroughAnObstacleIsWarnedOfAndLeft()
    {
        _folder.Write("line.csv", "t_s,x_m,y_m,heading_rad\n0,-2,0,0\n80,2,0,0\n");
        var call = Run("path = 'line.csv'\n[[obstacle]]\nposition_m = [0, 0]\nradius_m = 0.3");

        Assert.AreEqual((1, false), (call.Status, (bool)call.Json["vehicles"][0]["touched"]));
        Assert.Contains("was off its path", (string)call.Json["failures"].AsArray().Single());
        Assert.Contains("inside the keep-out zone of obstacle 1", call.Error);
        Assert.IsGreaterThan(0.45, (double)call.Json["vehicles"][0]["path_max_error_m"]);
    }

    [TestMethod]
    public void APathBeyondTheThrustIsWarnedOf()
    {
        _folder.Write("dash.csv", "t_s,x_m,y_m,heading_rad\n0,-1,0,0\n4,1,0,0\n");
        var call = Run("path = 'dash.csv'");
        Assert.AreEqual(1, call.Status);
        Assert.Contains("was off its path", (string)call.Json["failures"].AsArray().Single());
        Assert.Contains("It will fall behind", call.Error);
    }

    [TestMethod]
    [DataRow("0,0,0,0\n9,4,0,0", "", "at 9 s")]
    [DataRow("0,0,0,0", "", "at least two poses")]
    [DataRow("0,0,0,0\n9,1,0,0", "goal_m = [1, 0]", "cannot go with a path")]
    public void ABadPathIsRefusedAtItsKey(string rows, string more, string cause)
    {
        _folder.Write("bad.csv", $"t_s,x_m,y_m,heading_rad\n{rows}\n");
        var call = Run($"path = 'bad.csv'\n{more}");
        call.AssertRefused(cause);
        Assert.Contains("follow.toml", call.Error);
    }

    [TestMethod]
    [DataRow("t_s,x_m,y_m\n0,0.125,0.125\n20,0.250,0.250\n40,0.750,0.375\n80,1,1", "line 5 seems cut short")]
    [DataRow("t_s,x_m,y_m\n0,0,0\n20,0.25,0\n20,0.5,0\n40,1,0\n", "line 4 has the time of the row before")]
    [DataRow("t_s,x_m,y_m,z_m\n0,0,0.1,0\n40,1,0.1,1\n", "give --up y. A path takes body, units and up as keys")]
    public void APathIsNeverFlownWithAPointOrAnAxisLost(string text, string cause)
    {
        _folder.Write("typed.csv", text);
        Run("path = 'typed.csv'").AssertRefused(cause);
    }

    [TestMethod]
    [DataRow("t,x,y,yaw\n0,0,0,0\n0.5,50,-25,90\n", "units = 'cm,min,deg'", "30,0.5,-0.25,0,1.57079")]
    [DataRow("t_s,x_m,y_m,z_m\n0,0,0.1,0\n40,1,0.1,1\n", "up = 'z'", "40,1,0.1,0,0")]
    [DataRow("t_s,x_m,y_m\n0.0,0.001,0.001\n0.1,0.002,0.002\n0.2,0.003,0.003\n0.3,0.004,0.0", "up = 'z'", "0.2,0.003,0.003,0,0")]
    public void APathEndsWhereItsFileAndKeysSay(string text, string keys, string end)
    {
        _folder.Write("typed.csv", text);
        var call = Run($"path = {{ file = 'typed.csv', {keys} }}");

        Assert.AreEqual(0, call.Status, call.Error);
        Assert.StartsWith(end, File.ReadLines(Directory.GetFiles(_folder.PathOf("out/as-flown"), "*.csv").Single()).Last());
    }

    public void Dispose() => _folder.Dispose();

    private Tool Run(string keys) =>
        Tool.Call("run", _folder.Write("follow.toml", $"[world]\nkind = 'table'\n[[vehicle]]\n{keys}\n"), "--out", _folder.PathOf("out"), "--json");
}
