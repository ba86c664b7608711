using System.Numerics;
using Fsw.Harness.Model.Recordings;

namespace Fsw.Harness.Tests.Model.Recordings;

/// <summary>One known motion, as each system would export it. Its rotations come from System.Numerics, and not from the reader's formulas.</summary>
internal static class Take
{
    public const int Frames = 24;

    /// <summary>Sat1 turns more than once, and is tilted so that a wrong order of angles shows. Frames 10 to 14 are lost.</summary>
    public static readonly RecordedPose[] Truth = [.. Enumerable.Range(0, Frames).Where(i => !IsLost(i)).Select(i => new RecordedPose(i / 100.0, new(Position(i).X, Position(i).Y), Heading(i)))];

    public static readonly IReadOnlyDictionary<string, (string Text, string Options)> Exports = new Dictionary<string, (string, string)>
    {
        ["motive-old"] = (Motive("Quaternion", "Meters", 1, labelled: false), "--body sat1"),
        ["motive-new"] = (Motive("Quaternion", "Centimeters", 100, labelled: true), "--body SAT1"),
        ["motive-xyz"] = (Motive("XYZ", "Millimeters", 1000, labelled: true), "--body sat1"),
        ["motive-zyx"] = (Motive("ZYX", "Inches", 1 / 0.0254, labelled: true), "--body sat1"),
        ["tracker"] = (Vicon("Objects", "Global Angle sat1:sat1", "RX,RY,RZ", "rad,rad,rad", i => Cells(Helical(Turn(i)))), ""),
        ["tracker-quaternion"] = (Vicon("Objects", "Global Angle (Quaternion) sat1:sat1", "RX,RY,RZ,RW", ",,,", i => Cells(Turn(i), i)), "--body sat1"),
        ["tracker-euler"] = (Vicon("Objects", "Global Angle sat1:sat1", "RX,RY,RZ", "rad,rad,rad", i => Cells(Euler(Turn(i), "XYZ"))), "--rotation xyz"),
        ["nexus"] = (
            "Devices\n1000\n,,Plate - Force,,\nFrame,Sub Frame,Fx,Fy,Fz\n,,N,N,N\n" + string.Concat(Enumerable.Range(0, 300).Select(i => $"{i / 10},{i % 10},0.5,0.5,9.5\n")) + "\n"
            + Vicon("Segments", "Lab:sat1", "RX,RY,RZ", "deg,deg,deg", i => Cells(Helical(Turn(i)) * 180 / MathF.PI))
            + "\nTrajectories\n100\n,,Lab:M1,,\nFrame,Sub Frame,X,Y,Z\n,,mm,mm,mm\n701,0,1.5,2.5,3.5\n", "--body sat1"),
        ["qualisys"] = (Qualisys(titled: true, timed: false), "--body sat1"),
        ["qualisys-timed"] = (Qualisys(titled: true, timed: true), "--body sat1"),
        ["qualisys-untitled"] = (Qualisys(titled: false, timed: true), "--body sat1"),
        ["rostopic"] = (Ros("field.pose.position", "field.pose.orientation"), ""),
        ["rostopic-odometry"] = (Ros("field.pose.pose.position", "field.pose.pose.orientation"), ""),
        ["rostopic-transform"] = (Ros("field.transform.translation", "field.transform.rotation"), ""),
        ["tum"] = ("# ground truth\n# timestamp tx ty tz qx qy qz qw\n" + Tum(), ""),
        ["tum-bare"] = (Tum(), ""),
        ["px4"] = ("timestamp,timestamp_sample,ref_timestamp,x,y,z,delta_xy[0],vx,heading,delta_heading,xy_valid,z_valid,xy_reset_counter\n"
            + Rows(i => $"{81_000_000 + 10_000 * i},0,0,{Cells(Position(i) * new Vector3(1, -1, -1))},0.0,0.0,{-Heading(i):F7},0.0,{(IsLost(i) ? 0 : 1)},1,0"), ""),
        ["plain"] = ("Time (ms),X [mm],Y [mm],Yaw (°),Remark\n" + Rows(i => $"{5000 + 10 * i},{(IsLost(i) ? "NaN,NaN,NaN" : $"{Position(i).X * 1000:F4},{Position(i).Y * 1000:F4},{Heading(i) * 180 / Math.PI:F5}")},Café"), ""),
        ["plain-y-up"] = ("t_s,x_m,y_m,z_m,qx,qy,qz,qw,tracked\n" + Rows(i => $"{i / 100.0},{Cells(YUp(Position(i)))},{Cells(YUp(Turn(i)), i)},{!IsLost(i)}"), "--up y"),
    };

    private static bool IsLost(int frame) => frame is >= 10 and < 15;

    private static Vector3 Position(int frame) => new(1.25f + 0.002f * frame, -0.5f + 0.001f * frame, 0.3f);

    private static float Heading(int frame) => -2.5f + 0.35f * frame;

    private static Quaternion Turn(int frame) =>
        Quaternion.CreateFromAxisAngle(Vector3.UnitZ, Heading(frame)) * Quaternion.CreateFromAxisAngle(Vector3.UnitY, 0.3f) * Quaternion.CreateFromAxisAngle(Vector3.UnitX, -0.4f);

    private static Vector3 YUp(Vector3 zUp) => new(zUp.X, zUp.Z, -zUp.Y);

    private static Quaternion YUp(Quaternion zUp) => new(zUp.X, zUp.Z, -zUp.Y, zUp.W);

    private static Vector3 Helical(Quaternion turn) => Vector3.Normalize(new(turn.X, turn.Y, turn.Z)) * 2 * MathF.Acos(turn.W);

    /// <summary>System.Numerics multiplies row vectors, so its Mij is the usual Rji.</summary>
    private static Vector3 Euler(Quaternion turn, string order)
    {
        var m = Matrix4x4.CreateFromQuaternion(turn);
        return order == "XYZ" ? new(MathF.Atan2(-m.M32, m.M33), MathF.Asin(m.M31), MathF.Atan2(-m.M21, m.M11)) : new(MathF.Atan2(m.M23, m.M33), MathF.Asin(-m.M13), MathF.Atan2(m.M12, m.M11));
    }

    private static string Cells(Vector3 vector) => $"{vector.X:F7},{vector.Y:F7},{vector.Z:F7}";

    /// <summary>The sign flips in every other frame.</summary>
    private static string Cells(Quaternion turn, int frame) => string.Join(',', new[] { turn.X, turn.Y, turn.Z, turn.W }.Select(part => $"{(frame % 2 == 0 ? part : -part):F7}"));

    private static string Rows(Func<int, string> row, bool withLost = true) => string.Concat(Enumerable.Range(0, Frames).Where(i => withLost || !IsLost(i)).Select(i => row(i) + "\n"));

    private static string Times(int count, string cell) => string.Join(',', Enumerable.Repeat(cell, count));

    private static string Motive(string rotation, string unit, double perMetre, bool labelled)
    {
        var (axes, parts) = rotation == "Quaternion" ? ("X,Y,Z,W", 4) : ("X,Y,Z", 3);
        var (width, quantities) = (parts + 4, $"{Times(parts, "Rotation")},{Times(3, "Position")},Mean Marker Error");
        return $"""
            Format Version,1.23,Take Name,"Lab, day 2",Capture Frame Rate,200.000000,Export Frame Rate,100.000000,Rotation Type,{rotation},Length Units,{unit},Coordinate Space,Global

            ,{(labelled ? "Type" : "")},{Times(2 * width, "Rigid Body")},{Times(3, "Rigid Body Marker")}
            ,{(labelled ? "Name" : "")},{Times(width, "other")},{Times(width, "sat1")},{Times(3, "sat1:Marker1")}
            ,{(labelled ? "ID" : "")},{Times(width, "1")},{Times(width + 3, "2")}{(labelled ? "\n,Parent" : "")}
            ,,{quantities},{quantities},{Times(3, "Position")}
            Frame,{(labelled ? "Time (Seconds)" : "Time")},{axes},X,Y,Z,,{axes},X,Y,Z,,X,Y,Z

            """ + Rows(i => $"{300 + i},{3 + i / 100.0:F6},{Times(width, "0.5")},{(IsLost(i) ? Times(width, "") : Pose(i))},0.1,0.2,0.3");

        string Pose(int i) =>
            $"{(parts == 4 ? Cells(YUp(Turn(i)), i) : Cells(Euler(YUp(Turn(i)), rotation) * 180 / MathF.PI))},{Cells(YUp(Position(i)) * (float)perMetre)},0.0001";
    }

    private static string Vicon(string section, string name, string axes, string units, Func<int, string> rotation) =>
        $"{section}\n100\n,,{name},,,,,,\nFrame,Sub Frame,{axes},TX,TY,TZ\n,,{units},mm,mm,mm\n"
        + Rows(i => $"{701 + i},0{(!IsLost(i) ? $",{rotation(i)},{Cells(Position(i) * 1000)}" : i % 2 == 0 ? ",,,,,," : "")}");

    private static string Qualisys(bool titled, bool timed)
    {
        var titles = $"X,Y,Z,Roll,Pitch,Yaw,Residual,{string.Join(',', Enumerable.Range(0, 9).Select(i => $"Rot[{i}]"))}";
        return ("NO_OF_FRAMES,24\nNO_OF_BODIES,2\nFREQUENCY,100\nDATA_INCLUDED,6D\nBODY_NAMES,other,sat1\n" + (titled ? $"{(timed ? "Frame,Time," : "")}other {titles},,sat1 {titles}\n" : "")
            + Rows(i => $"{(timed ? $"{i + 1},{i / 100.0:F5}," : "")}{Times(16, "0.5")},,{(IsLost(i) ? $"{Times(6, "0.0")},-1.0,{Times(9, "0.0")}" : Pose(i))},")).Replace(',', '\t');

        static string Pose(int i) =>
            $"{Cells(Position(i) * 1000)},1.0,2.0,3.0,0.3,{string.Join(',', new[] { Vector3.UnitX, Vector3.UnitY, Vector3.UnitZ }.Select(axis => Cells(Vector3.Transform(axis, Turn(i)))))}";
    }

    private static string Ros(string position, string rotation) =>
        $"%time,field.header.stamp,field.header.frame_id,{position}.x,{position}.y,{position}.z,{rotation}.x,{rotation}.y,{rotation}.z,{rotation}.w\n"
        + Rows(i => $"{1700000000900000000 + i / 3 * 30_000_000},{1700000000123456789 + i * 10_000_000},world,{Cells(Position(i))},{(IsLost(i) ? "0.0,0.0,0.0,0.0" : Cells(Turn(i), i))}");

    private static string Tum() => Rows(i => $"{1700000000.12345m + i / 100m},{Cells(Position(i))},{Cells(Turn(i), i)}", withLost: false).Replace(',', ' ');
}
