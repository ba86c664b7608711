using System.Globalization;
using System.Text;
using CsCheck;
using Fsw.Core.Link;
using Fsw.Harness.Flights.Results;

namespace Fsw.Harness.Tests.Flights.Results;

[TestClass]
public sealed class VehicleCsvTests
{
    [TestMethod]
    [DataRow(0.30000000000000004, 6, "0.3")]
    [DataRow(-200.000001, 9, "-200.000001")]
    [DataRow(-1e-12, 9, "0")]
    [DataRow(0.00012, 6, "0.00012")]
    [DataRow(0.9999999, 6, "1")]
    [DataRow(3000.0, 6, "3000")]
    [DataRow(10.0, 0, "10")]
    [DataRow(-1e30, 9, "-1E+30")]
    public void NumbersAreShort(double value, int decimals, string expected) => Assert.AreEqual(expected, Cell(value, decimals));

    [TestMethod]
    public void NumbersReadBackToHalfTheirLastPlace()
    {
        var random = new PCG(stream: 1, seed: 1);
        for (var i = 0; i < 500; i++)
        {
            var (value, decimals) = Gen.Select(Gen.Double[-2e4, 2e4], Gen.Int[0, 9]).Generate(random, null, out _);
            Assert.AreEqual(value, Parse(Cell(value, decimals)), 0.51 * Math.Pow(10, -decimals));
        }
    }

    [TestMethod]
    [DataRow(Tool.Hop, 8)]
    [DataRow("""
        duration_s = 3
        world.kind = "orbit"
        vehicle = [{ name = "a", start_m = [-200, 200, 100], goal_m = [0, 50, 0] }]
        """, 0)]
    public void RowsAgreeWithTheSummary(string scenario, int valves)
    {
        using var scratch = new ScratchFolder();
        var summary = Tool.Call("run", scratch.Write("s.toml", scenario), "--out", scratch.PathOf("out"), "--json").Json["vehicles"][0];
        var lines = File.ReadAllLines(scratch.PathOf("out/a.csv"));
        var names = lines[0].Split(',');
        var rows = lines[1..].Select(line => names.Zip(line.Split(',').Select(Parse)).ToDictionary()).ToArray();
        static Vec3 Vector(Dictionary<string, double> row, string prefix, string unit) => new(row[$"{prefix}x{unit}"], row[$"{prefix}y{unit}"], row[$"{prefix}z{unit}"]);

        Assert.StartsWith("t_s,x_m,y_m,z_m,vx_m_s,vy_m_s,vz_m_s,heading_rad,ax_m_s2,ay_m_s2,az_m_s2,", lines[0]);
        Assert.AreEqual(Enum.GetValues<Status>().Count(flag => int.IsPow2((int)flag) && flag < Status.ThrustReversed), names.Count(name => name.StartsWith("status_", StringComparison.Ordinal)));
        Assert.AreEqual(valves, names.Count(name => name.StartsWith("valve", StringComparison.Ordinal)));
        Assert.AreEqual((31, 0, 3), (rows.Length, rows[0]["t_s"], rows[^1]["t_s"]));
        Assert.AreEqual((2, 1, valves == 0 ? 1 : 0), (rows[^1]["mode"], rows[^1]["status_fix"], rows[^1]["status_in_orbit"]));
        Assert.AreEqual((double)summary["final_error_m"], (Vector(rows[^1], "", "_m") - Vector(rows[^1], "goal_", "_m")).Length, 1e-8);
        Assert.AreEqual((double)summary["delta_v_m_s"], rows[..^1].Sum(row => Vector(row, "a", "_m_s2").Length * 0.1), 1e-9);
        Assert.IsLessThan(0.01, (Vector(rows[^1], "", "_m") - Vector(rows[^1], "est_", "_m")).Length);
    }

    private static double Parse(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    private static string Cell(double value, int decimals)
    {
        var file = new MemoryStream();
        using (var csv = new VehicleCsv(file, [new("x", decimals, _ => value)]))
            csv.Add(default);
        return Encoding.UTF8.GetString(file.ToArray()).Split('\n')[1];
    }
}
