using Fsw.Board;
using Fsw.Board.Link;
using Fsw.Board.Valves;
using Fsw.Core;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Tests.FlightCode.Boards;

[TestClass]
public sealed class ControlLoopTests : IDisposable
{
    private readonly BoardRig _rig = new();

    [TestMethod]
    public void CoarseLateSleepsCostNoCycleAndNoPulse()
    {
        var random = new Random(1);
        _rig.Flying().Host.LateUs = () => random.Next(40_000);
        var (first, startUs) = (_rig.Last.Cycle, _rig.Host.NowUs);
        _rig.Coils.Take();

        var pulses = _rig.RunCycles(90).Coils.Take();

        Assert.AreEqual(9e6, _rig.Host.NowUs - startUs, 60_000);
        Assert.AreEqual((0, 0), (_rig.Last.Overruns, _rig.Chip.Pwm.EarlyWrites));
        var askedUs = _rig.Reports.Where(report => report.Held && report.Cycle >= first && report != _rig.Last).Sum(report => report.Telemetry.ValveOnTimeUs.Sum());
        Assert.IsGreaterThan(1_000_000, askedUs);
        Assert.AreEqual(askedUs, pulses.Sum(pulse => pulse.WidthUs), askedUs * 0.03);
    }

    [TestMethod]
    public void PeriodsLostToAStallAreCountedAndNotMadeUp()
    {
        var cycle = _rig.Claimed().RunCycles(5).Last.Cycle;

        _rig.Host.NowUs += 350_000;
        _rig.Run(1);

        Assert.AreEqual((2, cycle + 11), (_rig.Last.Overruns, _rig.Last.Cycle));
    }

    [TestMethod]
    public void ALongCycleIsReportedUntilTheNextClaim()
    {
        _rig.Ready().Pins.CallUs = 130_000;

        _rig.Send(_rig.Uplink.JetCheck(_rig.NowUs, _rig.Last.BootId)).RunCycles(2);
        Assert.AreEqual((130_000, 1), (_rig.Last.LongestCycleUs, _rig.Last.Overruns));

        (_rig.Pins.CallUs, _rig.Leasing) = (0, false);
        _rig.Send(_rig.Uplink.Disarm(_rig.NowUs)).RunCycles(1).Send(_rig.Lease(leaving: true)).RunCycles(1).Claimed().RunCycles(2);
        Assert.AreEqual((0, 0), (_rig.Last.LongestCycleUs, _rig.Last.Overruns));
    }

    [TestMethod]
    public void TheLongestCycleAndTheOverrunsCountFromArming()
    {
        _rig.Ready().Pins.CallUs = 130_000;
        _rig.Send(_rig.Uplink.JetCheck(_rig.NowUs, _rig.Last.BootId)).RunCycles(2).Pins.CallUs = 0;
        Assert.AreEqual(130_000, _rig.Send(_rig.Uplink.Disarm(_rig.NowUs)).RunCycles(15).Last.LongestCycleUs);

        _rig.Send(_rig.Uplink.Arm(_rig.NowUs, _rig.Last.BootId)).RunCycles(5);

        Assert.AreEqual((Mode.Flying, 0, 0), (_rig.Mode, _rig.Last.LongestCycleUs, _rig.Last.Overruns));
    }

    [TestMethod]
    [DataRow(28)]
    [DataRow(236)]
    public void AnAbortBehindAnyBurstIsObeyedInTheNextCycle(int frameBytes)
    {
        _rig.Flying();
        for (var i = 0; i < 1000; i++)
            _rig.Send(_rig.Uplink.LawFrame(_rig.NowUs, new int[frameBytes / 4 - 4]));

        _rig.Send(_rig.Uplink.Abort(_rig.NowUs)).RunCycles(1);

        Assert.AreEqual((Mode.Aborted, false), (_rig.Mode, _rig.Last.EnableLine));
    }

    [TestMethod]
    public void AnAbortBehindTheFramesOfAnUploadIsObeyedInTheNextCycle()
    {
        _rig.Flying().Send(_rig.Uplink.Configure(BoardRig.Plan.Configuration)).Send(_rig.Uplink.Configure(BoardRig.Plan.Configuration));

        _rig.Send(_rig.Uplink.Abort(_rig.NowUs)).RunCycles(1);

        Assert.AreEqual((Mode.Aborted, false), (_rig.Mode, _rig.Last.EnableLine));
    }

    [TestMethod]
    public void AHangLeavesThePinsFiringAndTheCutOffEndsIt()
    {
        _rig.Flying().Coils.Take();
        var hungUs = _rig.Host.NowUs;

        _rig.Host.NowUs += 5_000_000;

        Assert.IsInRange(150_000, ValveDriver.CutOffUs, _rig.Coils.Take().Max(pulse => pulse.EndUs) - hungUs);
        Assert.IsTrue(_rig.Last.EnableLine);
    }

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void NothingFiresWhenALongHangEnds(bool pwm)
    {
        using var rig = new BoardRig(pwm ? ValveDrive.Pwm : ValveDrive.OnOff);
        var hungUs = rig.Flying().Host.NowUs;
        rig.Leasing = false;

        rig.Host.NowUs += ControlLoop.MaxStallUs + 1;

        Assert.IsLessThanOrEqualTo(ValveDriver.CutOffUs, rig.Run(3).Coils.Take().Max(pulse => pulse.EndUs) - hungUs);
        Assert.AreEqual((Mode.Unconfigured, false), (rig.Mode, rig.Last.Held));
    }

    [TestMethod]
    public void TheHeartbeatOutrunsTheCutOffAtOneHertz()
    {
        using var rig = new BoardRig(ValveDrive.OnOff);
        rig.Send(rig.Lease(periodUs: 1_000_000)).RunCycles(1).Leasing = true;
        var (sleeps, lastUs) = (new List<long>(), rig.Host.NowUs);

        rig.RunUntil(() =>
        {
            sleeps.Add(rig.Host.NowUs - lastUs);
            lastUs = rig.Host.NowUs;
            return rig.Last.Cycle == 3;
        }, 4);

        Assert.IsInRange(1, ControlLoop.BeatMs * 1000 + FakeHost.TickUs, sleeps.Max());
    }

    [TestMethod]
    public void AFaultClosesTheValvesAtOnceAndTheBoardComesBackFree()
    {
        var bootId = _rig.Flying().Last.BootId;
        (_rig.Pins.FailNextDuty, _rig.Leasing) = (true, false);
        _rig.RunUntil(() => !_rig.Pins.FailNextDuty, 5);
        var faultUs = _rig.Host.NowUs - ControlLoop.BeatMs * 1000;

        Assert.IsLessThan(faultUs, _rig.Run(2).Coils.Take().Max(pulse => pulse.EndUs));
        Assert.AreEqual((Mode.Unconfigured, false, false), (_rig.Mode, _rig.Last.Held, _rig.Last.BootId == bootId));
        Assert.Contains(line => line.EndsWith("The pin failed.", StringComparison.Ordinal), _rig.Host.Lines);
        _rig.Claimed();
    }

    [TestMethod]
    public void ARestartInFlightEndsThePulsesAndComesUpDisarmed()
    {
        Assert.IsNotEmpty(_rig.Flying().Coils.Take());

        _rig.Restart();

        Assert.IsEmpty(_rig.Run(3).Coils.Take());
        Assert.AreEqual(Mode.Unconfigured, _rig.Mode);
    }

    [TestMethod]
    public void TheHeapIsMeasuredOnlyWhileTheValvesCannotOpen()
    {
        var measurements = _rig.Flying().Host.HeapMeasurements;

        Assert.AreEqual(measurements, _rig.Run(11).Host.HeapMeasurements);
        Assert.AreEqual(measurements + 1, _rig.Send(_rig.Uplink.Disarm(_rig.NowUs)).Run(1).Host.HeapMeasurements);
        Assert.AreEqual(_rig.Host.FreeHeapBytes, _rig.Last.FreeHeapBytes);
    }

    [TestMethod]
    public void AReportStartsAsDocumented()
    {
        // ((115 × 31 + 97) × 31 + 116) × 31 + 49 = 3522827
        CollectionAssert.AreEqual(new byte[] { 0xF5, 1, 65, 3_522_827 % 256 }, _rig.Last.Bytes[..4]);
        CollectionAssert.AreEqual(new byte[] { 16, 8 }, _rig.Last.Bytes[14..16]);
        Assert.AreEqual(_rig.NowUs, _rig.Last.ClockUs);
    }

    [TestMethod]
    public void EverySixteenthReportIsEnoughToReplayAFlightBitForBit()
    {
        Heard[] reports = [.. _rig.Flying().RunCycles(100).Reports.Where(report => report.Held)];
        var frames = _rig.Sent.ToDictionary(frame => BitConverter.ToInt32(frame, frame.Length - 4));
        var computer = new FlightComputer(BoardRig.Address, _rig.Last.BootId);

        foreach (var report in reports.Where(report => report.Cycle % 16 == 15))
        {
            foreach (var (timeUs, checksums) in report.Inputs)
                computer.Step(timeUs, [.. checksums.Select(checksum => frames[checksum])], checksums.Length);
            CollectionAssert.AreEqual(report.Frame, computer.Telemetry);
        }

        Assert.AreEqual(Mode.Flying, computer.Mode);
    }

    [TestMethod]
    public void AFloodIsBoundedCountedAndTakenInOrder()
    {
        _rig.Flying().Leasing = _rig.Posing = false;
        _rig.RunCycles(16);
        byte[][] flood = [.. Enumerable.Range(0, 1000).Select(_ => _rig.Uplink.Hold(_rig.NowUs))];

        _rig.Send(flood).RunCycles(4);

        Assert.AreEqual(flood.Length - FrameQueue.Capacity, _rig.Last.Dropped);
        CollectionAssert.AreEqual(flood[..FrameQueue.Capacity].Select(frame => BitConverter.ToInt32(frame, frame.Length - 4)).ToArray(), _rig.Last.Inputs.SelectMany(input => input.Checksums).ToArray());

        for (var cycle = 0; cycle < 8; cycle++)
            _rig.Send(flood[..Limits.FramesPerCycle]).RunCycles(1);
        Assert.HasCount(400 / (5 + 4 * Limits.FramesPerCycle), _rig.Last.Inputs);
    }

    public void Dispose() => _rig.Dispose();
}
