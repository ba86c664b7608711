using System.Globalization;
using Fsw.Board.Link;
using Fsw.Core;
using Fsw.Core.Link;
using Fsw.Harness.Commands;
using Fsw.Harness.Ground;
using Fsw.Harness.Live.Link;
using Fsw.Harness.Live.Poses;

namespace Fsw.Harness.Tests.Releases;

/// <summary>Programs written against release 1.0 must keep working. The frames were made from the docs' tables, and not by this code.</summary>
[TestClass]
public sealed class InterfaceTests
{
    [TestMethod]
    [DataRow("table.frames")]
    [DataRow("orbit.frames")]
    public void TheFlightComputerTakesEveryKindOfFrame(string file)
    {
        var (computer, heard) = (new FlightComputer(7, 5), new Telemetry());
        foreach (var cycle in Sample.Words(file))
        {
            computer.Step(uint.Parse(cycle[0], CultureInfo.InvariantCulture), [Convert.FromHexString(cycle[3])], 1);
            Assert.IsTrue(heard.Read(computer.Telemetry));
            Assert.AreEqual((cycle[1], 0), ($"{heard.Mode}", heard.Counters.Corrupt + heard.Counters.Foreign + heard.Counters.Stale + heard.Counters.Refused), cycle[2]);
        }

        Assert.IsLessThan(0.01, (heard.PositionM.ToVec3() - new Vec3(1, 0.5)).Length);
    }

    [TestMethod]
    public void AnExportedConfigurationIsAccepted()
    {
        var (computer, frames) = (new FlightComputer(7, 5), new Uplink(7, 9).Configure(File.ReadAllBytes(Sample.PathOf("sat1.config"))));
        computer.Step(0, frames, frames.Length);

        Assert.AreEqual(Mode.Disarmed, computer.Mode);
    }

    [TestMethod]
    public void AConfigurationCanBeCutToTheLengthThatAnOldBoardTakes()
    {
        var plan = FlightPlan.For(Harness.Laws.ScenarioFile.Load(Sample.PathOf("table.toml")))[0];
        var old = Core.Setup.ConfigurationFile.Read(File.ReadAllBytes(Sample.PathOf("sat1.config")));
        Assert.IsTrue(plan.EndsWithoutAdditionsAt(old.Length) && !plan.NeedsAdditions);

        plan.DropAdditions();

        Assert.HasCount(old.Length, Core.Setup.ConfigurationFile.WordsOf(plan.Configuration));
    }

    [TestMethod]
    public void TheLeaseIsTheSame() => CollectionAssert.AreEqual(Sample.Hex("lease.hex"), new Uplink(7, 9).Lease(111, 5, 100_000, mayEnable: true, leaving: false));

    [TestMethod]
    public void AReportAndItsTelemetryRead()
    {
        var (report, heard) = (BoardReport.Parse(Sample.Hex("report.hex"), address: 7), new Telemetry());
        Assert.AreEqual((5, 9, 2, 30_000u, 1u, 40_000u), (report.BootId, (int)report.Session, report.ValvePins, report.WorstCycleUs, report.Overruns, report.FreeHeapBytes));
        Assert.AreEqual(BoardFlags.Held | BoardFlags.ValvesEnabled | BoardFlags.EnableLineHigh | BoardFlags.Pwm, report.Flags);
        Assert.AreEqual(0xABCDu, report.Inputs.Single().Checksums.Single());

        Assert.IsTrue(heard.Read(report.Telemetry));
        Assert.AreEqual((Mode.Flying, Status.Fix, 1, 4), (heard.Mode, heard.Status, heard.Counters.Corrupt, heard.Counters.Refused));
        Assert.AreEqual((1.5f, -0.5f, 0.25f, 0.125f, 0.5f), (heard.PositionM.X, heard.PositionM.Y, heard.HeadingRad, heard.VelocityMPerS.X, heard.CommandMPerS2.X));
        Assert.AreEqual((1, 2, 0.9f, 10_000, 20_000, 42), (heard.DeadJets, heard.StuckJets, heard.ThrustFactor, heard.ValveOnTimeUs[0], heard.ValveOnTimeUs[1], heard.LawWords[0]));
    }

    [TestMethod]
    public void APoseReads()
    {
        var pose = new PoseFormat(0.001, YUp: true).Read(File.ReadAllBytes(Sample.PathOf("pose.json"))).Value;

        Assert.AreEqual((new Vec3(1, 0.5), 12.5), (pose.PositionM, pose.TimeS.Value));
        Assert.AreEqual(Math.PI / 2, pose.HeadingRad, 1e-6);
    }

    [TestMethod]
    public void TheTopicsAndAddressesAreTheSame() => Assert.AreEqual(
        ("fsw/ab/up", "fsw/ab/down", "fsw/ab/status", "fsw/ab/pose", (31 * 'a' + 'b') % 256),
        (Topics.Up("ab"), Topics.Down("ab"), Topics.Status("ab"), Topics.Pose("ab"), (int)Topics.Address("ab")));

    [TestMethod]
    public void EveryCommandKeepsItsOptions()
    {
        foreach (var words in Sample.Words("commands.txt"))
        {
            var options = CommandLine.Commands().Single(command => command.Name == words[0]).Options.SelectMany(option => option.Aliases.Append(option.Name));
            Assert.AreEqual("", string.Join(' ', words[1..].Except(options)), words[0]);
        }
    }

    [TestMethod]
    public void EveryBuiltInAndLawKeepsItsName()
    {
        var listed = Tool.Call("list", "--json").Output;

        Assert.AreEqual("", string.Join(' ', Sample.Words("names.txt").Select(words => words[0]).Where(name => !listed.Contains($"\"{name}\""))));
    }
}
