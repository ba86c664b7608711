using Fsw.Core;
using Fsw.Core.Link;
using Fsw.Harness.Laws;
using static Fsw.Harness.Tests.FlightCode.Safety.Watched;

namespace Fsw.Harness.Tests.FlightCode.Safety;

[TestClass]
public sealed class BlindFlightTests
{
    [TestMethod]
    [DataRow("reference")]
    [DataRow("atmos")]
    [DataRow("stanford")]
    public void ItStaysWhereItIsThroughALongOcclusion(string model)
    {
        // With its valves closed it would slide 0.33 m.
        var driftsM = Enumerable.Range(1, 20).Select(seed => Fly(Hidden(20, $"model = '{model}'"), seed: seed).Last.State.PositionM.Length).ToArray();

        Assert.IsLessThan(0.06, driftsM.Max(), string.Join(' ', driftsM.Select(driftM => $"{driftM:F3}")));
    }

    [TestMethod]
    public void ItBacksAwayFromABodyAndAnEdgeAsItsDoubtGrows()
    {
        var placeM = new Vec3(2.82, 0);
        var flight = Fly("duration_s = 55\nworld = { kind = 'table' }\n" + Vehicle(placeM, placeM, "fault = [{ kind = 'dropout', t_s = 30, duration_s = 100 }]") + Obstacle(new(2.82, 0.48), 0.3));

        Assert.IsFalse(flight.Touched);
        Assert.IsTrue(flight.Last.Telemetry.PositionM is { X: < 2.8f, Y: < -0.02f }, $"{flight.Last.Telemetry.PositionM.X} {flight.Last.Telemetry.PositionM.Y}");
    }

    [TestMethod]
    [DataRow("", 29, Mode.Braking)]
    [DataRow("", 32, Mode.Disarmed)]
    [DataRow("blind_hold_s = 0", 7, Mode.Disarmed)]
    [DataRow("blind_hold_s = 60", 59, Mode.Braking)]
    [DataRow("pose_timeout_s = 3", 2.8, Mode.Flying)]
    [DataRow("pose_timeout_s = 3", 3.3, Mode.Braking)]
    public void TheTableSetsTheTimes(string keys, double hiddenS, Mode mode) => Assert.AreEqual(mode, Fly($"{Hidden(hiddenS)}[failsafe]\n{keys}").Last.Telemetry.Mode);

    [TestMethod]
    [DataRow("orbit", 1, 1, false)]
    [DataRow("orbit", 1, 3, false)]
    [DataRow("orbit", 1, 5, true)]
    [DataRow("orbit", 2, 3, false)]
    [DataRow("table", 2, 3, false)]
    [DataRow("table", 2, 5, true)]
    public void AtALowRateAFewLostPosesAreNoReasonToBrake(string world, double rateHz, int lost, bool brakes)
    {
        var placeM = world == "orbit" ? "[1, 0, 0]" : "[1, 0]";
        var fault = $"kind = 'dropout', t_s = {20 - 0.5 / rateHz}, duration_s = {lost / rateHz}";
        var flight = Fly($"duration_s = 40\nrate_hz = {rateHz}\nworld.kind = '{world}'\n[[vehicle]]\nstart_m = {placeM}\ngoal_m = {placeM}\nfault = [{{ {fault} }}]");

        Assert.IsTrue(flight.Seen.HasFlag(Status.PoseGap));
        Assert.AreEqual(brakes, flight.Modes.Contains(Mode.Braking));
    }

    [TestMethod]
    public void InOrbitItHoldsForLonger()
    {
        var flight = Fly("duration_s = 700\nrate_hz = 1\nworld.kind = 'orbit'\n[[vehicle]]\nstart_m = [60, 0, 0]\ngoal_m = [60, 0, 0]\nfault = [{ kind = 'dropout', t_s = 300, duration_s = 500 }]");

        Assert.IsTrue(flight.Last.Telemetry is { Mode: Mode.Braking, Status: var status } && status.HasFlag(Status.NavigationLost));
        Assert.IsLessThan(3, (flight.Last.State.PositionM - new Vec3(60, 0)).Length);
    }

    [TestMethod]
    [DataRow("pose_timeout_s = 0", "pose_timeout_s")]
    [DataRow("blind_hold_s = -1", "blind_hold_s")]
    [DataRow("blind_hold_s = 1e9", "blind_hold_s")]
    [DataRow("blind_hold = 1", "blind_hold")]
    [DataRow("blind_hold_s = 5\nunlinked_hold_s = 6", "longer than blind_hold_s")]
    public void BadTimesAreRefused(string keys, string words) =>
        Assert.Contains(words, Assert.ThrowsExactly<InputException>(() => ScenarioFile.Parse($"{Hidden(1)}[failsafe]\n{keys}")).Message);

    /// <summary>The flight ends while the vehicle is still hidden.</summary>
    private static string Hidden(double forS, string keys = "") => $"duration_s = {20 + forS}\nworld = {{ kind = 'table', tilt_rad = [3e-4, 0] }}\n"
        + Vehicle(Vec3.Zero, Vec3.Zero, $"{keys}\nfault = [{{ kind = 'dropout', t_s = 20, duration_s = 100 }}]");
}
