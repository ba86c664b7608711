using System;

namespace Fsw.Tests.Setup;

[TestClass]
public class ConfigurationTests
{
    [TestMethod]
    public void ValuesSurviveTheUpload()
    {
        Configuration sent = Build.Orbit();
        sent.Law = Law.FirstOrderSmc;
        sent.Gains.N.Xz = -0.123456f;
        sent.Gains.AntiWindup = false;
        sent.Bodies = new[] { Build.Body(1, -19_999.5f, 3e-4f, 50) };
        sent.Waypoints = new[] { Build.Waypoint(0, 0, 0), Build.Waypoint(1_999_999_999, 4, 5, -6) };
        var upload = new ConfigurationUpload();
        var reader = new FrameReader();
        foreach (byte[] frame in new Uplink(1, 1).Configure(sent))
            Assert.IsTrue(reader.Read(frame) && upload.Add(reader));

        var got = new Configuration();
        got.ReadOrWrite(new ConfigurationCodec(upload.TakeWhole(), reading: true));
        Assert.IsNull(got.Table);
        Assert.AreEqual((int)Law.FirstOrderSmc, (int)got.Law);
        Assert.IsFalse(got.Gains.AntiWindup);
        Assert.AreEqual(1_999_999_999, got.Waypoints[1].TimeMs);
        Check.Near(-0.123456, got.Gains.N.Xz, 2e-8, "N");
        Check.Near(0.00108541028, got.Orbit.MeanMotionRadPerS, 2e-10, "mean motion");
        Check.Near(new[] { 1, -19_999.5, 3e-4 }, got.Bodies[0].PositionM, 1e-10, "body");
        Check.Near(new double[] { 4, 5, -6 }, got.Waypoints[1].PositionM, 0, "waypoint");
    }

    [TestMethod]
    public void TheLargestConfigurationFits()
    {
        Configuration configuration = Build.Orbit();
        configuration.Bodies = new BodySettings[Limits.Bodies];
        configuration.Waypoints = new WaypointSettings[Limits.Waypoints];
        for (int i = 0; i < Limits.Bodies; i++)
            configuration.Bodies[i] = Build.Body(100 + i, 0, 0, 1);
        for (int i = 0; i < Limits.Waypoints; i++)
            configuration.Waypoints[i] = Build.Waypoint(i, i, 0);

        var rig = new Rig(configuration);
        foreach (byte[] frame in rig.Uplink.Configure(configuration))
        {
            Assert.AreEqual((int)Mode.Unconfigured, (int)rig.Computer.Mode);
            rig.Step(frame);
        }

        Check.InMode(Mode.Disarmed, rig);
        Assert.AreEqual(rig.Uplink.ConfigurationChecksum, rig.Telemetry.ConfigurationChecksum);
    }

    [TestMethod]
    public void AnUploadThatLostAFrameCanBeSentAgain()
    {
        var rig = new Rig(Build.Table());
        byte[][] frames = rig.Uplink.Configure(Build.Table());
        Check.InMode(Mode.Unconfigured, rig.Step(frames[frames.Length - 1]));
        Check.Counted(rig, refused: 1);
        Check.InMode(Mode.Disarmed, rig.Step(frames[0]).Configured());
    }

    [TestMethod]
    public void AChangedWordFailsTheWholeUploadsChecksum()
    {
        var rig = new Rig(Build.Table());
        byte[][] frames = rig.Uplink.Configure(Build.Table());
        frames[0] = Frames.With(frames[0], ConfigurationLayout.Data, 200_000);
        Check.InMode(Mode.Unconfigured, rig.Step(frames));
        Check.Counted(rig, refused: 1);
    }

    [TestMethod]
    public void TheVehicleNamesAWordOutOfRangeAndKeepsItsConfiguration()
    {
        Rig rig = new Rig(Build.Table()).Ready();
        int checksum = rig.Telemetry.ConfigurationChecksum;
        var codec = new ConfigurationCodec(new int[256], reading: false);
        Build.Table().ReadOrWrite(codec);
        rig.Step(rig.Uplink.Upload(codec.Words, codec.WordsUsed - 1)).Step(rig.Uplink.Upload(codec.Words, codec.WordsUsed + 1));
        codec.Words[1] = 99;
        rig.Step(rig.Uplink.Upload(codec.Words, codec.WordsUsed));
        Check.Counted(rig, refused: 3);
        Assert.AreEqual(2, rig.Telemetry.FaultyConfigurationWord);
        Assert.AreEqual(checksum, rig.Telemetry.ConfigurationChecksum);
    }

    [TestMethod]
    public void TheGroundNamesAFieldOutOfRange()
    {
        Configuration configuration = Build.Table();
        configuration.Table.MassKg = float.NaN;
        AssertRefused("mass", configuration);
        (configuration = Build.Table()).Table.MaxPulseUs = 100_001;
        AssertRefused("maximum pulse", configuration);
        (configuration = Build.Table()).Table.Jets = new JetSettings[0];
        AssertRefused("number of jets", configuration);
        (configuration = Build.Table()).Orbit = Build.Orbit().Orbit;
        AssertRefused("world", configuration);
        (configuration = Build.Orbit()).Orbit.Eccentricity = 1;
        AssertRefused("eccentricity", configuration);
        (configuration = Build.Orbit()).Gains.M.Xy = 1.01f;
        AssertRefused("m", configuration);
        (configuration = Build.Orbit()).Waypoints = new[] { Build.Waypoint(5, 0, 0), Build.Waypoint(4, 0, 0) };
        AssertRefused("waypoint time", configuration);
    }

    [TestMethod]
    public void AFlyingVehicleTakesNoConfiguration()
    {
        Rig rig = new Rig(Build.Table()).Armed();
        byte[][] frames = new Uplink(Rig.VehicleId, 1).Configure(Build.Orbit());
        Check.InMode(Mode.Flying, rig.Step(frames));
        Check.Counted(rig, refused: frames.Length);
        Assert.AreEqual((int)Rig.Session, rig.Telemetry.Session);
    }

    [TestMethod]
    public void ANewStationTakesOverADisarmedVehicle()
    {
        Rig rig = new Rig(Build.Table()).Ready();
        var station = new Uplink(Rig.VehicleId, 1);
        rig.Step(station.Configure(Build.Table())).Step(station.TablePose(rig.NowUs, 2, 0, 0), rig.Pose());
        Check.Counted(rig, foreign: 1);
        Check.Near(2, rig.Telemetry.PositionM.X, 2e-5, "position");
    }

    private static void AssertRefused(string field, Configuration configuration)
    {
        string message = "accepted";
        try
        {
            new Uplink(1, 1).Configure(configuration);
        }
        catch (ArgumentException error)
        {
            message = error.Message;
        }

        Assert.AreEqual(field + " is outside the range that the flight code accepts", message);
    }
}
