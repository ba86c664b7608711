using Fsw.Core;
using Fsw.Core.Link;
using Fsw.Harness.Ground;
using Fsw.Harness.Laws;
using Fsw.Harness.Tests.Laws;

namespace Fsw.Harness.Tests.FlightCode.Stages;

[TestClass]
internal sealed class HeapTests
{
    [TestMethod]
    [DataRow("table", Law.TerminalSmc)]
    [DataRow("table", Law.FirstOrderSmc)]
    [DataRow("orbit", Law.TerminalSmc)]
    [DataRow("orbit", Law.FirstOrderSmc)]
    [DataRow("halo-resize", Law.RecedingHorizon)]
    [DataRow("pursuit-table", Law.PursuitLinear)]
    [DataRow("pursuit-table", Law.PursuitNonlinear)]
    [DataRow("pursuit-nonlinear", Law.PursuitNonlinear)]
    [DataRow("tracking-cooperative", Law.Tracking)]
    [DataRow("tracking-table", Law.Tracking)]
    [DataRow("consensus", Law.Consensus)]
    [DataRow("table", Law.TerminalSmc, true)]
    [DataRow("orbit", Law.TerminalSmc, true)]
    [DataRow("tracking-table", Law.Tracking, true)]
    public void ACycleAllocatesNothing(string name, Law law, bool hasController = false)
    {
        const int Cycles = 600, BootId = 5;
        var lawFrames = new LawFrames(ScenarioFile.Load(name) with { Law = law, HasController = hasController });
        var plan = lawFrames.Plan;
        var (computer, uplink) = (new FlightComputer(1, BootId), new Uplink(1, 1));
        foreach (var frame in uplink.Configure(plan.Configuration))
            computer.Step(0, [frame], 1);

        // The poses run from the start to the first obstacle or else neighbour, among frames of every other kind. The law's own stop for a while.
        var inOrbit = plan.Configuration.Orbit is not null;
        var pathM = plan.Configuration.Bodies.MinBy(body => body.IsVehicle).PositionM.ToVec3() - plan.Vehicle.StartM;
        var modes = new HashSet<Mode>();
        long bytes = 0;
        for (var cycle = 0; cycle < Cycles; cycle++)
        {
            var nowUs = (uint)((cycle + 1) * plan.Configuration.PeriodUs);
            var at = plan.Vehicle.StartM + pathM * ((double)cycle / Cycles);
            var velocity = pathM / (Cycles * plan.Configuration.PeriodUs / 1e6);
            var pose = inOrbit ? uplink.OrbitState(nowUs, at.X, at.Y, at.Z, velocity.X, velocity.Y, velocity.Z) : uplink.TablePose(nowUs, at.X, at.Y, Math.IEEERemainder(0.02 * cycle, Math.Tau));
            var command = (cycle % 200) switch
            {
                180 => uplink.Disarm(nowUs),
                181 => uplink.Abort(nowUs),
                182 => uplink.ClearAbort(nowUs),
                _ => uplink.Arm(nowUs, BootId),
            };
            byte[][] frames =
            [
                pose, pose, uplink.Bodies(nowUs, inOrbit, [new BodyReport()]), command, new byte[28], new Uplink(2, 1).Disarm(nowUs),
                .. cycle is < 250 or > 350 ? lawFrames.Next(uplink, nowUs, at, velocity) : [],
            ];

            var before = GC.GetAllocatedBytesForCurrentThread();
            computer.Step(nowUs, frames, frames.Length);
            bytes += GC.GetAllocatedBytesForCurrentThread() - before;
            modes.Add(computer.Mode);
        }

        Assert.AreEqual(0, bytes);
        Assert.IsTrue(modes.IsSupersetOf([Mode.Disarmed, Mode.Flying, Mode.Aborted]));
    }
}
