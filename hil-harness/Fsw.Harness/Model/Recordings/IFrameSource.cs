using Fsw.Harness.Model.Recordings.Layouts;

namespace Fsw.Harness.Model.Recordings;

/// <summary>One body's frames as a file has them. <see cref="Recording"/> puts them in order and finds the gaps.</summary>
internal interface IFrameSource : IDisposable
{
    string Format { get; }

    string? Body { get; }

    RecordedSubject Subject { get; }

    UpAxis Up { get; }

    /// <summary>Null if the file gives none.</summary>
    double? RateHz { get; }

    /// <summary>Exact zeros are always a true pose.</summary>
    bool TrustsZeros { get; }

    /// <summary>What <see cref="RecordedFrame.Line"/> counts: "Line" or "Message".</summary>
    string Counted { get; }

    double FractionRead { get; }

    /// <summary>The line that was left out as cut short, if any.</summary>
    long? CutLine { get; }

    /// <summary>What was detected and assumed.</summary>
    IEnumerable<string> Description { get; }

    /// <summary>What was odd in the frames so far.</summary>
    IEnumerable<string> Notes { get; }

    RecordedFrame? Next();

    /// <param name="line">By default, that of the latest frame.</param>
    InputException Refusal(string cause, long? line = null);
}
