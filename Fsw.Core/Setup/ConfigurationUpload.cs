using Fsw.Core.Link;

namespace Fsw.Core.Setup;

/// <summary>Gathers a configuration from its frames and validates it. Part of start-up: it allocates.</summary>
internal sealed class ConfigurationUpload
{
    /// <summary>The word, counted from 1, at which the last complete upload was refused; zero if it was accepted.</summary>
    public int FaultyWord;

    /// <summary>Set by the frame that completes a valid configuration.</summary>
    public Configuration? Completed;

    private int[]? words;
    private int wordsReceived;
    private int session;
    private int checksum;

    /// <summary>Takes a frame's part. False if the part does not fit the upload under way, or ends a bad one.</summary>
    public bool Add(FrameReader frame)
    {
        Completed = null;
        int[] source = frame.Words;
        int count = frame.PayloadEnd - ConfigurationLayout.Data;
        if (count <= 0)
            return false;

        int total = source[ConfigurationLayout.TotalWords], offset = source[ConfigurationLayout.Offset];
        if (total < 1 || total > ConfigurationLayout.MaxTotalWords || offset < 0 || offset > total - count)
            return false;

        if (offset == 0)
        {
            words = new int[total];
            wordsReceived = 0;
            session = frame.Session;
            checksum = source[ConfigurationLayout.Checksum];
        }

        if (words == null || total != words.Length || offset != wordsReceived || frame.Session != session || source[ConfigurationLayout.Checksum] != checksum)
            return false;

        for (int i = 0; i < count; i++)
            words[wordsReceived++] = source[ConfigurationLayout.Data + i];
        return wordsReceived < total || Finish(words);
    }

    private bool Finish(int[] whole)
    {
        words = null;
        var codec = new ConfigurationCodec(whole, reading: true);
        codec.Require(Frame.Checksum(whole, whole.Length) == checksum, "checksum");
        var configuration = new Configuration();
        configuration.Exchange(codec);
        codec.Require(codec.WordsUsed == whole.Length, "length");
        FaultyWord = codec.FaultyWord;
        if (FaultyWord == 0)
            Completed = configuration;
        return FaultyWord == 0;
    }
}
