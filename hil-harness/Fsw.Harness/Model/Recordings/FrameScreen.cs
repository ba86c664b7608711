using Fsw.Harness.Model.Recordings.Layouts;

namespace Fsw.Harness.Model.Recordings;

/// <summary>Judges frames by those that follow: zeros before the first fix, stale stamps, and rows that are not one body's.</summary>
internal sealed class FrameScreen(IFrameSource source)
{
    private const int MaxLeadingZeros = 200_000;
    private const int MaxStale = 100;
    private const int MaxStaleAtEnd = 5;
    private const double LeapM = 0.05;

    private readonly OddRowCounter _zeros = new("exact zeros, from which the pose leaps, were taken for frames before the first fix.");
    private readonly OddRowCounter _stale = new("the stamp is stale, far behind those before and after it, so the row was left out.");
    private readonly OddRowCounter _zigzags = new("the position leaps away and straight back. If the rows are of several bodies, title their names' column 'body'.");
    private IEnumerator<RecordedFrame>? _frames;

    public IEnumerable<string> Notes => [.. _zeros.NotesBy(source.Counted), .. _stale.NotesBy(source.Counted), .. _zigzags.Count >= 3 ? _zigzags.NotesBy(source.Counted) : []];

    public RecordedFrame? Next() => (_frames ??= Watched(WithoutStale(WithoutLeadingZeros())).GetEnumerator()).MoveNext() ? _frames.Current : null;

    private static bool IsZero(RecordedFrame frame) => frame.PositionM == Vec3.Zero && frame.HeadingRad == 0;

    private static double Apart(RecordedFrame a, RecordedFrame b) => (a.PositionM!.Value - b.PositionM!.Value).Length;

    /// <summary>A body that truly starts at the origin goes on at about the speed at which it left.</summary>
    private static bool IsFirstFix(RecordedFrame zero, RecordedFrame fix, RecordedFrame next)
    {
        var (leapS, stepS) = ((double)(fix.StampS - zero.StampS), (double)(next.StampS - fix.StampS));
        var (leapMPerS, onMPerS) = (Apart(zero, fix) / Math.Max(leapS, 1e-9), Apart(fix, next) / Math.Max(stepS, 1e-9));
        return (zero.StampS == 0 && leapS > (double)RecordingLimits.MaxDurationS)
            || (Apart(zero, fix) > LeapM && ((leapMPerS > 5 && leapMPerS > 5 * onMPerS) || (leapS <= 0.5 && leapMPerS > 0.5 && leapMPerS > 20 * onMPerS)));
    }

    private IEnumerable<RecordedFrame> WithoutLeadingZeros()
    {
        List<RecordedFrame> held = [], fixes = [];
        while (fixes.Count < 2 && held.Count < MaxLeadingZeros && source.Next() is { } frame)
        {
            if (held.Count == 0 && !IsZero(frame))
            {
                yield return frame;
                if (frame.PositionM is null)
                    continue;
                break;
            }

            held.Add(frame);
            if (frame.PositionM is not null && (fixes.Count > 0 || !IsZero(frame)))
                fixes.Add(frame);
        }

        var first = fixes.Count == 2 ? held.IndexOf(fixes[0]) : 0;
        var unfixed = first > 0 && IsFirstFix(held.Take(first).Last(IsZero), fixes[0], fixes[1]) ? first : 0;
        held[..unfixed].ForEach(zero => _zeros.Add(zero.Line));
        foreach (var frame in held.Skip(unfixed))
            yield return frame;
        while (source.Next() is { } frame)
            yield return frame;
    }

    private IEnumerable<RecordedFrame> WithoutStale(IEnumerable<RecordedFrame> frames)
    {
        List<RecordedFrame> behind = [];
        var receivedTimes = (source as TextFrameSource)?.ReceivedTitle;
        decimal? latestS = null;
        foreach (var frame in frames)
        {
            // A lost frame's stamp may be anything.
            if (frame.PositionM is null || (IsZero(frame) && behind.Count == 0 && frame.StampS <= latestS))
            {
                yield return frame;
            }
            else if (latestS - frame.StampS > RecordingLimits.MaxStepBackS)
            {
                behind.Add(frame);
                if (behind.Count > MaxStale)
                    throw Backwards();
            }
            else
            {
                // A second run climbs back step by step. After stale stamps, time leaps back to where it was.
                if (behind.Count > 0 && (frame.StampS <= latestS || frame.StampS - behind[^1].StampS <= 2 * (behind[^1].StampS - behind[0].StampS) / Math.Max(1, behind.Count - 1)))
                    throw Backwards();
                LeaveOut();
                latestS = Math.Max(latestS ?? frame.StampS, frame.StampS);
                yield return frame;
            }
        }

        if (behind.Count > (receivedTimes is null ? 0 : MaxStaleAtEnd))
            throw Backwards();
        LeaveOut();

        void LeaveOut()
        {
            foreach (var stale in behind)
                _stale.Add(stale.Line);
            behind.Clear();
        }

        InputException Backwards() => source.Refusal($"time runs backwards, by {latestS - behind[0].StampS:0.######} s. Sort the rows, or split the file if it holds two runs."
            + (receivedTimes is null ? "" : $" If the stamps are at fault, give --time-column {receivedTimes}."), behind[0].Line);
    }

    private IEnumerable<RecordedFrame> Watched(IEnumerable<RecordedFrame> frames)
    {
        RecordedFrame? first = null, before = null, last = null;
        var (steps, repeats) = (0L, 0L);
        foreach (var frame in frames)
        {
            yield return frame;
            if (frame.PositionM is null || IsZero(frame))
                continue;
            if (last is { } previous)
            {
                steps += frame.StampS > previous.StampS ? 1 : 0;
                repeats += frame.StampS == previous.StampS && Apart(frame, previous) > 0 ? 1 : 0;
                if (before is { } earlier && Apart(earlier, previous) > Math.Max(LeapM, 5 * Apart(earlier, frame)))
                    _zigzags.Add(previous.Line);
            }

            (first, before, last) = (first ?? frame, last, frame);
        }

        if (steps > 0 && repeats > 4 * (steps + 1) && last?.StampS - first?.StampS >= steps / 2m)
            throw source.Refusal($"{repeats + steps + 1} poses share only {steps + 1} stamps. A spreadsheet may have rounded the stamps, or the parts of a second are in another column.", first!.Value.Line);
    }
}
