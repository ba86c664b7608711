using System;
using Fsw.Core.Link;

namespace Fsw.Core.Setup;

/// <summary>Gathers a configuration's words from its frames. Part of start-up: it allocates.</summary>
internal sealed class ConfigurationUpload
{
    private int[]? words;
    private int wordsReceived;
    private int session;
    private int checksum;

    /// <summary>Takes a frame's part. False if the part does not fit the upload under way.</summary>
    public bool Add(FrameReader frame)
    {
        if (Place(frame) is not { } target)
            return false;

        words = target;
        wordsReceived = End(frame);
        session = frame.Session;
        checksum = frame.Words[ConfigurationLayout.Checksum];
        return true;
    }

    /// <summary>The words, once, when the last part has been added. Otherwise null.</summary>
    public int[]? TakeWhole()
    {
        int[]? whole = words;
        if (whole == null || wordsReceived < whole.Length)
            return null;
        words = null;
        return whole;
    }

    /// <summary>The words as they will be once this frame is added, if it is the last part. Otherwise null.</summary>
    public int[]? Preview(FrameReader frame) => End(frame) == frame.Words[ConfigurationLayout.TotalWords] ? Place(frame) : null;

    private static int End(FrameReader frame) => frame.Words[ConfigurationLayout.Offset] + frame.PayloadEnd - ConfigurationLayout.Data;

    /// <summary>Copies the part into the words that it belongs to, and returns those. Null if it belongs to none.</summary>
    private int[]? Place(FrameReader frame)
    {
        int[] source = frame.Words;
        int count = frame.PayloadEnd - ConfigurationLayout.Data, total = source[ConfigurationLayout.TotalWords], offset = source[ConfigurationLayout.Offset];
        if (count <= 0 || total < 1 || total > ConfigurationLayout.MaxTotalWords || offset < 0 || offset > total - count)
            return null;

        // A new try at the same upload uses the same words, as a board has no room for two sets.
        bool sameUpload = words != null && total == words.Length && frame.Session == session && source[ConfigurationLayout.Checksum] == checksum;
        if (offset != 0 && !(sameUpload && offset == wordsReceived))
            return null;

        int[] target = sameUpload ? words! : new int[total];
        Array.Copy(source, ConfigurationLayout.Data, target, offset, count);
        return target;
    }
}
