using System.Threading;
using Fsw.Board.Link;
using Fsw.Board.Setup;
using Fsw.Board.Valves;

namespace Fsw.Board;

internal static class Firmware
{
    /// <summary>Closes the valves, and runs the board on this thread and one more. It returns only if a setting is wrong.</summary>
    public static void Run(BoardSettings settings, IPins pins, IHost host, IMqtt mqtt)
    {
        // Pulses outlive a restart of the interpreter, so the valves are closed whatever else is wrong.
        ValveDriver? valves = settings.Pins.Problem() == null ? ValveDriver.Open(settings.Pins, pins, host) : null;
        if (settings.Problem() is { } problem)
        {
            host.Log("Device/Settings.cs: " + problem);
            return;
        }

        var mailbox = new Mailbox();
        var loop = new ControlLoop(settings.Name, host, valves!, mailbox);
        new Thread(new BoardLink(settings.Name, host, mqtt, mailbox).Run).Start();

        // This does not pre-empt the network's threads. It only gives the loop more of the turns.
        Thread.CurrentThread.Priority = ThreadPriority.Highest;
        loop.Run();
    }
}
