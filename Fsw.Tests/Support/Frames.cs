using System;

namespace Fsw.Tests.Support;

internal static class Frames
{
    public static int Word(byte[] frame, int index) => BitConverter.ToInt32(frame, 4 * index);

    /// <summary>A copy with one word changed and a checksum that fits.</summary>
    public static byte[] With(byte[] frame, int index, int word)
    {
        var words = new int[frame.Length / 4];
        for (int i = 0; i < words.Length; i++)
            words[i] = i == index ? word : Word(frame, i);
        var copy = new byte[frame.Length];
        Frame.Seal(words, copy);
        return copy;
    }

    public static byte[] Numbered(byte[] frame, int sequence) => With(frame, 1, Rig.Session | sequence << 16);
}
