using System;

namespace Fsw.Core.Link;

/// <summary>Checks a frame's size, version and checksum, and holds its words until the next.</summary>
internal sealed class FrameReader
{
    // Adding 2²⁶ to a word within ±2²⁶ leaves its top five bits clear. That is within the range of a position and of a velocity.
    private const long SmallOffsets = 1L << 58 | 1L << 26, LargeBits = ~0x07FFFFFF_07FFFFFF;

    /// <summary>The payload, at its place in the frame. The header's words are not kept here.</summary>
    public readonly int[] Words = new int[Frame.MaxWords];
    public FrameKind Kind;
    public int VehicleId;
    public int Session;
    public int Sequence;

    /// <summary>On the vehicle's clock.</summary>
    public int StampUs;

    /// <summary>The index of the checksum, one past the payload.</summary>
    public int PayloadEnd;

    private bool allSmall;

    /// <summary>False for anything but a whole, undamaged frame of this version.</summary>
    public bool Read(byte[]? bytes) => bytes != null && Read(bytes, 0, bytes.Length);

    /// <summary>The same, for a frame that lies within a larger buffer.</summary>
    public bool Read(byte[] bytes, int start, int length)
    {
        if ((length & 3) != 0 || length <= Frame.HeaderWords * 4 || length > Frame.MaxWords * 4)
            return false;

        // A call costs far more than the bytes that it reads, so the words are read in pairs.
        long pair = BitConverter.ToInt64(bytes, start), sizes = 0;
        int first = (int)pair, second = (int)(pair >> 32), stampUs = BitConverter.ToInt32(bytes, start + 8), last = (length >> 2) - 1, i = Frame.HeaderWords;
        uint afterFirst = (uint)(last ^ first) * Frame.ChecksumFactor;
        uint afterSecond = (afterFirst ^ afterFirst >> 15 ^ (uint)second) * Frame.ChecksumFactor;
        uint sum = (afterSecond ^ afterSecond >> 15 ^ (uint)stampUs) * Frame.ChecksumFactor;
        int[] words = Words;
        for (; i + 1 < last; i += 2)
        {
            sizes |= (pair = BitConverter.ToInt64(bytes, start + (i << 2))) + SmallOffsets;
            words[i] = (int)pair;
            words[i + 1] = (int)(pair >> 32);
            uint afterLow = (sum ^ sum >> 15 ^ (uint)(int)pair) * Frame.ChecksumFactor;
            sum = (afterLow ^ afterLow >> 15 ^ (uint)(int)(pair >> 32)) * Frame.ChecksumFactor;
        }

        // The checksum, with the word before it, which may be left over.
        pair = BitConverter.ToInt64(bytes, start + length - 8);
        if (i < last)
        {
            sizes |= (int)pair + SmallOffsets;
            words[i] = (int)pair;
            sum = (sum ^ sum >> 15 ^ (uint)(int)pair) * Frame.ChecksumFactor;
        }

        if ((first & 0xFFFF) != (Frame.Magic | Frame.Version << 8) || (sum ^ sum >> 15 ^ (uint)(int)(pair >> 32)) != 0)
            return false;

        Kind = (FrameKind)(first >> 16 & 0xFF);
        VehicleId = first >> 24 & 0xFF;
        Session = second & 0xFFFF;
        Sequence = second >> 16 & 0xFFFF;
        StampUs = stampUs;
        PayloadEnd = last;
        allSmall = (sizes & LargeBits) == 0;
        return true;
    }

    /// <summary>Whether the payload's words from one index up to another hold positions and then velocities, each within its range.</summary>
    public bool HoldsState(int position, int velocity, int end) => allSmall || AreInRange(position, velocity, end);

    private bool AreInRange(int position, int velocity, int end)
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
