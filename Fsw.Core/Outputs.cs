using System;

namespace Fsw.Core;

/// <summary>What one cycle asks of the hardware. Every cycle overwrites it.</summary>
public sealed class Outputs
{
    /// <summary>The size of one count of <see cref="AccelerationCounts"/>.</summary>
    public const double MPerS2PerCount = 1e-8;

    /// <summary>The master enable line. While it is false, all else is zero.</summary>
    public bool Enabled;

    /// <summary>On the table: how long each valve is to be open in the next period.</summary>
    public readonly int[] ValveOnTimeUs = new int[Limits.Jets];

    /// <summary>In orbit: the thrust acceleration along x, y and z.</summary>
    public readonly int[] AccelerationCounts = new int[3];

    internal Outputs()
    {
    }

    internal void Close()
    {
        Enabled = false;
        Array.Clear(ValveOnTimeUs, 0, ValveOnTimeUs.Length);
        Array.Clear(AccelerationCounts, 0, AccelerationCounts.Length);
    }
}
