using System;

namespace Fsw.Core.Link;

/// <summary>Checks a frame's size, version and checksum, and holds its words until the next.</summary>
internal sealed class FrameReader
{
    public readonly int[] Words = new int[Frame.MaxWords];
    public FrameKind Kind;
    public int VehicleId;
    public int Session;
    public int Sequence;

    /// <summary>On the vehicle's clock.</summary>
    public int StampUs;

    /// <summary>The index of the checksum, one past the payload.</summary>
    public int PayloadEnd;

    /// <summary>False for anything but a whole, undamaged frame of this version.</summary>
    public bool Read(byte[]? bytes) => bytes != null && Read(bytes, 0, bytes.Length);

    /// <summary>The same, for a frame that lies within a larger buffer.</summary>
    public bool Read(byte[] bytes, int start, int length)
    {
        if ((length & 3) != 0 || length <= Frame.HeaderWords * 4 || length > Frame.MaxWords * 4)
            return false;

        int[] words = Words;
        int last = (length >> 2) - 1, sum = last;
        for (int i = 0; i < last; i++)
        {
            // Frame.Checksum, in the same loop for speed.
            sum = (sum ^ (words[i] = BitConverter.ToInt32(bytes, start + (i << 2)))) * Frame.ChecksumFactor;
            sum ^= (int)((uint)sum >> 15);
        }

        int first = words[0], second = words[1];
        if ((first & 0xFFFF) != (Frame.Magic | Frame.Version << 8) || BitConverter.ToInt32(bytes, start + length - 4) != sum)
            return false;

        Kind = (FrameKind)(first >> 16 & 0xFF);
        VehicleId = first >> 24 & 0xFF;
        Session = second & 0xFFFF;
        Sequence = second >> 16 & 0xFFFF;
        StampUs = words[2];
        PayloadEnd = last;
        return true;
    }

    /// <summary>Whether the words from one index up to another hold positions and then velocities, each within its range.</summary>
    public bool HoldsState(int position, int velocity, int end)
    {
        int[] words = Words;
        for (int i = position; i < end; i++)
        {
            int word = words[i], limit = i < velocity ? Frame.MaxPositionCounts : Frame.MaxSpeedCounts;
            if (word > limit || word < -limit)
                return false;
        }

        return true;
    }
}
