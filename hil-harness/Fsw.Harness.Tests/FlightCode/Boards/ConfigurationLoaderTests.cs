using Fsw.Core;
using Fsw.Core.Setup;
using Fsw.Harness.Ground;
using Fsw.Harness.Laws;

namespace Fsw.Harness.Tests.FlightCode.Boards;

[TestClass]
public sealed class ConfigurationLoaderTests : IDisposable
{
    private readonly BoardRig _rig = new();

    [TestMethod]
    public void CyclesGoOnWhileTheLastPartIsWorkedOn()
    {
        _rig.Claimed().LoaderIsSlow = true;
        var cycle = _rig.Last.Cycle;

        Assert.AreEqual(Mode.Unconfigured, _rig.Send(_rig.Uplink.Configure(BoardRig.Plan.Configuration)).RunCycles(50).Mode);

        _rig.LoaderIsSlow = false;
        Assert.AreEqual((Mode.Disarmed, cycle + 52, 0), (_rig.RunCycles(2).Mode, _rig.Last.Cycle, _rig.Last.Overruns));
        AssertReplays();
    }

    [TestMethod]
    public void TheLongestConfigurationSentAllAtOnceLosesNoPart()
    {
        var frames = _rig.Uplink.Configure(Longest());

        _rig.Claimed().Send(frames).RunCycles(12);

        Assert.IsGreaterThan(25, frames.Length);
        Assert.AreEqual((Mode.Disarmed, 0, 0), (_rig.Mode, _rig.Last.Dropped, _rig.Last.Refused));
        Assert.IsLessThanOrEqualTo(4, _rig.Reports.Max(report => report.Inputs[^1].Checksums.Length));
        AssertReplays();
    }

    [TestMethod]
    public void OneThatTheHeapCannotHoldIsNeverBegunAndASmallerOneStillIs()
    {
        _rig.Host.FreeHeapBytes = 37_000;

        _rig.Claimed().RunCycles(1).Send(_rig.Uplink.Configure(Longest())).RunCycles(12);

        Assert.IsEmpty(_rig.Reports.SelectMany(report => report.Inputs[^1].Checksums));
        Assert.IsTrue(_rig.Firmware.Mailbox.HeapTooSmall);
        Assert.AreEqual((Mode.Disarmed, false), (_rig.Send(_rig.Uplink.Configure(BoardRig.Plan.Configuration)).RunCycles(2).Mode, _rig.Firmware.Mailbox.HeapTooSmall));
    }

    [TestMethod]
    public void TheNextClaimIsNotToldThatTheLastOnesConfigurationWasTooLong()
    {
        _rig.Host.FreeHeapBytes = 37_000;
        _rig.Claimed().RunCycles(1).Send(_rig.Uplink.Configure(Longest())).RunCycles(12).Leasing = false;
        Assert.IsTrue(_rig.Firmware.Mailbox.HeapTooSmall);

        _rig.RunUntil(() => !_rig.Last.Held, 5).Claimed();

        Assert.IsFalse(_rig.Firmware.Mailbox.HeapTooSmall);
    }

    [TestMethod]
    public void ARepeatedUploadIsNotBuiltAgainButOneAfterAFlightIs()
    {
        var refused = _rig.Ready().Last.Refused;
        var frames = _rig.Uplink.Configure(BoardRig.Plan.Configuration);
        Assert.AreEqual(refused + frames.Length, _rig.Send(frames).RunCycles(3).Last.Refused);

        _rig.Send(_rig.Uplink.Arm(_rig.NowUs, _rig.Last.BootId)).Run(3).Send(_rig.Uplink.Disarm(_rig.NowUs)).RunCycles(1);
        _rig.Send(_rig.Uplink.Configure(BoardRig.Plan.Configuration)).RunCycles(3);

        Assert.IsFalse(_rig.Last.Telemetry.Status.HasFlag(Core.Link.Status.Fix));
        AssertReplays();
    }

    [TestMethod]
    public void WhatWasPreparedBesideAMissionStartsFromItsFirstWaypoint()
    {
        var plan = FlightPlan.For(ScenarioFile.Load("table"))[0].Configuration;
        plan.Waypoints = [plan.Waypoints[0], new() { TimeMs = 1000 }];
        _rig.Flying().Run(3).Send(_rig.Uplink.Disarm(_rig.NowUs)).RunCycles(1);

        _rig.Send(_rig.Uplink.Configure(plan)).RunCycles(20).Send(_rig.Uplink.Arm(_rig.NowUs, _rig.Last.BootId)).RunCycles(20);

        Assert.AreEqual(Mode.Flying, _rig.Mode);
        AssertReplays();
    }

    [TestMethod]
    public void ADamagedConfigurationIsStillRefusedByItsWord()
    {
        var words = ConfigurationFile.WordsOf(BoardRig.Plan.Configuration);
        words[1] = 99;

        _rig.Claimed().Send(_rig.Uplink.Upload(words, words.Length)).RunCycles(3);

        Assert.AreEqual((Mode.Unconfigured, 2), (_rig.Mode, _rig.Last.Telemetry.FaultyConfigurationWord));
        AssertReplays();
    }

    public void Dispose() => _rig.Dispose();

    private static Configuration Longest()
    {
        var configuration = FlightPlan.For(ScenarioFile.Load("table"))[0].Configuration;
        configuration.Bodies = [.. Enumerable.Repeat(configuration.Bodies[^1], Limits.Bodies)];
        configuration.Waypoints = [.. Enumerable.Repeat(configuration.Waypoints[0], Limits.Waypoints)];
        return configuration;
    }

    /// <summary>A plain flight computer, which does all its work in the cycle, must give the same telemetry.</summary>
    private void AssertReplays()
    {
        var frames = _rig.Sent.ToLookup(frame => BitConverter.ToInt32(frame, frame.Length - 4));
        var computer = new FlightComputer(BoardRig.Address, _rig.Last.BootId);
        foreach (var report in _rig.Reports.Where(report => report.BootId == _rig.Last.BootId))
        {
            var (timeUs, checksums) = report.Inputs[^1];
            computer.Step(timeUs, [.. checksums.Select(checksum => frames[checksum].First())], checksums.Length);
            CollectionAssert.AreEqual(report.Frame, computer.Telemetry);
        }
    }
}
