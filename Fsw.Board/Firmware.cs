using System.Threading;
using Fsw.Board.Hosting;
using Fsw.Board.Link;
using Fsw.Board.Network;
using Fsw.Board.Setup;
using Fsw.Board.Valves;

namespace Fsw.Board;

/// <summary>The firmware's parts, put together. Each has a thread of its own, and only <see cref="Loop"/> touches the valves.</summary>
internal sealed class Firmware
{
    public readonly Mailbox Mailbox = new();
    public readonly ControlLoop Loop;
    public readonly ConfigurationLoader Loader;
    public readonly BrokerListener Broker;
    public readonly ReportSender Sender;

    /// <summary>Null on a board that uses only the broker.</summary>
    public readonly DatagramListener? Datagrams;

    /// <param name="openPort">Null for a board that uses only the broker.</param>
    public Firmware(string name, IHost host, ValveDriver valves, IBroker broker, DatagramPortOpener? openPort, Hmac hmac)
    {
        Loader = new ConfigurationLoader(Mailbox);
        Loop = new ControlLoop(name, host, valves, Mailbox, Loader);
        Datagrams = openPort == null ? null : new DatagramListener(name, host, Mailbox, openPort, hmac);
        Broker = new BrokerListener(name, host, broker, Mailbox, Datagrams);
        Sender = new ReportSender(name, host, Mailbox, Broker, Datagrams);
    }

    /// <summary>What must run beside the loop, each on its own thread.</summary>
    public ThreadStart[] Helpers => Datagrams == null
        ? new ThreadStart[] { Loader.Run, Broker.Run, Sender.Run }
        : new ThreadStart[] { Loader.Run, Broker.Run, Sender.Run, Datagrams.Run };

    /// <summary>Closes the valves, and runs the board. It returns only if a setting is wrong.</summary>
    public static void Run(BoardSettings settings, IPins pins, IHost host, IBroker broker, DatagramPortOpener openPort, Hmac hmac)
    {
        // Pulses outlive a restart of the interpreter, so the valves are closed whatever else is wrong.
        ValveDriver? valves = settings.Pins.Problem() == null ? ValveDriver.Open(settings.Pins, pins, host) : null;
        if (settings.Problem() is { } problem)
        {
            host.Log("Wrong setting: " + problem);
            return;
        }

        var firmware = new Firmware(settings.Name, host, valves!, broker, settings.Link == LinkKind.Udp ? openPort : null, hmac);
        foreach (ThreadStart helper in firmware.Helpers)
            new Thread(helper).Start();

        // This does not pre-empt the other threads. It only gives the loop more of the turns.
        Thread.CurrentThread.Priority = ThreadPriority.Highest;
        firmware.Loop.Run();
    }

    /// <summary>From any thread.</summary>
    public void Stop()
    {
        Loop.Stop();
        Loader.Stop();
        Broker.Stop();
        Sender.Stop();
        Datagrams?.Stop();
    }
}
