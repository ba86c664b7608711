using System.Text;
using static Fsw.Harness.Tests.Model.Recordings.Reading;

namespace Fsw.Harness.Tests.Model.Recordings;

/// <summary>One motion, as each of the tools that labs use would export it.</summary>
[TestClass]
public sealed class ExportTests
{
    private const int Count = 60;
    private const string Plain = "time_s,x_m,y_m,yaw_rad\n";
    private const string Pose = "{x},{y},0.1,0,0,{qz},{qw}";
    private const string Fields = "@position.x,@position.y,@position.z,@orientation.x,@orientation.y,@orientation.z,@orientation.w";
    private const string Yaml = "  position:\n    x: {x}\n    y: {y}\n    z: 0.1\n  orientation:\n    x: 0.0\n    y: 0.0\n    z: {qz}\n    w: {qw}\n";
    private const string Transform = "  transform:\n    translation:\n      x: {x}\n      y: {y}\n      z: 0.1\n    rotation:\n      x: 0.0\n      y: 0.0\n      z: {qz}\n      w: {qw}\n";
    private const string Listed = "- header:\n    stamp:\n      sec: {s}\n      nanosec: {ns}\n    frame_id: world\n";

    public static IEnumerable<(string Titles, string Row, string Options)> Exports =>
    [
        ("Time,header.seq,header.stamp.secs,header.stamp.nsecs,header.frame_id," + Fields.Replace("@", "pose."), "{t}4,{i},{s},{ns},world," + Pose, ""),
        ("Time,header.stamp.secs,header.stamp.nsecs,child_frame_id," + Fields.Replace("@", "pose.pose.") + ",twist.twist.linear.x", "{t},0,0,base," + Pose + ",9", ""),
        ("header_stamp_sec,header_stamp_nanosec," + Fields.Replace("@", "pose_").Replace('.', '_'), "{s},{ns}," + Pose, ""),
        ("Time," + Fields.Replace("@", ""), "{t}," + Pose, ""),
        ("__time,/valves/data," + Fields.Replace("@", "/sat_1/pose/pose/").Replace('.', '/'), "{t},," + Pose + "\n{t}7,1,,,,,,,", ""),
        ("__time," + (Fields.Replace("@", "/a/odom/pose/pose/") + ",/b/pose/header/stamp/sec,/b/pose/header/stamp/nanosec," + Fields.Replace("@", "/b/pose/pose/")).Replace('.', '/'), "{t},7,7,0,0,0,0,1,,,,,,,,,\n{t}9,,,,,,,,{s},{ns}," + Pose, "--body /b/pose"),
        ("", "{s},{ns},world," + Pose, ""),
        ("", "{s},{ns},," + Pose, "--time-column 1"),
        ("", "{s},{ns},world,sat1," + Pose, ""),
        ("", "{s},{ns},odom,base," + Pose + string.Concat(Enumerable.Repeat(",0.0", 78)), ""),
        ("", "{s},{ns},world,a,7,7,0,0,0,0,1,{s},{ns},world,b," + Pose, "--body b"),
        ("", "{s},{ns},{x},{y},{yaw}", "--time-column 1 --x-column 3 --y-column 4 --heading-column 5 --units m,s,rad"),
        ("sec;nsec;x_m;y_m;yaw_rad", "{s};{ns};{x};{y};{yaw}", ""),
        ("", "header:\n  stamp:\n    sec: {s}\n    nanosec: {ns}\n  frame_id: world\npose:\n" + Yaml + "---", ""),
        ("WARNING: no messages received", "header: \n  seq: {i}\n  stamp: \n    secs: {s}  # checked\n    nsecs:  {ns}\nchild_frame_id: \"base\"\npose:\n" + Yaml + "  covariance:\n  - 0.0\n  - 0.0\n---", ""),
        ("", "transforms:\n" + Listed + "  child_frame_id: a\n" + Transform.Replace("{x}", "7") + Listed + "  child_frame_id: b\n" + Transform + "---", "--body b"),
        ("#timestamp, p_RS_R_x [m], p_RS_R_y [m], p_RS_R_z [m], q_RS_w [], q_RS_x [], q_RS_y [], q_RS_z [], v_RS_R_x [m s^-1]", "{s}{ns9},{x},{y},0.1,{qw},0,0,{qz},9", ""),
        ("q_RS_z,q_RS_y,q_RS_x,q_RS_w,p_RS_R_z [m],p_RS_R_y [m],p_RS_R_x [m],timestamp [ns]", "{qz},0,0,{qw},0.1,{y},{x},{s}{ns9}", ""),
        ("timestamp,position[0],position[1],position[2],q[0],q[1],q[2],q[3],pose_frame", "{us},{x},{-y},-0.1,{qw},0,0,-{qz},1", ""),
        ("timestamp,x,y,z,q[0],q[1],q[2],q[3],local_frame", "{us},{x},{-y},-0.1,{qw},0,0,-{qz},0", ""),
        ("", "{cos} 0 -{sin} {x} 0 1 0 0.1 {sin} 0 {cos} {y}", "--frame-rate 50"),
        ("", "{t} {cos} -{sin} 0 {x} {sin} {cos} 0 {y} 0 0 1 0.1", ""),
        ("time,x,y,z,rotation,,,", "{t},{x},{y},0.1,{qw},0,0,{qz}", "--quaternion-columns 6,7,8,5 --units m,s"),
        ("Format Version,1.25,Length Units,Meters\nType,Type" + string.Concat(Enumerable.Repeat(",Rigid Body", 7)) + "\n,Name,a,a,a,a,a,a,a\n,,Rotation,Rotation,Rotation,Rotation,Position,Position,Position\nFrame,Time,X,Y,Z,W,X,Y,Z", "{i},{t},0,{qz},0,{qw},{x},0.1,{-y}", ""),
        ("time_s,id,x_m,y_m,yaw_rad", "{t},{i},{x},{y},{yaw}", ""),
        ("time_s,tag_id,x_m,y_m,yaw_rad", "{t},3,{x},{y},{yaw}\n{t}1,4,7,7,0", "--body 3"),
        ("time_s,which,x_m,y_m,yaw_rad", "{t},3,{x},{y},{yaw}\n{t}1,4,7,7,0", "--body 3"),
    ];

    [TestMethod]
    [DynamicData(nameof(Exports))]
    public void EachExportGivesTheSameMotion(string titles, string row, string options)
    {
        var result = Convert(Text(titles, row), options);
        var poses = result.Poses();

        Assert.HasCount(Count, poses);
        foreach (var (i, pose) in poses.Index())
            AssertNear(new(0.02 * i, new(0.5 + 0.002 * i, -0.25 + 0.001 * i), 0.3 + 0.01 * i), pose, 1e-8);
        Assert.DoesNotContain("Line ", result.Error);
        Assert.DoesNotContain("tilts", result.Error);
    }

    [TestMethod]
    public void EchoedMessagesThatAreCutAnywhereGiveNoWrongPose()
    {
        var text = Text("", "header:\n  stamp:\n    sec: {s}\n    nanosec: {ns}\npose:\n" + Yaml + "---");
        var whole = Convert(text).Output;
        for (var cut = 1; cut < 200; cut += 3)
        {
            var result = Convert(text[..^cut]);
            Assert.IsTrue(result.Status == 0 && (whole.StartsWith(result.Output, StringComparison.Ordinal) || result.Error.Contains("no line end")), $"{cut}: {result.Error}");
        }
    }

    [TestMethod]
    [DataRow("time_s,id,x_m,y_m,yaw_rad", "{t},3,{x},{y},0\n{t}1,4,7,7,0", "there are 2 bodies: '3', '4'")]
    [DataRow("time_s,x_m,y_m,yaw_rad,source", "{t},{x},{y},0,left\n{t}1,7,7,0,right\n{t}2,8,7,0,far", "there are 3 bodies")]
    [DataRow("time_s,x_m,y_m,yaw_rad", "{s},{x},{y},0", "60 poses share only 2 stamps")]
    [DataRow("Format Version,1.23\n,Type\nFrame,Time (Seconds)", "{i},{t}", "the take has no rigid body")]
    [DataRow("", "header:\n  stamp:\n    sec: {s}\ndata: 1\n---", "none holds a pose")]
    public void WhatWouldBeMisreadIsRefused(string titles, string row, string cause)
    {
        var result = Convert(Text(titles, row));

        Assert.AreEqual(2, result.Status);
        Assert.Contains(cause, result.Error);
    }

    [TestMethod]
    public void ASecondTagThatComesLateIsNotMixedIn() =>
        Convert("time_s,marker_id,x_m,y_m,yaw_rad\n" + string.Concat(Enumerable.Range(0, 300).Select(i => $"{i},3,1,1,0\n")) + "300,4,2,2,0\n").AssertRefused("line 302: here is a second body, '4'");

    [TestMethod]
    [DataRow("time_s,x_m,y_m,yaw_rad", "{t},{x},{y},0\n{t}1,7,7,0", "leaps away and straight back")]
    [DataRow("time_s,x_m,y_m,qx,qy,qz,qw", "{t},{x},{y},0,{qz},0,{qw}", "tilts about y")]
    [DataRow("", "{cos} 0 -{sin} {x} 0 1 0 0.1 {sin} 0 {cos} {y}", "10 Hz is assumed")]
    public void WhatMayBeMisreadIsTold(string titles, string row, string note) => Assert.Contains(note, Convert(Text(titles, row)).Error);

    [TestMethod]
    public void ZerosAreLeftOutOnlyIfThePoseLeapsFromThem()
    {
        Convert(Header + "0,0,0,0\n0.1,0,0,0\n0.2,2,1.25,1.5\n0.3,2.001,1.25,1.5\n").AssertRows("0,2,1.25,1.5\n0.1,2.001,1.25,1.5\n", "before the first fix");
        foreach (var rows in new[] { "0,0,0,0\n0.1,0,0,0\n0.2,0.001,0,0\n0.3,0.003,0,0\n", "0,0,0,0\n0.1,1,0,0\n0.2,2,0,0\n", "0,0,0,0\n1,1,0,0\n2,1,0,0\n" })
            Convert(Plain + rows).AssertRows(rows);
    }

    [TestMethod]
    public void StaleStampsAreLeftOutAndASecondRunIsNot()
    {
        Convert(Plain + "5,1,1,0\n6,1,1,0\n1,9,9,0\n1.5,9,9,0\n7,1,1,0\n").AssertRows("0,1,1,0\n1,1,1,0\n2,1,1,0\n", "Line 4 and 1 more: the stamp is stale");
        Convert(Plain + "5,1,1,0\n6,1,1,0\n4.5,9,9,0\n5.5,9,9,0\n6.5,9,9,0\n").AssertRefused("line 4: time runs backwards");
    }

    [TestMethod]
    [DataRow("a.csv", "MATLAB 5.0 MAT-file, Platform", "writetable")]
    [DataRow("a.csv", "\u0002P\0\0", "C3D")]
    [DataRow("a.csv", "PK\u0003\u0004\0\0xl/workbook.xml", "save the sheet")]
    [DataRow("a.TAK", "\u00D0\u00CF\u0011\u00E0\0\0", "Export Tracking Data")]
    [DataRow("a.mat", "a\0\0\0\0\0\0\0\0\0\0\0\0", "writetable")]
    [DataRow("a.tak", "words", "Export Tracking Data")]
    public void OtherProgramsFilesAreNamedWithTheWayOut(string name, string start, string wayOut)
    {
        using var folder = new ScratchFolder();
        File.WriteAllBytes(folder.PathOf(name), Encoding.Latin1.GetBytes(start));

        Tool.Call("convert", folder.PathOf(name)).AssertRefused(wayOut);
    }

    private static string Text(string titles, string row) => titles + "\n" + string.Concat(Enumerable.Range(0, Count).Select(i =>
    {
        var (timeS, yaw) = (1700000000 + 0.02m * i, 0.3 + 0.01 * i);
        (string Name, FormattableString Value)[] cells =
        [
            ("i", $"{i}"), ("t", $"{timeS:F3}"), ("s", $"{(long)timeS}"), ("ns", $"{timeS % 1 * 1e9m:0}"), ("ns9", $"{timeS % 1 * 1e9m:000000000}"), ("us", $"{20000 * (i + 1)}"),
            ("x", $"{0.5m + 0.002m * i}"), ("y", $"{-0.25m + 0.001m * i}"), ("-y", $"{0.25m - 0.001m * i}"), ("yaw", $"{yaw}"),
            ("qz", $"{Math.Sin(yaw / 2)}"), ("qw", $"{Math.Cos(yaw / 2)}"), ("sin", $"{Math.Sin(yaw)}"), ("cos", $"{Math.Cos(yaw)}"),
        ];
        return cells.Aggregate(row, (text, cell) => text.Replace($"{{{cell.Name}}}", FormattableString.Invariant(cell.Value))) + "\n";
    }));
}
