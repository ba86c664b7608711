using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;
namespace Fsw.Harness.Tests.Ground.Patterns;
[TestClass]
public sealed class Explore
{
    [TestMethod]
    public void Sweep()
    {
        string E(string n, string d) => Environment.GetEnvironmentVariable(n) ?? d;
        var lines = new List<string>();
        foreach (var model in E("M", "reference,atmos,stanford,kentucky,spot").Split(','))
        foreach (var hz in E("HZ", "50").Split(',').Select(double.Parse))
        foreach (var trouble in E("T", "none,mirror,flipy,swapxy,heading,mm,cm,tenth,turn45,turn180,offset,wired,dead,yup").Split(','))
        {
            var rigs = Enumerable.Range(int.Parse(E("S0", "0")), int.Parse(E("N", "6"))).Select(seed => new PatternRig(model, seed)
            {
                PoseHz = hz,
                Seen = trouble switch
                {
                    "mirror" => p => p with { PositionM = p.PositionM with { Y = -p.PositionM.Y }, HeadingRad = -p.HeadingRad },
                    "flipy" => p => p with { PositionM = p.PositionM with { Y = -p.PositionM.Y } },
                    "swapxy" => p => p with { PositionM = new(p.PositionM.Y, p.PositionM.X) },
                    "heading" => p => p with { HeadingRad = -p.HeadingRad },
                    "mm" => p => p with { PositionM = p.PositionM * 1e-3 },
                    "cm" => p => p with { PositionM = p.PositionM * 10 },
                    "tenth" => p => p with { PositionM = p.PositionM * 0.1 },
                    "line" => p => p with { PositionM = p.PositionM with { Y = 0.1 } },
                    "yup" => p => p with { HeadingRad = 0 },
                    _ => p => p,
                },
                Tilt = trouble == "yup" ? p => Math.Abs(p.HeadingRad) : null,
                Markers = trouble switch { "turn45" => new(default, 0.785), "turn180" => new(default, 3.14), "offset" => new(new(-0.03, 0), 0), "small" => new(new(0.003, 0), 0.05), _ => Markers.None },
                Wiring = trouble switch { "wired" => v => v == seed % 8 ? (seed * 3 + 1) % 8 : v == (seed * 3 + 1) % 8 ? seed % 8 : v, "dead" => v => v == seed % 8 ? -1 : v, _ => v => v },
            }.Run()).ToArray();
            lines.Add($"{model,-9} {hz,3} {trouble,-8} t {rigs.Max(r => r.TookS),4:F1} v {1e3 * rigs.Max(r => r.Most.SpeedMPerS),4:F1} w {rigs.Max(r => r.Most.TurnRadPerS):F2} d {1e3 * rigs.Max(r => r.Most.AwayM),3:F0} end v {1e3 * rigs.Max(r => r.End.VelocityMPerS.Length),4:F1} w {rigs.Max(r => Math.Abs(r.End.TurnRateRadPerS)):F3} b {1e3 * rigs.Max(r => r.Pattern.OffsetBoundM):F0} | "
                + string.Join("; ", rigs.CountBy(r => r.Pattern.Fault is { } f ? System.Text.RegularExpressions.Regex.Replace(f.Text, @"-?[\d.]*\d", "#") is var t && t.Length > 44 ? t[..44] : t : "ok").Select(g => $"{g.Value}× {g.Key}")));
            if (E("V", "") != "") lines.AddRange(rigs.Select(r => $"   {r.TookS:F1} {r.Most} {r.Pattern.Fault?.Text}"));
        }
        File.WriteAllLines("/tmp/explore.txt", lines);
    }
}
