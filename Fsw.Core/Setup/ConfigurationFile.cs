using System;
using Fsw.Core.Link;

namespace Fsw.Core.Setup;

/// <summary>A configuration at rest: a frame's first word, the configuration's words, and a frame's checksum. Ground code, which allocates.</summary>
internal static class ConfigurationFile
{
    public static byte[] Write(Configuration configuration)
    {
        int[] words = WordsOf(configuration), whole = new int[words.Length + 2];
        whole[0] = Frame.FirstWord(FrameKind.Configuration, 0);
        Array.Copy(words, 0, whole, 1, words.Length);
        var file = new byte[whole.Length * 4];
        Frame.Seal(whole, file);
        return file;
    }

    /// <summary>The configuration's words.</summary>
    public static int[] Read(byte[] file)
    {
        int count = file.Length / 4 - 2;
        if (count < 1 || count > ConfigurationLayout.MaxTotalWords || file[0] != Frame.Magic)
            throw new ArgumentException("this is not a configuration from `fsw export`");
        if (file[1] > Frame.Version)
            throw new ArgumentException("the configuration has a newer format than this flight code reads");

        int[] whole = new int[count + 2], words = new int[count];
        for (int i = 0; i < whole.Length; i++)
            whole[i] = BitConverter.ToInt32(file, 4 * i);
        if (file.Length % 4 != 0 || whole[count + 1] != Frame.Checksum(whole, count + 1))
            throw new ArgumentException("the configuration is damaged or cut short");
        Array.Copy(whole, 1, words, 0, count);
        return words;
    }

    /// <exception cref="ArgumentException">A field is out of range; the message names it.</exception>
    public static int[] WordsOf(Configuration configuration)
    {
        var codec = new ConfigurationCodec(new int[ConfigurationLayout.MaxTotalWords], reading: false);
        configuration.ReadOrWrite(codec);
        if (codec.FaultyField != null)
            throw new ArgumentException(codec.FaultyField + " is outside the range that the flight code accepts");
        var words = new int[codec.WordsUsed];
        Array.Copy(codec.Words, words, words.Length);
        return words;
    }
}
