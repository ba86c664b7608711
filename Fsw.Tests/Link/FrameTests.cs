namespace Fsw.Tests.Link;

[TestClass]
public class FrameTests
{
    [TestMethod]
    public void APoseIsLittleEndianScaledIntegers()
    {
        byte[] frame = new Uplink(7, 0x1234).TablePose(0x01020304, 1, -0.00002, 0.5);
        byte[] expected = { 0xF5, 1, 2, 7, 0x34, 0x12, 0, 0, 4, 3, 2, 1, 0xA0, 0x86, 1, 0, 0xFE, 0xFF, 0xFF, 0xFF, 0x50, 0xC3, 0, 0 };
        Assert.AreEqual(expected.Length + 4, frame.Length);
        for (int i = 0; i < expected.Length; i++)
            Assert.AreEqual(expected[i], frame[i]);
    }

    [TestMethod]
    public void AStateComesBackInTelemetry()
    {
        Rig rig = new Rig(Build.Orbit()).Configured();
        uint sentUs = rig.NowUs;
        Telemetry telemetry = rig.Step(rig.Uplink.OrbitState(sentUs, 12.5, -300, 0.001, -0.25, 1.5, 1e-4)).Telemetry;
        Check.Near(new[] { 12.5, -300, 0.001 }, telemetry.PositionM, 5e-5, "position");
        Check.Near(new[] { -0.25, 1.5, 1e-4 }, telemetry.VelocityMPerS, 2e-6, "velocity");
        Assert.AreEqual((int)Rig.VehicleId, telemetry.VehicleId);
        Assert.AreEqual((int)Rig.Session, telemetry.Session);
        Assert.AreEqual(1, telemetry.Sequence);
        Assert.AreEqual(sentUs, telemetry.TimeUs);
    }

    [TestMethod]
    public void EverySingleBitOfDamageIsCaught()
    {
        byte[] frame = new Uplink(1, 2).TablePose(3, 0.4, -0.5, 0.6);
        var reader = new FrameReader();
        for (int bit = 0; bit < 8 * frame.Length; bit++)
        {
            frame[bit >> 3] ^= (byte)(1 << (bit & 7));
            Assert.IsFalse(reader.Read(frame));
            frame[bit >> 3] ^= (byte)(1 << (bit & 7));
        }

        Assert.IsTrue(reader.Read(frame));
    }

    [TestMethod]
    public void OneWordOutOfRangeIsFoundAtAnyPlace()
    {
        const int Speed = Frame.MaxSpeedCounts, Position = Frame.MaxPositionCounts;
        int[] values = { 0, -1, 1 << 26, -(1 << 26) - 1, Speed, -Speed, Speed + 1, -Speed - 1, Position, -Position, Position + 1, -Position - 1, int.MaxValue, int.MinValue };
        var uplink = new Uplink(1, 2);
        var reader = new FrameReader();
        for (int length = 1; length <= 4; length++)
        {
            for (int place = 0; place < length; place++)
            {
                foreach (int value in values)
                {
                    int[] payload = new int[length];
                    for (int i = 0; i < length; i++)
                        payload[i] = i == place ? value : -(i + length & 1);
                    int end = Frame.HeaderWords + length;
                    Assert.IsTrue(reader.Read(uplink.LawFrame(uint.MaxValue, payload)));
                    Assert.AreEqual(value, reader.Words[Frame.HeaderWords + place]);
                    Assert.AreEqual(value >= -Position && value <= Position, reader.HoldsState(Frame.HeaderWords, end, end));
                    Assert.AreEqual(value >= -Speed && value <= Speed, reader.HoldsState(Frame.HeaderWords, Frame.HeaderWords, end));
                }
            }
        }
    }

    [TestMethod]
    public void ACycleOverwritesAllOfTheLastTelemetry()
    {
        Rig kept = new Rig(Build.Table()).Armed(), spoiled = new Rig(Build.Table()).Armed();
        byte[] bytes = spoiled.Computer.Telemetry;
        for (int i = 0; i < bytes.Length; i++)
            bytes[i] = 0xA5;
        kept.Step(kept.Pose());
        spoiled.Step(spoiled.Pose());
        for (int i = 0; i < bytes.Length; i++)
            Assert.AreEqual(kept.Computer.Telemetry[i], bytes[i]);
    }

    [TestMethod]
    public void OtherVersionsAndSizesAreCorrupt()
    {
        Rig rig = new Rig(Build.Table()).Configured();
        byte[] pose = rig.Pose(), cut = new byte[pose.Length - 4];
        System.Array.Copy(pose, cut, cut.Length);
        rig.Step(Frames.With(pose, 0, Frames.Word(pose, 0) + 0x100), cut, null, new byte[0], new byte[29], new byte[28], new byte[260]);
        Check.Counted(rig, corrupt: 7);
    }

    [TestMethod]
    public void OtherVehiclesStationsAndTelemetryAreForeign()
    {
        Rig rig = new Rig(Build.Table()).Armed();
        rig.Step(new Uplink(Rig.VehicleId + 1, Rig.Session).Abort(rig.NowUs), new Uplink(Rig.VehicleId, 1).Disarm(rig.NowUs), rig.Computer.Telemetry);
        Check.Counted(rig, foreign: 3);
        Check.InMode(Mode.Flying, rig);
    }

    [TestMethod]
    public void LateAndEarlyFramesAreStale()
    {
        Rig rig = new Rig(Build.Table()).Armed();
        rig.Step(rig.Uplink.Disarm(rig.NowUs - Limits.FrameAgeUs - 1), rig.Uplink.Disarm(rig.NowUs + Limits.FrameLeadUs + 1));
        Check.Counted(rig, stale: 2);
        Check.InMode(Mode.Flying, rig);
        Check.InMode(Mode.Disarmed, rig.Step(rig.Uplink.Disarm(rig.NowUs - Limits.FrameAgeUs)));
    }

    [TestMethod]
    public void ARepeatedOrOvertakenCommandDoesNotArm()
    {
        Rig rig = new Rig(Build.Table()).Ready();
        byte[] first = rig.Uplink.Arm(rig.NowUs, Rig.BootId), overtaken = rig.Uplink.Arm(rig.NowUs, Rig.BootId), disarm = rig.Uplink.Disarm(rig.NowUs);
        Check.InMode(Mode.Flying, rig.Step(first));
        Check.InMode(Mode.Disarmed, rig.Step(disarm, first, overtaken, disarm));
        Check.Counted(rig, stale: 3);
    }

    [TestMethod]
    public void SequenceNumbersWrap()
    {
        Rig rig = new Rig(Build.Table()).Configured();
        foreach (int sequence in new[] { 30_000, 60_000, 65_535, 0, 1 })
            rig.Step(Frames.Numbered(rig.Pose(), sequence));
        Check.Counted(rig);
        Check.Counted(rig.Step(Frames.Numbered(rig.Pose(), 65_535)), stale: 1);
    }

    [TestMethod]
    public void PosesWithAnyNumberAreTakenAfterALongSilence()
    {
        Rig rig = new Rig(Build.Orbit()).Ready();
        for (int i = 0; i < 11; i++)
            rig.Step();
        Check.Counted(rig.Step(Frames.Numbered(rig.Pose(), 60_000)));
    }

    [TestMethod]
    public void PosesOutOfRangeOrOfTheOtherWorldAreRefused()
    {
        Rig rig = new Rig(Build.Table(), 1).Ready();
        Uplink uplink = rig.Uplink;
        rig.Step(
            uplink.TablePose(rig.NowUs, double.NaN, 0, 0),
            uplink.TablePose(rig.NowUs, 0, double.NegativeInfinity, 0),
            uplink.TablePose(rig.NowUs, -20_001, 0, 0),
            uplink.OrbitState(rig.NowUs, 0, 0, 0, 0, 0, 0));
        Check.Counted(rig, refused: 4);
        Check.Near(1, rig.Telemetry.PositionM.X, 2e-5, "position");
    }

    [TestMethod]
    public void FramesBeyondACyclesLimitAreRefused() =>
        Check.Counted(new Rig(Build.Table()).Step(new byte[Limits.FramesPerCycle + 3][]), corrupt: Limits.FramesPerCycle, refused: 3);

    [TestMethod]
    public void TelemetryCarriesEachValvesOnTime()
    {
        Rig rig = new Rig(Build.Table(), 1, -0.5, 0.3).Armed().Run(5);
        int totalUs = 0;
        Assert.AreEqual(8, rig.Telemetry.JetCount);
        for (int jet = 0; jet < Limits.Jets; jet++)
        {
            int onTimeUs = rig.Computer.Outputs.ValveOnTimeUs[jet];
            Assert.AreEqual(onTimeUs / 20 * 20, rig.Telemetry.ValveOnTimeUs[jet]);
            totalUs += onTimeUs;
        }

        Check.Between(10_000, 400_000, totalUs, "time open");
        Assert.IsFalse(rig.Telemetry.Read(rig.Pose()), "a pose is not telemetry");
    }
}
