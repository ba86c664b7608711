using System;

namespace Fsw.Board.Link;

/// <summary>Keeps the board connected and sends its reports. It has a thread of its own, and alone may block or allocate.</summary>
internal sealed class BoardLink
{
    public const int FirstRetryMs = 250, LongestRetryMs = 4000;

    /// <summary>A connection that lasted this long starts the back-off afresh.</summary>
    public const int SteadyUs = 5_000_000;

    /// <summary>Steady reports suppress M2Mqtt's pings, so a dead connection shows only as a queue that stays full.</summary>
    public const int StuckUs = 2_000_000;

    private const int PollMs = 100;

    private readonly IHost host;
    private readonly IMqtt mqtt;
    private readonly Mailbox mailbox;
    private readonly string name, downTopic;
    private int retryMs = FirstRetryMs;
    private long retryAtUs, connectedUs, sentUs;
    private bool stopping;

    public BoardLink(string name, IHost host, IMqtt mqtt, Mailbox mailbox)
    {
        this.name = name;
        this.host = host;
        this.mqtt = mqtt;
        this.mailbox = mailbox;
        downTopic = Topics.Down(name);
    }

    public void Run()
    {
        while (!stopping)
        {
            Turn();
            mailbox.Down.Wait(PollMs);
        }

        mailbox.Connected = false;
        mqtt.Close();
    }

    /// <summary>From any thread.</summary>
    public void Stop() => stopping = true;

    /// <summary>Does whatever is due.</summary>
    public void Turn()
    {
        try
        {
            if (!mailbox.Connected)
            {
                if (host.NowUs >= retryAtUs)
                    Connect();
            }
            else if (mqtt.IsConnected)
            {
                SendReports();
            }
            else
            {
                Drop("The connection to the broker dropped.");
            }
        }
        catch (Exception error)
        {
            Drop(error.Message);
        }
    }

    private void Connect()
    {
        mqtt.Connect("fsw-" + name, Topics.Status(name), Topics.Offline, (message, retained) => mailbox.Up.Offer(message, retained, host.NowUs));
        mqtt.Subscribe(Topics.Up(name));
        var online = new byte[Topics.Online.Length];
        for (int i = 0; i < online.Length; i++)
            online[i] = (byte)Topics.Online[i];
        mqtt.Publish(Topics.Status(name), online, retain: true);

        // What is left from the last connection would give the ground a false clock.
        for (int i = 0; i < ReportQueue.Capacity; i++)
            mailbox.Down.Take();
        connectedUs = sentUs = host.NowUs;
        mailbox.Connected = true;
        host.Log("Online as " + name + ".");
    }

    private void SendReports()
    {
        for (int i = 0; i < ReportQueue.Capacity && mailbox.Down.Take() is { } report; i++)
        {
            try
            {
                mqtt.Publish(downTopic, report, retain: false);
                sentUs = host.NowUs;
            }
            catch (Exception)
            {
                mailbox.Unsent++;
                if (host.NowUs - sentUs >= StuckUs)
                    throw;
            }
        }
    }

    private void Drop(string cause)
    {
        if (mailbox.Connected)
        {
            mailbox.Connected = false;
            mailbox.Disconnections++;
            if (host.NowUs - connectedUs >= SteadyUs)
                retryMs = FirstRetryMs;
        }

        mqtt.Close();
        retryAtUs = host.NowUs + retryMs * 1000L;
        retryMs = retryMs * 2 < LongestRetryMs ? retryMs * 2 : LongestRetryMs;
        host.Log("Offline: " + cause);
    }
}
