using Fsw.Harness.Model.Recordings;

namespace Fsw.Harness.Tests.Model.Recordings;

/// <summary>Other labs' files, which are not ours to keep. The expected values are from a separate reading in Python.</summary>
[TestClass]
public sealed class RealRecordingTests
{
    private const string FolderVariable = "FSW_RECORDINGS";

    [TestMethod]
    [DataRow("stanford_freeflyer_pose.csv", "", 1500, 0, 12.480207, 0.907926, 0.914562, 1.545995)]
    [DataRow("kentucky_airbearing_run.csv", "--time-column Control_Time --x-column Current_X --y-column Current_Y --heading-column Current_Yaw --units m,s,rad", 623, 0, 37.32, 0.768026, -1.544529, -2.046218)]
    [DataRow("motive_1.21_body_and_markers.csv", "", 250, 0, 2.075, 0.060349, -0.076408, 0.000308)]
    [DataRow("motive_1.23_three_bodies_occlusion.csv", "--body device05", 748, 19, 328.9, 0.082716, -0.430917, -2.742727)]
    [DataRow("vicon_tracker_planar_robot.csv", "", 1500, 0, 14.99, 0.391427, -0.555447, -1.1919)]
    [DataRow("qualisys_6d_dropout.tsv", "", 1187, 1, 5.855469, -0.803947, 1.078327, 0.402003)]
    [DataRow("rostopic_posestamped_excerpt.csv", "", 10, 0, 0.451583, -0.001307, -0.000561, 0.0)]
    [DataRow("tum_euroc_v101_sign_flip_excerpt.txt", "", 16, 0, 0.75, 1.24193, 2.36511, -0.131284)]
    public void ItEndsWhereASeparateReadingDoes(string file, string options, int poses, int gaps, double timeS, double xM, double yM, double headingRad)
    {
        var folder = Environment.GetEnvironmentVariable(FolderVariable);
        if (string.IsNullOrEmpty(folder))
            Assert.Inconclusive($"{FolderVariable} does not name a folder of real recordings.");

        string[] arguments = ["convert", Path.Combine(folder, file), .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)];
        var read = Tool.Call(arguments).Poses();
        Assert.AreEqual((poses, gaps), (read.Length, (int)Tool.Call([.. arguments, "--json"]).Json["gap_count"]));
        Reading.AssertNear(new RecordedPose(timeS, new(xM, yM), headingRad), read[^1], 1e-5);
    }
}
