using System;
using System.Threading;
using Fsw.Board.Hosting;
using Fsw.Board.Link;
using Fsw.Core.Link;

namespace Fsw.Board.Network;

/// <summary>Keeps the board connected to the broker and reads what comes, on a thread of its own. A message of any size passes through one small buffer.</summary>
internal sealed class BrokerListener
{
    public const int FirstRetryMs = 250, LongestRetryMs = 4000;

    /// <summary>A connection that lasted this long starts the back-off afresh.</summary>
    public const int SteadyUs = 5_000_000;

    /// <summary>The broker answers pings, so a connection that is silent for this long is dead.</summary>
    public const int PatienceMs = 5000;

    private const int RestMs = 20;
    private const int MaxLengthBytes = 4;

    /// <summary>Null until the broker has accepted the board and its subscription.</summary>
    public IConnection? Online;

    private readonly IHost host;
    private readonly IBroker broker;
    private readonly Mailbox mailbox;
    private readonly DatagramListener? datagrams;
    private readonly string name;
    private readonly byte[] buffer;
    private IConnection? connection;
    private int retryMs = FirstRetryMs;
    private long retryAtUs, connectedUs;
    private bool stopping;

    /// <param name="datagrams">Null for a board that uses only the broker.</param>
    public BrokerListener(string name, IHost host, IBroker broker, Mailbox mailbox, DatagramListener? datagrams)
    {
        this.name = name;
        this.host = host;
        this.broker = broker;
        this.mailbox = mailbox;
        this.datagrams = datagrams;
        buffer = new byte[2 + Topics.Up(name).Length + Frame.MaxWords * 4];
    }

    private bool MustNotConnect => mailbox.Live && broker.ConnectingStalls;

    public void Run()
    {
        while (!stopping)
        {
            try
            {
                if (!Turn())
                    Thread.Sleep(RestMs);
            }
            catch (OutOfMemoryException)
            {
                // Even saying what went wrong takes heap. There may be some again later.
                Thread.Sleep(FirstRetryMs);
            }
        }

        Close();
    }

    /// <summary>From any thread.</summary>
    public void Stop()
    {
        stopping = true;
        connection?.Dispose();
    }

    /// <summary>Connects if that is due, or waits for one packet and acts on it. False if it could do neither yet.</summary>
    public bool Turn()
    {
        try
        {
            if (connection is { } open)
            {
                // An upload must lose no part, so it waits in the network. In flight nothing waits, or an abort would wait behind it.
                if (!mailbox.Live && !mailbox.Up.HasRoom)
                    return false;
                ReadPacket(open);
            }
            else
            {
                if (host.NowUs < retryAtUs || MustNotConnect)
                    return false;
                connection = broker.Connect();

                // That can take many seconds, in which a datagram may have armed the vehicle.
                if (MustNotConnect)
                {
                    Close();
                    return false;
                }

                connection.Secure();
                Write(connection, MqttPackets.ToConnect("fsw-" + name, Topics.Status(name), Topics.Offline, broker.User, broker.Password));
            }
        }
        catch (Exception error)
        {
            Drop(error);
        }

        return true;
    }

    private void ReadPacket(IConnection from)
    {
        byte[] bytes = buffer;
        Read(from, 2);
        long arrivalUs = host.NowUs;
        int firstByte = bytes[0], digit = bytes[1], length = digit & 0x7F;
        for (int place = 1; digit > 0x7F; place++)
        {
            if (place == MaxLengthBytes)
                throw NotMqtt();
            Read(from, 1);
            digit = bytes[0];
            length |= (digit & 0x7F) << 7 * place;
        }

        bool isMessage = (firstByte & MqttPackets.TypeMask) == MqttPackets.Publish && Online != null;
        if (!isMessage && length > bytes.Length)
            throw NotMqtt();
        for (int left = length; left > 0; left -= bytes.Length)
            Read(from, left < bytes.Length ? left : bytes.Length);

        if (!isMessage)
            Answer(from, firstByte, length);
        else if (firstByte != MqttPackets.Publish || length > bytes.Length || length < 2)
            mailbox.Up.Refuse();
        else
            Deliver(2 + (bytes[0] << 8 | bytes[1]), length, (int)arrivalUs);

        // Waiting for the rest of a long message is no work.
        if (length <= bytes.Length)
            mailbox.BrokerBusyUs += (int)(host.NowUs - arrivalUs);
    }

    private void Deliver(int start, int end, int arrivalUs)
    {
        if (datagrams != null && start + FrameQueue.KindByte < end && buffer[start + FrameQueue.KindByte] == (int)FrameKind.DatagramKey)
            datagrams.TakeKey(buffer, start, end - start);
        else
            mailbox.Up.Offer(buffer, start, end - start, mailbox.Holder, arrivalUs);
    }

    private void Answer(IConnection to, int firstByte, int length)
    {
        if (firstByte == MqttPackets.ConnectAnswer && length == 2)
        {
            if (buffer[1] != 0)
                throw new InvalidOperationException(Refusal(buffer[1]));
            Write(to, MqttPackets.ToSubscribe(Topics.Up(name)));
        }
        else if (firstByte == MqttPackets.SubscribeAnswer && length == 3 && Online == null)
        {
            if (buffer[2] > 2)
                throw new InvalidOperationException("The broker does not let this user read " + Topics.Up(name) + ".");
            GoOnline(to);
        }
        else if (firstByte != MqttPackets.PingAnswer && (firstByte & MqttPackets.TypeMask) != MqttPackets.Publish)
        {
            throw NotMqtt();
        }
    }

    private void GoOnline(IConnection to)
    {
        datagrams?.ListenAt(to.LocalAddress);
        Write(to, MqttPackets.ToRetain(Topics.Status(name), Topics.Online));
        connectedUs = host.NowUs;
        Online = to;
        mailbox.Connected = true;
        host.Log("Online as " + name + ".");
    }

    private void Read(IConnection from, int count)
    {
        for (int at = 0, got; at < count; at += got)
        {
            got = from.Read(buffer, at, count - at);
            if (got <= 0)
                throw new InvalidOperationException(Online == null ? "The broker closed the connection before it accepted the board. Check whether it wants TLS or a login." : "The broker closed the connection.");
        }
    }

    private void Drop(Exception cause)
    {
        if (Online != null && host.NowUs - connectedUs >= SteadyUs)
            retryMs = FirstRetryMs;
        Close();
        retryAtUs = host.NowUs + retryMs * 1000L;
        retryMs = retryMs * 2 < LongestRetryMs ? retryMs * 2 : LongestRetryMs;
        if (!stopping)
            host.Log("Offline: " + cause.Message);
    }

    private void Close()
    {
        if (Online != null)
            mailbox.Disconnections++;
        mailbox.Connected = false;
        IConnection? old = connection;
        connection = Online = null;
        old?.Dispose();
    }

    private static void Write(IConnection to, byte[] packet) => to.Write(packet, packet.Length);

    private static InvalidOperationException NotMqtt() => new("What answers at the broker's address does not speak MQTT 3.1.1.");

    private string Refusal(int code) => code switch
    {
        1 => "The broker does not take MQTT 3.1.1.",
        2 => "The broker refused the client id fsw-" + name + ".",
        4 or 5 => broker.User == null ? "The broker wants a user name and password." : "The broker refused the user name or password.",
        _ => "The broker is not taking clients (code " + code + ").",
    };
}
