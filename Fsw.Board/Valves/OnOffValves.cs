using System;
using Fsw.Board.Hosting;
using Fsw.Board.Setup;

namespace Fsw.Board.Valves;

/// <summary>Opens each valve for whole periods, on plain outputs. What a part of a period asks for is carried over.</summary>
internal sealed class OnOffValves : ValveDriver
{
    private readonly IOutputLine[] lines;
    private readonly bool[] high;
    private readonly int[] owedUs;
    private int periodUs;

    public OnOffValves(PinMap map, IPins pins, IHost host)
        : base(map, pins, host)
    {
        lines = new IOutputLine[Count];
        high = new bool[Count];
        owedUs = new int[Count];
        for (int i = 0; i < Count; i++)
            lines[i] = pins.OpenLine(map.Valves[i]);
    }

    protected override int SetPeriod(int periodUs) => (this.periodUs = periodUs) * TicksPerUs;

    protected override bool Write(int[] onTimeUs)
    {
        bool[] levels = high;
        int period = periodUs;
        for (int i = Count - 1; i >= 0; i--)
        {
            int wantedUs = onTimeUs[i];
            bool open = wantedUs >= period;
            if (wantedUs > 0 && !open)
            {
                wantedUs += owedUs[i];
                open = wantedUs > period >> 1;
                owedUs[i] = open ? wantedUs - period : wantedUs;
            }

            if (open != levels[i])
            {
                lines[i].Toggle();
                levels[i] = open;
            }
        }

        return true;
    }

    protected override void Close()
    {
        for (int i = Count - 1; i >= 0; i--)
        {
            if (high[i])
            {
                lines[i].Toggle();
                high[i] = false;
            }
        }

        Array.Clear(owedUs, 0, Count);
    }

    protected override void ForceClosed()
    {
        Close();
        for (int i = 0; i < Count; i++)
            lines[i].Lower();
    }
}
