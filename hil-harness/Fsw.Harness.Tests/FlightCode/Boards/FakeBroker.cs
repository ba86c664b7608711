using System.Text;
using Fsw.Board.Network;
using Fsw.Harness.Live.Network;

namespace Fsw.Harness.Tests.FlightCode.Boards;

/// <summary>A broker and the connection to it, byte by byte as in the MQTT 3.1.1 standard. It gives a few bytes at a time, as TCP may.</summary>
internal sealed class FakeBroker(FakeHost host) : IBroker, IConnection
{
    private const int BytesAtATime = 97;

    private readonly Queue<byte> _toBoard = new();
    private bool _isOpen;

    /// <summary>Lets the board read what has been delivered.</summary>
    public Action Delivered { get; set; }

    /// <summary>What happens while a connection is being made.</summary>
    public Action Connecting { get; set; }

    public int Handshakes { get; private set; }

    public bool BrokerIsUp { get; set; } = true;

    public bool IsBlocked { get; set; }

    public bool IsConnected { get; set; }

    public bool ConnectingStalls { get; set; }

    public byte ConnectAnswer { get; set; }

    public byte SubscribeAnswer { get; set; }

    public byte[] User { get; set; }

    public byte[] Password { get; set; }

    public List<long> AttemptsUs { get; } = [];

    public int Pings { get; private set; }

    /// <summary>The client id, the will's topic and text, and any login.</summary>
    public string[] Greeting { get; private set; }

    public string Subscription { get; private set; }

    public Queue<Message> Sent { get; } = [];

    /// <summary>A read would wait.</summary>
    public bool IsQuiet => _isOpen && IsConnected && _toBoard.Count == 0;

    public int LocalAddress { get; set; } = BitConverter.ToInt32([127, 0, 0, 1]);

    public bool CanWrite => !IsBlocked;

    public IConnection Connect()
    {
        AttemptsUs.Add(host.NowUs);
        Connecting?.Invoke();
        if (!BrokerIsUp)
            throw new IOException("No broker.");
        (_isOpen, IsConnected, IsBlocked, Subscription) = (true, true, false, null);
        _toBoard.Clear();
        return this;
    }

    public void Secure() => Handshakes++;

    public int Read(byte[] buffer, int start, int count)
    {
        count = IsConnected ? Math.Min(Math.Min(count, BytesAtATime), _toBoard.Count) : 0;
        for (var i = 0; i < count; i++)
            buffer[start + i] = _toBoard.Dequeue();
        return count;
    }

    public void Write(byte[] buffer, int count)
    {
        if (!IsConnected)
            throw new IOException("The connection is gone.");
        using var packet = new BinaryReader(new MemoryStream(buffer, 0, count));
        var (first, length) = (packet.ReadByte(), packet.Read7BitEncodedInt());
        Assert.AreEqual(count, packet.BaseStream.Position + length);
        string Text() => Encoding.UTF8.GetString(packet.ReadBytes(packet.ReadByte() << 8 | packet.ReadByte()));
        switch (first)
        {
            case 0x10:
                Assert.AreEqual(("MQTT", 4), (Text(), packet.ReadByte()));
                var flags = packet.ReadBytes(3)[0];
                Assert.AreEqual(0b0010_0110, flags & 0b0011_1111, "A clean session, and a will that is retained at QoS 0.");
                Greeting = [.. Enumerable.Range(0, 3 + (flags >> 7) + (flags >> 6 & 1)).Select(_ => Text())];
                Queue(0x20, 2, 0, ConnectAnswer);
                break;
            case 0x82:
                var id = packet.ReadBytes(2);
                Subscription = Text();
                Queue(0x90, 3, id[0], id[1], SubscribeAnswer);
                break;
            case 0xC0:
                Pings++;
                Queue(0xD0, 0);
                break;
            default:
                Assert.AreEqual(0x30, first & 0xFE);
                Sent.Enqueue(new(Text(), packet.ReadBytes(count), Retained: first == 0x31));
                break;
        }
    }

    public void Dispose() => (_isOpen, IsConnected, Subscription) = (false, false, null);

    public void Queue(params byte[] bytes) => Array.ForEach(bytes, _toBoard.Enqueue);

    public void Deliver(byte[] message, bool retained = false)
    {
        if (!IsConnected || Subscription is null)
            return;
        using var bytes = new MemoryStream();
        using var packet = new BinaryWriter(bytes);
        packet.Write((byte)(retained ? 0x31 : 0x30));
        packet.Write7BitEncodedInt(2 + Subscription.Length + message.Length);
        packet.Write([0, (byte)Subscription.Length, .. Encoding.UTF8.GetBytes(Subscription), .. message]);
        Queue(bytes.ToArray());
        Delivered();
    }
}
