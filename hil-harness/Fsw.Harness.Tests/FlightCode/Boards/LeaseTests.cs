using Fsw.Core;
using Fsw.Core.Link;

namespace Fsw.Harness.Tests.FlightCode.Boards;

[TestClass]
public sealed class LeaseTests : IDisposable
{
    private readonly BoardRig _rig = new();
    private readonly Uplink _other = new(BoardRig.Address, 7);

    [TestMethod]
    public void AClaimStartsANewFlightComputerAtTheLeasesPeriod()
    {
        var free = _rig.RunCycles(3).Last;
        var lease = _rig.Lease(periodUs: 50_000);
        var sentUs = _rig.NowUs;

        var held = _rig.Send(lease).RunCycles(1).Last;

        Assert.AreEqual((false, 3), (free.Held, free.Cycle));
        Assert.AreEqual((true, 0, BoardRig.Session, (sentUs, sentUs)), (held.Held, held.Cycle, held.Session, held.Lease));
        Assert.AreNotEqual(free.BootId, held.BootId);
        Assert.AreEqual(held.BootId, held.Telemetry.BootId);
        Assert.AreEqual(40, _rig.Run(2.02).Last.Cycle);
    }

    [TestMethod]
    public void AFreeBoardPassesNothingOn()
    {
        var frames = _rig.Uplink.Configure(BoardRig.Plan.Configuration);

        _rig.Send(frames).RunCycles(2);

        Assert.AreEqual((Mode.Unconfigured, frames.Length), (_rig.Mode, _rig.Last.Refused));
    }

    [TestMethod]
    public void RetainedDamagedForeignAndImpossibleLeasesDoNotClaim()
    {
        var damaged = _rig.Lease();
        damaged[20] ^= 1;
        _rig.Mqtt.Deliver(_rig.Lease(), retained: true);

        _rig.Send(damaged, _rig.Lease(new(1, 1)), _rig.Lease(periodUs: 60_000), _rig.Lease(periodUs: 0), _rig.Lease(leaving: true),
            _rig.Uplink.Lease(_rig.NowUs, _rig.Last.BootId + 1, BoardRig.PeriodUs, true, false), [], new byte[5], new byte[5000], new byte[100_000]).RunCycles(1);

        Assert.AreEqual((false, 11), (_rig.Last.Held, _rig.Last.Refused));
        _rig.Claimed();
    }

    [TestMethod]
    public void ARetainedArmDoesNotArm()
    {
        _rig.Ready().Mqtt.Deliver(_rig.Uplink.Arm(_rig.NowUs, _rig.Last.BootId), retained: true);

        Assert.AreEqual(Mode.Disarmed, _rig.RunCycles(2).Mode);
    }

    [TestMethod]
    [DataRow("left")]
    [DataRow("left long ago")]
    [DataRow("restarted")]
    public void AWholeFlightReplayedNeitherClaimsNorArms(string since)
    {
        _rig.Flying().Run(1).Send(_rig.Uplink.Disarm(_rig.NowUs)).RunCycles(1);
        _rig.Leasing = _rig.Posing = false;
        _rig.Send(_rig.Lease(leaving: true)).RunCycles(1);
        if (since == "restarted")
            _rig.Restart();

        // Long enough for the flight's leases to seem new again, on a clock that wraps.
        if (since == "left long ago")
            _rig.Host.NowUs += 40 * 60_000_000L;
        var first = _rig.RunCycles(1).Reports.Count;
        _rig.Coils.Take();

        foreach (var frame in _rig.Sent.ToArray())
            _rig.Send(frame).RunCycles(1);

        Assert.DoesNotContain(report => report.Held || report.Enabled, _rig.Reports.Skip(first));
        Assert.IsEmpty(_rig.Coils.Take());
        _rig.Claimed();
    }

    [TestMethod]
    public void AReplayedLeaseDoesNotRenewTheHold()
    {
        var lease = _rig.Claimed().Lease();
        _rig.Leasing = false;

        for (var cycle = 0; cycle < 29; cycle++)
            Assert.IsTrue(_rig.Send(lease).RunCycles(1).Last.Held);

        Assert.IsFalse(_rig.Send(lease).RunCycles(2).Last.Held);
    }

    [TestMethod]
    public void ASecondStationCannotTouchAFlightButMayFollowIt()
    {
        var bootId = _rig.Flying().Last.BootId;

        _rig.Send([_rig.Lease(_other), _rig.Lease(_other, leaving: true), _other.Abort(_rig.NowUs), .. _other.Configure(BoardRig.Plan.Configuration)]).RunCycles(2);
        Assert.AreEqual((Mode.Flying, BoardRig.Session, bootId), (_rig.Mode, _rig.Last.Session, _rig.Last.BootId));

        _rig.Leasing = _rig.Posing = false;
        _rig.Send(_rig.Lease(leaving: true)).RunCycles(2).Send(_rig.Lease(_other)).RunCycles(2);
        Assert.AreEqual((true, true, bootId), (_rig.Last.Enabled, _rig.Last.Held, _rig.Last.BootId), "The valves may still open.");

        _rig.Send(_rig.Uplink.Disarm(_rig.NowUs)).RunCycles(2).Send(_rig.Lease(_other)).RunCycles(1);
        Assert.AreEqual((Mode.Unconfigured, 7), (_rig.Mode, _rig.Last.Session));
    }

    [TestMethod]
    public void AnArmThatComesWithTheLeavingLeaseDoesNotArmAFreeBoard()
    {
        _rig.Ready().Leasing = false;

        _rig.Send(_rig.Uplink.Arm(_rig.NowUs, _rig.Last.BootId), _rig.Lease(leaving: true)).RunCycles(2);

        Assert.AreEqual((false, Mode.Disarmed), (_rig.Last.Held, _rig.Mode));
    }

    [TestMethod]
    public void WithoutLeaveFromTheFirstLeaseTheEnableLineStaysLow()
    {
        _rig.MayEnable = false;
        _rig.Flying().MayEnable = true;

        _rig.Run(2);

        Assert.Contains(report => report.Telemetry.ValveOnTimeUs.Any(us => us > 0), _rig.Reports);
        Assert.DoesNotContain(report => report.EnableLine, _rig.Reports);
        Assert.IsEmpty(_rig.Coils.Take());
    }

    [TestMethod]
    public void WithoutLeasesPosesAreTurnedAwayUntilTheVehicleHasBrakedAndDisarmed()
    {
        _rig.Flying().Leasing = false;
        Assert.IsFalse(_rig.Send(_rig.Lease()).Run(1.9).Last.Lost);
        Assert.IsTrue(_rig.Run(0.25).Last.Lost);

        _rig.Leasing = true;
        Assert.AreEqual(Mode.Braking, _rig.Run(1).Mode);
        _rig.RunUntil(() => !_rig.Last.Lost, 12).Coils.Take();

        Assert.AreEqual((Mode.Disarmed, true), (_rig.Run(5).Mode, _rig.Last.Held));
        Assert.IsEmpty(_rig.Coils.Take());
    }

    [TestMethod]
    public void ADropThatIsMendedAtOnceStillLosesTheLinkAndAnAbortStillGetsThrough()
    {
        _rig.Flying().Mqtt.IsConnected = false;

        Assert.IsTrue(_rig.RunCycles(2).Last.Lost);
        Assert.AreEqual(Mode.Aborted, _rig.Send(_rig.Uplink.Abort(_rig.NowUs)).RunCycles(1).Mode);
        Assert.IsFalse(_rig.RunCycles(1).Last.Lost);
    }

    [TestMethod]
    public void AfterTheBrokerDiesInFlightTheBoardComesBackFreeAndDisarmed()
    {
        _rig.Flying().Leasing = _rig.Mqtt.BrokerIsUp = _rig.Mqtt.IsConnected = false;
        Assert.IsNotEmpty(_rig.Run(8).Coils.Take());
        Assert.IsEmpty(_rig.Run(8).Coils.Take());

        _rig.Mqtt.BrokerIsUp = true;

        Assert.AreEqual((Mode.Disarmed, false), (_rig.RunCycles(1).Mode, _rig.Last.Held));
        Assert.AreEqual(Mode.Unconfigured, _rig.Claimed().Mode);
    }

    [TestMethod]
    public void ALostLinkEndsAJetChecksPulses()
    {
        _rig.Ready().Send(_rig.Uplink.JetCheck(_rig.NowUs, _rig.Last.BootId)).Run(1).Leasing = false;
        Assert.IsNotEmpty(_rig.Run(2.1).Coils.Take());

        Assert.IsEmpty(_rig.Run(9).Coils.Take());
    }

    public void Dispose() => _rig.Dispose();
}
