using System;
using System.Threading;
using Fsw.Core;
using Fsw.Core.Link;

namespace Fsw.Board.Link;

/// <summary>
/// Takes a configuration without holding up a cycle. Its last part is many periods of work, so that part is kept back while a
/// thread of its own does the work, and is given to the flight computer afterwards. A replay sees only that it came later.
/// </summary>
internal sealed class ConfigurationLoader
{
    // What a configuration takes of a 32-bit interpreter's heap while it is built, with room left to fly. docs/firmware.md has the method.
    public const int BaseBytes = 14_000, BytesPerWord = 57;

    private const int Idle = 0, Kept = 1, Working = 2, Done = 3;
    private const int PollMs = 500;

    public readonly byte[] LastPart = new byte[Frame.MaxWords * 4];
    public int LastPartLength;

    /// <summary>A last part is being kept back.</summary>
    public bool Busy;

    /// <summary>As last measured; zero if that is not known.</summary>
    public int FreeHeapBytes;

    private readonly Mailbox mailbox;
    private readonly AutoResetEvent wanted = new(false);
    private FlightComputer? owner;
    private PreparedPilot? prepared;
    private int stage, admittedChecksum;
    private bool admitted, loaded, failed, stopping;

    public ConfigurationLoader(Mailbox mailbox) => this.mailbox = mailbox;

    /// <summary>Call when there is a new flight computer.</summary>
    public void Restart()
    {
        admitted = loaded = mailbox.HeapTooSmall = false;
        owner = null;
    }

    /// <summary>Whether the part that was last taken from the queue may go to the flight computer at all.</summary>
    public bool Admits(FrameQueue queue, FlightComputer computer)
    {
        if (Busy || computer.Live || queue.Length <= (ConfigurationLayout.Data + 1) * 4)
            return false;

        // A ground station repeats an upload until it hears the outcome, and there is no room to build the same thing twice.
        int checksum = Word(queue, ConfigurationLayout.Checksum);
        if (admitted && checksum == admittedChecksum && !(loaded && computer.HasFlown))
            return !loaded;

        int totalWords = Word(queue, ConfigurationLayout.TotalWords);
        mailbox.HeapTooSmall = FreeHeapBytes > 0 && totalWords > (FreeHeapBytes - BaseBytes) / BytesPerWord;
        admitted = !mailbox.HeapTooSmall;
        admittedChecksum = checksum;
        loaded = false;
        return admitted;
    }

    /// <summary>True if that part is the last, and has been copied to be given later.</summary>
    public bool KeepsBack(FrameQueue queue, FlightComputer computer)
    {
        int words = (queue.Length >> 2) - ConfigurationLayout.Data - 1;
        if (Word(queue, ConfigurationLayout.Offset) + words != Word(queue, ConfigurationLayout.TotalWords))
            return false;

        Array.Copy(queue.Bytes, queue.Start, LastPart, 0, LastPartLength = queue.Length);
        owner = computer;
        stage = Kept;
        return Busy = true;
    }

    /// <summary>Call after a cycle while <see cref="Busy"/>: the parts before the last have now been read.</summary>
    public void BeginWork()
    {
        if (Interlocked.CompareExchange(ref stage, Working, Kept) == Kept)
            wanted.Set();
    }

    /// <summary>Call before a cycle while <see cref="Busy"/>. True if the work is done, and <see cref="LastPart"/> is for this cycle.</summary>
    public bool HandOver(FlightComputer computer, bool held)
    {
        if (Interlocked.CompareExchange(ref stage, Idle, Done) != Done)
            return false;

        // A replay has every law, and would take what this board cannot. So the health report refuses that, and not the flight computer.
        PreparedPilot? result = prepared;
        bool usable = result is { LacksLaw: false } && owner == computer && held && !computer.Live;
        mailbox.HeapTooSmall |= failed;
        prepared = null;
        owner = null;
        Busy = false;
        if (usable)
        {
            computer.Prepared = result;
            loaded = result!.Pilot != null;
        }

        return usable;
    }

    /// <summary>The loader's own thread.</summary>
    public void Run()
    {
        while (!stopping)
        {
            wanted.WaitOne(PollMs, false);
            Turn();
        }
    }

    /// <summary>From any thread.</summary>
    public void Stop()
    {
        stopping = true;
        wanted.Set();
    }

    /// <summary>Does the work, if there is any.</summary>
    public void Turn()
    {
        if (Interlocked.CompareExchange(ref stage, Working, Working) != Working)
            return;

        try
        {
            failed = false;
            prepared = owner?.Prepare(LastPart, LastPartLength);
        }
        catch (OutOfMemoryException)
        {
            failed = true;
        }
        finally
        {
            Interlocked.CompareExchange(ref stage, Done, Working);
        }
    }

    private static int Word(FrameQueue queue, int index) => BitConverter.ToInt32(queue.Bytes, queue.Start + 4 * index);
}
