using Fsw.Core.Control;
using Fsw.Core.Link;
using Fsw.Core.Safety;
using Fsw.Core.Setup;

namespace Fsw.Core;

/// <summary>What comes of a whole upload: the stages that will fly it, or the word at which it was refused. Part of start-up: it allocates.</summary>
internal sealed class PreparedPilot
{
    /// <summary>Null if the configuration was refused.</summary>
    public readonly Pilot? Pilot;

    /// <summary>Counted from 1; zero if the configuration was accepted.</summary>
    public readonly int FaultyWord;

    /// <summary>It was refused only because the law's assembly, or the safety filter's, is not loaded.</summary>
    public readonly bool LacksLaw;

    public PreparedPilot(int[] words, FrameReader lastFrame, Clock clock, Outputs outputs)
    {
        var codec = new ConfigurationCodec(words, reading: true);
        codec.Require(Frame.Checksum(words, words.Length) == lastFrame.Words[ConfigurationLayout.Checksum], "checksum");
        var configuration = new Configuration();
        configuration.ReadOrWrite(codec);
        codec.Require(codec.WordsUsed == words.Length, "length");
        FaultyWord = codec.FaultyWord;
        if (FaultyWord != 0)
            return;

        LawFactory? factory = LawFactory.For(configuration.Law);
        LacksLaw = factory == null || FilterFactory.Find() == null;
        if (LacksLaw)
            FaultyWord = Configuration.LawWord;
        else
            Pilot = new Pilot(configuration, factory!, clock, outputs);
    }
}
