using System.Text.Json.Nodes;
using Fsw.Harness.Model.ScenarioFiles;

namespace Fsw.Harness.Tests.Analysis.Identification;

/// <summary>Two labs' flights, from the folder that FSW_RECORDINGS names. The expected thrusts are from plain single-gain fits.</summary>
[TestClass]
public sealed class RealFlightTests
{
    [TestMethod]
    public void StanfordsFlightIsPredictedBetterThanByItsPublishedFigures()
    {
        var fit = Identify(Recording("stanford_freeflyer_pose.csv"), "--valves", Recording("stanford_freeflyer_valves.csv"), "--vehicle", "stanford");

        // The plain fit to rotation. That to translation takes the tracked point for the centre of mass.
        Assert.AreEqual(0.123, (double)fit["mean_thrust_n"], 0.15 * 0.123);

        // The plain fit to translation, once it has a term for that offset.
        Assert.AreEqual(0.101, (double)fit["mean_thrust_n"], 0.15 * 0.101);
        Assert.AreEqual(0.032, (double)fit["offset_m"][0], 0.005);
        Assert.Contains("Under [markers], write offset_m = [0.03", fit["warnings"].ToJsonString());
        Assert.IsLessThan(0.2, FittedOverGiven(fit, "position_rms_m"));
        Assert.IsLessThan(0.2, FittedOverGiven(fit, "heading_rms_rad"));
    }

    [TestMethod]
    public void KentuckysPositionIsPredictedBetterAndItsHeadingALittleWorse()
    {
        var fit = Identify(
            Recording("kentucky_airbearing_run.csv"), "--vehicle", "kentucky", "--units", "m,s,rad",
            "--time-column", "Control_Time", "--x-column", "Current_X", "--y-column", "Current_Y", "--heading-column", "Current_Yaw");

        Assert.AreEqual(0.50, (double)fit["mean_thrust_n"], 0.15 * 0.50);
        Assert.IsLessThan(0.8, FittedOverGiven(fit, "position_rms_m"));

        // On the stand it gave 0.43 N.
        Assert.Contains("Jet 2 is fitted as", fit["warnings"].ToJsonString());
        Assert.AreEqual(0.43, (double)fit["written_jet2_n"], 0.08);

        // The shortfall that docs/identify.md states.
        Assert.AreEqual(1.13, FittedOverGiven(fit, "heading_rms_rad"), 0.03);
    }

    [TestMethod]
    public void StanfordsStaleStampsAreNoticedAndItsDelayIsNotWritten()
    {
        var fit = Identify(Recording("stanford_freeflyer_pose.csv"), "--valves", Recording("stanford_freeflyer_valves.csv"), "--vehicle", "stanford");

        Assert.Contains("header stamps seem stale", fit["warnings"].ToJsonString());
        Assert.Contains("--valve-time-column", fit["warnings"].ToJsonString());
        Assert.AreEqual((double)fit["given"]["delay_s"], (double)fit["written_delay_s"]);
    }

    private static double FittedOverGiven(JsonNode fit, string error) => (double)fit["held_out"]["fitted"][error] / (double)fit["held_out"]["given"][error];

    private static string Recording(string name)
    {
        var path = Environment.GetEnvironmentVariable("FSW_RECORDINGS") is { Length: > 0 } folder ? Path.Combine(folder, name) : null;
        if (!File.Exists(path))
            Assert.Inconclusive($"FSW_RECORDINGS names no folder with {name}.");
        return path;
    }

    private static JsonNode Identify(params string[] arguments)
    {
        using var folder = new ScratchFolder();
        var fit = Tool.Call(["identify", .. arguments, "--json", "--out", folder.PathOf("fit")]);

        Assert.AreEqual(0, fit.Status, fit.Error + fit.Output);
        var (summary, written) = (fit.Json, VehicleFile.Load((string)fit.Json["vehicle_file"]));
        (summary["written_delay_s"], summary["written_jet2_n"]) = (written.Valves.DelayS, written.Jets[1].ThrustN);
        return summary;
    }
}
