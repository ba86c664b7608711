using System.Buffers.Binary;
using System.Text;
using System.Xml;
using Fsw.Harness.Live.Poses;

namespace Fsw.Harness.Live.Trackers;

internal enum QualisysPacket
{
    Error = 0,
    Command = 1,
    Xml = 2,
    Data = 3,
    NoMoreData = 4,
    Event = 6,
}

/// <summary>What QTM's settings say of its frames.</summary>
/// <param name="Bodies">In the order in which a frame has them.</param>
internal sealed record QualisysSetup(PoseFormat Format, IReadOnlyList<(string Name, bool IsEnabled)> Bodies);

/// <summary>The little-endian layouts of Qualisys's real-time protocol. What does not fit them is a <see cref="FormatException"/>.</summary>
internal static class QualisysPackets
{
    public const int HeaderBytes = 8, MaxBytes = 4 << 20;

    private const int SixDegrees = 5, BodyBytes = 48;

    public static byte[] Command(string text)
    {
        byte[] packet = [0, 0, 0, 0, (byte)QualisysPacket.Command, 0, 0, 0, .. Encoding.ASCII.GetBytes(text), 0];
        BinaryPrimitives.WriteInt32LittleEndian(packet, packet.Length);
        return packet;
    }

    public static (QualisysPacket Kind, int PayloadBytes) ReadHeader(byte[] header)
    {
        var reader = new PacketReader(header);
        return reader.ReadInt32() is >= HeaderBytes and <= MaxBytes and var length
            ? ((QualisysPacket)reader.ReadInt32(), length - HeaderBytes)
            : throw new FormatException($"a packet has an impossible length. QTM's little-endian port is its base port plus one, as a rule {QualisysClient.LittleEndianPort}");
    }

    /// <summary>Such as "+Z". Null if the 3D settings do not say.</summary>
    public static string? ReadUpAxis(string xml) => Texts(xml, "The_3D/AxisUpwards").FirstOrDefault().Text;

    public static List<(string Name, bool IsEnabled)> ReadBodies(string xml)
    {
        const string Name = "The_6D/Body/Name", Enabled = "The_6D/Body/Enabled";
        List<(string Name, bool IsEnabled)> bodies = [];
        foreach (var (path, text) in Texts(xml, "The_6D/Body", Name, Enabled))
        {
            if (path == Name)
                bodies[^1] = (text, bodies[^1].IsEnabled);
            else if (path == Enabled)
                bodies[^1] = (bodies[^1].Name, text != "false");
            else
                bodies.Add(("", true));
        }

        return bodies;
    }

    /// <summary>Adds nothing unless the whole frame fits the setup, as bodies are known only by their order.</summary>
    public static void ReadFrame(PacketReader payload, QualisysSetup setup, PoseFeed feed, long arrivalUs)
    {
        var (stampUs, _, components) = (payload.ReadInt64(), payload.ReadInt32(), payload.ReadCount());
        PacketReader? bodies = null;
        for (; components > 0; components--)
        {
            var component = payload.Part(payload.ReadInt32() - 4L);
            bodies = component.ReadInt32() == SixDegrees ? component : bodies;
        }

        if (bodies is null)
            return;
        var (count, _) = (bodies.ReadCount(), bodies.Take(4));
        string[] names = [.. setup.Bodies.Where(body => body.IsEnabled || count == setup.Bodies.Count).Select(body => body.Name)];
        if (count != names.Length || bodies.Left != count * BodyBytes)
            throw new FormatException("a frame does not have the bodies that QTM's settings list");

        foreach (var sameName in names.Select(name => (Name: name, Body: bodies.Part(BodyBytes))).GroupBy(each => each.Name, each => each.Body))
        {
            feed.Add(sameName.Key, arrivalUs, () => sameName.ToArray() is not [var body] ? throw new FormatException("two bodies have the same name")
                : body.ReadSingles() is { X: not double.NaN } position ? setup.Format.FromAxes(position, body.ReadSingles(), body.ReadSingles(), body.ReadSingles(), stampUs > 0 ? stampUs / 1e6 : null)
                : null);
        }
    }

    /// <summary>Each element at one of the paths below the root, in order, with its own text. No tree is built, so depth costs nothing.</summary>
    private static List<(string Path, string Text)> Texts(string xml, params string[] paths)
    {
        List<(string Path, string Text)> found = [];
        var (names, foundDepth) = (new string[3], -1);
        try
        {
            using var reader = XmlReader.Create(new StringReader(xml), new() { DtdProcessing = DtdProcessing.Prohibit, CheckCharacters = false });
            while (reader.Read())
            {
                if (reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA && reader.Depth == foundDepth + 1)
                    found[^1] = (found[^1].Path, reader.Value.Trim());
                if (reader.NodeType != XmlNodeType.Element || reader.Depth < 1 || reader.Depth > names.Length)
                    continue;
                names[reader.Depth - 1] = reader.Name;
                var path = string.Join('/', names[..reader.Depth]);
                foundDepth = paths.Contains(path) ? reader.Depth : -1;
                if (foundDepth > 0)
                    found.Add((path, ""));
            }
        }
        catch (XmlException error)
        {
            throw new FormatException($"QTM's settings are not XML, at line {error.LineNumber}");
        }

        return found;
    }
}
