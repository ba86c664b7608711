using System;
using System.Threading;
using Fsw.Board.Hosting;
using Fsw.Board.Link;
using Fsw.Core.Link;

namespace Fsw.Board.Network;

/// <summary>Takes the holder's key, and then, on a thread of its own, the frames that come in datagrams.</summary>
internal sealed class DatagramListener
{
    private const int RestMs = 50;

    /// <summary>Null until the board has been online at an IPv4 address.</summary>
    public IDatagramPort? Port;

    /// <summary>As in <see cref="IConnection.LocalAddress"/>.</summary>
    public int LocalAddress;

    private readonly byte address;
    private readonly IHost host;
    private readonly Mailbox mailbox;
    private readonly DatagramPortOpener open;
    private readonly Hmac hmac;
    private readonly byte[] buffer = new byte[DatagramLayout.UpBytes];
    private bool stopping;

    public DatagramListener(string name, IHost host, Mailbox mailbox, DatagramPortOpener open, Hmac hmac)
    {
        address = Topics.Address(name);
        this.host = host;
        this.mailbox = mailbox;
        this.open = open;
        this.hmac = hmac;
    }

    /// <summary>Call with each new connection to the broker, as the network may have given the board another address.</summary>
    public void ListenAt(int localAddress)
    {
        if (Port != null && localAddress == LocalAddress)
            return;

        Close();
        LocalAddress = localAddress;
        if (localAddress != 0)
            Port = open(localAddress);
    }

    /// <summary>Only the first key of a claim counts, so that an old one cannot bring back old datagrams.</summary>
    public void TakeKey(byte[] bytes, int start, int length)
    {
        var frame = new FrameReader();
        int[] words = frame.Words;
        if (Port is not { } port || mailbox.Channel != null || !frame.Read(bytes, start, length) || frame.PayloadEnd != DatagramKeyLayout.End
            || frame.VehicleId != address || frame.Session != mailbox.Holder || words[DatagramKeyLayout.BootId] != mailbox.BootId
            || words[DatagramKeyLayout.Port] is < 1 or > 0xFFFF)
        {
            mailbox.Up.Refuse();
            return;
        }

        try
        {
            var key = new byte[DatagramKeyLayout.KeyBytes];
            Array.Copy(bytes, start + 4 * DatagramKeyLayout.Key, key, 0, key.Length);
            port.Aim(words[DatagramKeyLayout.Address], words[DatagramKeyLayout.Port]);
            mailbox.LastChannel = new DatagramChannel(key, hmac, address, words[DatagramKeyLayout.BootId], mailbox.PeriodUs, onBoard: true);
        }
        catch (Exception)
        {
            // The ground cannot be reached at that address, so the broker goes on carrying everything.
            mailbox.Up.Refuse();
        }
    }

    public void Run()
    {
        while (!stopping)
        {
            if (!Turn())
                Thread.Sleep(RestMs);
        }

        Close();
    }

    /// <summary>From any thread.</summary>
    public void Stop()
    {
        stopping = true;
        Port?.Dispose();
    }

    /// <summary>Waits for one datagram and passes on its frames. False if there was none to wait for.</summary>
    public bool Turn()
    {
        try
        {
            if (Port is not { } port)
                return false;

            int length = port.Receive(buffer);
            long arrivalUs = host.NowUs;
            if (mailbox.Channel is not { } channel)
                mailbox.Up.Refuse();
            else if (channel.Open(buffer, length, arrivalUs, (int)arrivalUs))
                Unpack(length, (int)arrivalUs);
            mailbox.DatagramBusyUs += (int)(host.NowUs - arrivalUs);
            return true;
        }
        catch (Exception)
        {
            // Some systems say here that an earlier datagram found nobody. The channel notices the silence by itself.
            return false;
        }
    }

    /// <summary>Each frame follows a byte that gives its length in words.</summary>
    private void Unpack(int end, int arrivalUs)
    {
        for (int at = DatagramLayout.Payload, length; at < end; at += length)
        {
            length = 4 * buffer[at++];
            if (at + length > end)
                mailbox.Up.Refuse();
            else
                mailbox.Up.Offer(buffer, at, length, mailbox.Holder, arrivalUs);
        }
    }

    private void Close()
    {
        IDatagramPort? old = Port;
        Port = null;
        mailbox.LastChannel = null;
        old?.Dispose();
    }
}
