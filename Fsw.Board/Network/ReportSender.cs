using System;
using Fsw.Board.Hosting;
using Fsw.Board.Link;
using Fsw.Core.Link;
using Fsw.Core.Setup;

namespace Fsw.Board.Network;

/// <summary>Sends the board's reports by datagram, by the broker or by both, on a thread of its own. What cannot go at once is dropped, so nothing piles up.</summary>
internal sealed class ReportSender
{
    /// <summary>Often enough that one lost answer does not use up <see cref="BrokerListener.PatienceMs"/>.</summary>
    public const int PingPeriodUs = 2_000_000;

    private const int PollMs = 250;

    private readonly IHost host;
    private readonly Mailbox mailbox;
    private readonly BrokerListener broker;
    private readonly DatagramListener? datagrams;
    private readonly byte[] downTopic, healthTopic;
    private readonly byte[] buffer = new byte[DatagramLayout.DownBytes];
    private readonly int[] healthWords = new int[HealthLayout.End + 1];
    private readonly int missingLaws = Laws.Missing() << HealthLayout.MissingLawsShift;
    private readonly byte[] health = new byte[4 * (HealthLayout.End + 1)];
    private long healthDueUs, pingDueUs;
    private bool stopping;

    public ReportSender(string name, IHost host, Mailbox mailbox, BrokerListener broker, DatagramListener? datagrams)
    {
        this.host = host;
        this.mailbox = mailbox;
        this.broker = broker;
        this.datagrams = datagrams;
        downTopic = MqttPackets.Field(Topics.Down(name));
        healthTopic = MqttPackets.Field(Topics.Health(name));
        healthWords[0] = Frame.FirstWord(FrameKind.Health, Topics.Address(name));
    }

    public void Run()
    {
        while (!stopping)
        {
            try
            {
                Turn();
            }
            catch (OutOfMemoryException)
            {
                // There may be heap again later, and without this thread no report would go until a reset.
                mailbox.Unsent++;
            }

            mailbox.Down.Wait(PollMs);
        }
    }

    /// <summary>From any thread.</summary>
    public void Stop() => stopping = true;

    /// <summary>Sends whatever is due.</summary>
    public void Turn()
    {
        long nowUs = host.NowUs;
        ReportQueue queue = mailbox.Down;
        for (int i = 0; i < ReportQueue.Capacity && queue.Oldest() is { } report; i++)
        {
            if (!Send(downTopic, report, queue.OldestLength, nowUs))
                mailbox.Unsent++;
            if (!queue.Release())
                break;
        }

        if (nowUs >= healthDueUs)
        {
            healthDueUs = nowUs + HealthLayout.PeriodUs;
            WriteHealth((int)nowUs);
            Send(healthTopic, health, health.Length, nowUs);
        }

        if (nowUs >= pingDueUs && ToBroker(MqttPackets.PutHeader(buffer, MqttPackets.Ping, 0)))
            pingDueUs = nowUs + PingPeriodUs;
        mailbox.SenderBusyUs += (int)(host.NowUs - nowUs);
    }

    /// <summary>False if it went by neither way.</summary>
    private bool Send(byte[] topic, byte[] message, int length, long nowUs)
    {
        DatagramChannel? channel = mailbox.Channel;
        bool published = (channel == null || !channel.WorksAt(nowUs)) && Publish(topic, message, length);
        if (channel == null || datagrams?.Port is not { } port)
            return published;

        try
        {
            Array.Copy(message, 0, buffer, DatagramLayout.Payload, length);
            channel.Seal(buffer, DatagramLayout.Payload + length, published ? DatagramLayout.AlsoByBroker : 0, nowUs, (int)nowUs);
            port.Send(buffer, DatagramLayout.Payload + length);
            return true;
        }
        catch (Exception)
        {
            return published;
        }
    }

    private bool Publish(byte[] topic, byte[] message, int length)
    {
        int at = MqttPackets.PutHeader(buffer, MqttPackets.Publish, topic.Length + length);
        Array.Copy(topic, 0, buffer, at, topic.Length);
        Array.Copy(message, 0, buffer, at + topic.Length, length);
        return ToBroker(at + topic.Length + length);
    }

    private bool ToBroker(int count)
    {
        if (broker.Online is not { } connection)
            return false;

        try
        {
            if (!connection.CanWrite)
                return false;
            connection.Write(buffer, count);
            return true;
        }
        catch (Exception)
        {
            // Part of a packet may have gone, so the connection is of no more use. Its listener makes a new one.
            connection.Dispose();
            return false;
        }
    }

    private void WriteHealth(int nowUs)
    {
        int[] words = healthWords;
        DatagramChannel? channel = mailbox.Channel;
        words[2] = nowUs;
        words[HealthLayout.BootId] = mailbox.BootId;
        words[HealthLayout.Flags] = missingLaws | (channel != null ? HealthLayout.HasKey : 0) | (mailbox.HeapTooSmall ? HealthLayout.HeapTooSmall : 0);
        words[HealthLayout.LoadPercent] = mailbox.LoadPercent;
        words[HealthLayout.UplinkLagUs] = mailbox.UplinkLagUs;
        words[HealthLayout.Address] = datagrams == null ? 0 : datagrams.LocalAddress;
        words[HealthLayout.Port] = datagrams?.Port is { } port ? port.Number : 0;
        words[HealthLayout.Forged] = channel == null ? 0 : channel.Forged;
        words[HealthLayout.Replayed] = channel == null ? 0 : channel.Replayed;
        words[HealthLayout.Stale] = channel == null ? 0 : channel.Stale;
        Frame.Seal(words, health);
    }
}
