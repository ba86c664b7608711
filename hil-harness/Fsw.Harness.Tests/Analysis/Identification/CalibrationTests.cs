using Fsw.Harness.Analysis.Identification;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Tests.Ground.Patterns;

namespace Fsw.Harness.Tests.Analysis.Identification;

[TestClass]
public sealed class CalibrationTests
{
    [TestMethod]
    [DataRow("reference", 1, 0.3, 25)]
    [DataRow("stanford", 2, 0.3, -170)]
    [DataRow("kentucky", 3, 0.3, 0)]
    [DataRow("spot", 4, 0.3, 3)]
    [DataRow("atmos", 5, 0.3, 90)]
    public void TheNewFileHoldsTheTrueMarkersLatencyAndThrusts(string model, int seed, double roomM, double turnDeg)
    {
        var rig = new PatternRig(model, seed) { Calibrates = true, RoomM = roomM, Markers = new(new(-0.03, 0.012), double.DegreesToRadians(turnDeg)), LateS = 0.035 }.Run();
        var (scenario, errors, described) = (rig.Scenario, rig.Scenario.Vehicles[0].Errors, (VehicleModel)rig.Scenario.Vehicles[0].Craft);
        Assert.IsNull(rig.Pattern.Fault?.Text);

        var calibration = Calibration.Of(rig.Pattern, described, scenario.PeriodS, scenario.Sensing.LatencyS, "a");
        var written = VehicleFile.Parse(calibration.VehicleFile());

        Console.WriteLine($"{rig.TookS:F0} s, {rig.Most}: {calibration.Figures} {string.Join(' ', calibration.Warnings)}");
        Assert.IsEmpty(calibration.Faults);
        Assert.IsLessThan(roomM / 2, rig.Most.AwayM);
        Assert.IsLessThan(0.002, (written.Markers.OffsetM - rig.Markers.OffsetM).Length);
        Assert.AreEqual(turnDeg, double.RadiansToDegrees(written.Markers.TurnRad), 0.5);
        Assert.AreEqual(scenario.Sensing.LatencyS + rig.LateS, written.Markers.LatencyS.Value, 0.010);
        foreach (var (index, jet) in described.Jets.Index())
            Assert.AreEqual(1, written.Jets[index].ThrustN / (jet.ThrustN * (1 + errors.Thrust) * (1 + errors.JetThrust[index])), 0.03, $"jet {index + 1}");
    }

    [TestMethod]
    public void InLittleRoomItStaysWithinHalfOfItAndSaysThatItIsLessSure()
    {
        var rig = new PatternRig("atmos", 5) { Calibrates = true, RoomM = 0.06 }.Run();

        var calibration = Calibration.Of(rig.Pattern, (VehicleModel)rig.Scenario.Vehicles[0].Craft, rig.Scenario.PeriodS, rig.Scenario.Sensing.LatencyS, "a");

        Assert.IsLessThan(0.03, rig.Most.AwayM);
        Assert.StartsWith("It is less sure", calibration.Warnings.Single());
    }

    [TestMethod]
    public void AMirroredFrameIsNotCalibrated()
    {
        var rig = new PatternRig("reference", 1) { Calibrates = true, Seen = pose => pose with { PositionM = pose.PositionM with { Y = -pose.PositionM.Y }, HeadingRad = -pose.HeadingRad } }.Run();

        Assert.Contains("mirrored", rig.Pattern.Fault.Text);
        Assert.IsLessThan(0.01, rig.Most.SpeedMPerS);
    }
}
