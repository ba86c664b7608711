using System;
using System.Reflection;
using System.Threading;
using Fsw.Core;

namespace Fsw.NanoDriver;

/// <summary>A cycle's input.</summary>
internal sealed class Cycle
{
    public uint NowUs;
    public byte[][] Frames = null!;

    /// <summary>Set on the first cycle after a boot.</summary>
    public bool Boots;
    public int VehicleId, BootId;

    public FlightComputer Boot() => new((byte)VehicleId, BootId);
}

/// <summary>Reads the tape, with one part in the heap at a time.</summary>
internal sealed class TapeReader
{
    private byte[] bytes = null!;
    private int at;
    private int nextPart;

    public TapeReader() => LoadPart();

    public int Number()
    {
        at += 4;
        return BitConverter.ToInt32(bytes, at - 4);
    }

    /// <summary>Null at the end.</summary>
    public Cycle? Next()
    {
        var cycle = new Cycle();
        int record;
        while ((record = Number()) < 0)
        {
            if (record == Protocol.EndRecord)
                return null;
            if (record == Protocol.NextPartRecord)
            {
                LoadPart();
                continue;
            }

            cycle.Boots = true;
            cycle.VehicleId = Number();
            cycle.BootId = Number();
        }

        cycle.NowUs = BitConverter.ToUInt32(bytes, at);
        at += 4;
        cycle.Frames = new byte[record][];
        for (int i = 0; i < record; i++)
        {
            var frame = new byte[Number()];
            Array.Copy(bytes, at, frame, 0, frame.Length);
            at += frame.Length;
            cycle.Frames[i] = frame;
        }

        return cycle;
    }

    public Cycle[] All()
    {
        var cycles = new System.Collections.ArrayList();
        while (Next() is { } cycle)
            cycles.Add(cycle);
        return (Cycle[])cycles.ToArray(typeof(Cycle));
    }

    private void LoadPart()
    {
        string name = Protocol.TapeName + (nextPart < 10 ? "0" : "") + nextPart++.ToString();
        MethodInfo text = Assembly.Load(name).GetType(Protocol.TapeName + "." + name).GetMethod(Protocol.TapeMethod);
        var base64 = (string)text.Invoke(null, null);
        bytes = null!;
        at = 0;
        try
        {
            bytes = Convert.FromBase64String(base64);
        }
        catch (OutOfMemoryException)
        {
            // The free heap was in pieces. That failure asks for a compaction, which the interpreter does between time slices.
            Thread.Sleep(1);
            bytes = Convert.FromBase64String(base64);
        }
    }
}
