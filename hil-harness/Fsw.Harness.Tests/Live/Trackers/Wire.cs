using System.Text;

namespace Fsw.Harness.Tests.Live.Trackers;

/// <summary>Writes each tracker's packets. In all of them "sat 1" is at (0.5, -0.25) m and heads 0.3 rad, and "lost" is out of sight.</summary>
internal static class Wire
{
    public const string Body = "sat 1";

    public const string QualisysBodies = $"""
        <QTM_Parameters_Ver_1.19><The_6D><Bodies>2</Bodies>
        <Body><Name>lost</Name><Mesh><Name>mesh.obj</Name></Mesh></Body><Body><Name> {Body} </Name></Body>
        </The_6D></QTM_Parameters_Ver_1.19>
        """;

    private static readonly double Sin = Math.Sin(0.15), Cos = Math.Cos(0.15);

    public static byte[] VrpnNames => [.. VrpnName(-1, 4, Body), .. VrpnName(-2, 9, "vrpn_Tracker Pos_Quat"), .. VrpnName(-2, 10, "vrpn_Tracker Velocity")];

    public static byte[] VrpnPose(double timeS, int sensor = 0, int type = 9) => Vrpn(timeS, 4, type, Big(sensor, 0, 0.5, -0.25, 0.1, 0.0, 0.0, Sin, Cos));

    public static byte[] NatNetServer(int major, int minor, int dataPort = 0, byte[] group = null) =>
        NatNet(1, "Motive", new byte[249], new byte[] { 3, 1, 0, 0, (byte)major, (byte)minor, 0, 0 }, 10_000_000L, (ushort)dataPort, new[] { (byte)(group is null ? 0 : 1) }, group ?? new byte[4]);

    /// <summary>A marker set, a skeleton, the two bodies and a camera.</summary>
    public static byte[] NatNetNames(int major, int minor, string name = Body)
    {
        var sized = new Version(major, minor) >= new Version(4, 1);
        return NatNet(5, 5, Kind(0, "all", 1, "m1"), Kind(2, "human", 3, 1, Rigid("hip", 1)), Kind(1, Rigid("lost", 2)), Kind(1, Rigid(name, 7)), Kind(5, "camera", new byte[28]));

        byte[] Rigid(string body, int id) => Little(body, id, -1, new byte[12], 1, new byte[16], major >= 4 ? Little("m1") : []);
        byte[] Kind(int kind, params object[] parts) => Little(kind, sized ? Little(Little(parts).Length) : [], Little(parts));
    }

    /// <summary>With Y up, and something in every part.</summary>
    public static byte[] NatNetFrame(int major, int minor, double timeS, bool changed = false)
    {
        var sized = new Version(major, minor) >= new Version(4, 1);
        var bodies = Part(2, 2, new byte[34], 7, 0.5f, 0.1f, 0.25f, 0f, (float)Sin, 0f, (float)Cos, 1e-4f, (ushort)1);
        var device = Part(1, 1, 1, 2, 0f, 0f);
        return NatNet(7, 99, Part(1, "all", 1, new byte[12]), Part(1, new byte[12]), bodies, Part(1, 3, 1, new byte[38]), sized ? Part(0) : [], Part(1, new byte[26]), device, device,
            0L, 12.5, (long)Math.Round(timeS * 1e7), 0L, 0L, new byte[sized ? 8 : 0], (ushort)(changed ? 2 : 0), 0);

        byte[] Part(int count, params object[] parts) => Little(count, sized ? Little(Little(parts).Length) : [], Little(parts));
    }

    public static byte[] Qualisys(int kind, params object[] parts) => Little(8 + Little(parts).Length, kind, Little(parts));

    public static byte[] QualisysFrame(double timeS, bool yUp = false)
    {
        var (sin, cos) = MathF.SinCos(0.3f);
        float[] seen = yUp ? [500, 100, 250, cos, 0, -sin, 0, 1, 0, sin, 0, cos] : [500, -250, 100, cos, sin, 0, -sin, cos, 0, 0, 0, 1];
        return Qualisys(3, (long)Math.Round(timeS * 1e6), 99, 2, 16, 1, 0, 0, 16 + 96, 5, 2, 0, Little([.. Enumerable.Repeat(float.NaN, 12).Concat(seen).Cast<object>()]));
    }

    private static byte[] VrpnName(int type, int number, string name) => Vrpn(0, number, type, Big(name.Length + 1, name));

    private static byte[] Vrpn(double timeS, int sender, int type, byte[] payload) =>
        Big(24 + payload.Length, (int)timeS, (int)Math.Round(timeS % 1 * 1e6), sender, type, 0, payload, new byte[-payload.Length & 7]);

    private static byte[] NatNet(int kind, params object[] parts) => Little((ushort)kind, (ushort)Little(parts).Length, Little(parts));

    private static byte[] Big(params object[] parts) => [.. parts.SelectMany(part => (part is string or byte[]) ? Little(part) : Enumerable.Reverse(Little(part)))];

    private static byte[] Little(params object[] parts) => [.. parts.SelectMany(part => part switch
    {
        ushort number => BitConverter.GetBytes(number),
        int number => BitConverter.GetBytes(number),
        long number => BitConverter.GetBytes(number),
        float number => BitConverter.GetBytes(number),
        double number => BitConverter.GetBytes(number),
        string text => Encoding.UTF8.GetBytes(text + '\0'),
        _ => (byte[])part,
    })];
}
