using Fsw.Harness.Live.Poses;

namespace Fsw.Harness.Live.Trackers;

/// <summary>Reads the messages of one VRPN connection, in which the server first gives a number to each sender and each type.</summary>
internal sealed class VrpnDecoder(PoseFeed feed)
{
    public const int HeaderBytes = 24;

    // VRPN's own limits.
    private const int MaxMessageBytes = 64_000, MaxNames = 2000;
    private const int SenderDescription = -1, TypeDescription = -2;
    private const int PoseBytes = 64;

    private readonly Dictionary<int, string> _senders = [], _types = [];
    private readonly PoseFormat _format = feed.Format.Over(new());

    /// <exception cref="FormatException">The next message cannot be found.</exception>
    public static int PaddedBytesAfter(byte[] header) => new PacketReader(header, bigEndian: true).ReadInt32() is >= HeaderBytes and <= MaxMessageBytes and var length
        ? (length - HeaderBytes + 7) / 8 * 8
        : throw new FormatException("a message has an impossible length");

    public void Read(byte[] header, byte[] padded, long arrivalUs)
    {
        try
        {
            var head = new PacketReader(header, bigEndian: true);
            var (length, timeS, sender, type) = (head.ReadInt32(), (uint)head.ReadInt32() + head.ReadInt32() / 1e6, head.ReadInt32(), head.ReadInt32());
            var payload = new PacketReader(padded, bigEndian: true).Part((long)length - HeaderBytes);
            if (type is SenderDescription or TypeDescription)
                Describe(type == SenderDescription ? _senders : _types, sender, payload);
            else if (type >= 0 && NameOf(_types, type) == "vrpn_Tracker Pos_Quat")
                ReadPose(NameOf(_senders, sender), payload, timeS == 0 ? null : timeS, arrivalUs);
        }
        catch (FormatException error)
        {
            feed.Drop(error.Message);
        }
    }

    private static void Describe(Dictionary<int, string> names, int number, PacketReader payload)
    {
        var name = payload.Part(payload.ReadInt32()).ReadText();
        names[number] = number is >= 0 and < MaxNames && name.Length <= PoseFeed.MaxNameLength ? name : throw new FormatException("a name is too long, or its number too large");
    }

    private static string NameOf(Dictionary<int, string> names, int number) => names.GetValueOrDefault(number) ?? throw new FormatException("its sender or type was never named");

    private void ReadPose(string sender, PacketReader payload, double? timeS, long arrivalUs)
    {
        if (payload.Left != PoseBytes)
            throw new FormatException($"a pose has {payload.Left} bytes, not {PoseBytes}");
        var (sensor, _, position, q, w) = (payload.ReadInt32(), payload.ReadInt32(), payload.ReadDoubles(), payload.ReadDoubles(), payload.ReadDouble());
        feed.Add(sensor == 0 ? sender : $"{sender}:{(uint)sensor}", arrivalUs, () => _format.FromQuaternion(position, q, w, timeS));
    }
}
