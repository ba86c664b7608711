using Fsw.Core;
using Fsw.Core.Link;
using Fsw.Harness.Flights.Logs;

namespace Fsw.Harness.Tests.Analysis.Identification;

[TestClass]
public sealed class LoggedFlightTests
{
    [TestMethod]
    [DataRow("reference")]
    [DataRow("kentucky")]
    public void ABoardsLogWithLostReportsAGapARebootAndNoEndStillFits(string model)
    {
        using var trial = new Trial(model);
        var (path, random) = (trial.Folder.PathOf("board.log"), new Random(3));
        using (var flown = FlightLogReader.Open(Path.Combine(trial.Results, "flight.log")))
        using (var log = new FlightLogWriter(File.Create(path), flown.Header))
        {
            foreach (var cycle in flown.Cycles())
            {
                if (cycle.Number is 0 or 1200)
                    log.Boot(cycle.Vehicle with { BootId = (int)cycle.Number });
                if (cycle.Number is >= 600 and < 640)
                    log.Gap(cycle.Vehicle.Id, 1);
                else
                    log.Cycle(cycle.Vehicle.Id, cycle.NowUs, cycle.Frames, random.Next(200) == 0 ? CycleOutputs.Lost : CycleOutputs.Reported(cycle.Outputs.Enabled, cycle.Outputs.Telemetry));
            }
        }

        var fit = trial.IdentifyFile(path, "--vehicle", model);

        trial.AssertThrusts(fit);
        foreach (var warning in new[] { "were lost", "2 boots", "cut short" })
            Assert.Contains(warning, fit.Error);
        trial.IdentifyFile(path).AssertRefused("--vehicle");
    }

    [TestMethod]
    public void AJetCheckIsNeitherFittedNorTimeZero()
    {
        using var trial = new Trial();
        var (path, ground) = (trial.Folder.PathOf("checked.log"), new Uplink(0, 1));
        Tool FitWithChecks(Func<double?, bool> isCheck, params string[] options)
        {
            using (var flown = FlightLogReader.Open(Path.Combine(trial.Results, "flight.log")))
            using (var log = new FlightLogWriter(File.Create(path), flown.Header))
            {
                foreach (var cycle in flown.Cycles())
                {
                    if (cycle.Number == 0)
                        log.Boot(cycle.Vehicle);

                    // The valves fire, and the vehicle is held still.
                    if (isCheck(cycle.FlightTimeS))
                        log.Cycle(cycle.Vehicle.Id, cycle.NowUs, [ground.TablePose(cycle.NowUs, 0, 0, 0)], cycle.Outputs with { Telemetry = InMode(cycle.Outputs.Telemetry, Mode.JetCheck) });
                    else
                        log.Cycle(cycle.Vehicle.Id, cycle.NowUs, cycle.Frames, cycle.Outputs);
                }

                log.Finish();
            }

            return trial.IdentifyFile(path, ["--model", "reference", .. options]);
        }

        var fit = FitWithChecks(timeS => timeS is < 12 or (>= 60 and < 72), "--to", "148");

        trial.AssertThrusts(fit);
        Assert.AreEqual(148 - 12, (double)fit.Json["used_s"], 1);
        FitWithChecks(timeS => timeS is not null).AssertRefused("no vehicle was armed");
    }

    [TestMethod]
    public void AVehiclesCsvFileIsARecordingWithOnTimes()
    {
        using var trial = new Trial();

        trial.AssertThrusts(trial.IdentifyFile(Path.Combine(trial.Results, "sat1.csv"), "--vehicle", "reference"), within: 0.01);
    }

    [TestMethod]
    public void OneOfSeveralVehiclesIsChosenAndItsControlRateIsFound()
    {
        using var folder = new ScratchFolder();
        var (flown, fit) = (folder.PathOf("flown"), folder.PathOf("fit"));
        Tool.Call("run", folder.Write("two.toml", Tool.Hop.Replace("duration_s = 3", "duration_s = 40\nrate_hz = 5").Replace("\"b\",", "\"b\", thrust_error = -0.2,")), "--out", flown);

        Tool.Call("identify", flown, "--out", fit).AssertRefused("--body: a, b");
        Tool.Call("identify", flown, "--out", fit, "--body", "c").AssertRefused("no vehicle 'c'");
        Tool.Call("identify", flown, "--out", fit, "--body", "b", "--units", "mm").AssertRefused("only --body");
        Tool.Call("identify", flown, "--out", fit, "--from", "9", "--to", "2").AssertRefused("before --to");
        Assert.AreEqual(1, Tool.Call(new CancellationToken(canceled: true), "identify", flown, "--out", fit, "--body", "b").Status);
        Assert.IsFalse(Directory.Exists(fit));

        var result = Tool.Call("identify", flown, "--out", fit, "--body", "b", "--json").Json;
        Assert.AreEqual(0.4, (double)result["mean_thrust_n"], 0.03);
        Assert.AreEqual(0.007, (double)result["delay_s"], 3 * (double)result["delay_sd_s"]);
        Assert.IsLessThan(0.03, (double)result["delay_sd_s"]);
    }

    [TestMethod]
    public void AnOrbitHasNoJetsToFit()
    {
        using var folder = new ScratchFolder();
        Tool.Call("run", folder.Write("orbit.toml", "duration_s = 5\nworld = { kind = 'orbit' }\nvehicle = [{ start_m = [9, 0, 0], goal_m = [0, 0, 0] }]"), "--out", folder.PathOf("flown"));

        Tool.Call("identify", folder.PathOf("flown"), "--vehicle", "reference", "--out", folder.PathOf("fit")).AssertRefused("in orbit");
    }

    private static byte[] InMode(byte[] telemetry, Mode mode)
    {
        int[] words = [.. telemetry.Chunk(sizeof(int)).Select(bytes => BitConverter.ToInt32(bytes))];
        words[TelemetryLayout.Status] = words[TelemetryLayout.Status] & ~0xF | (int)mode;
        var sealedAnew = new byte[telemetry.Length];
        Frame.Seal(words, sealedAnew);
        return sealedAnew;
    }
}
