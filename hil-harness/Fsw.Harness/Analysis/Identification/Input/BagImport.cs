using Fsw.Harness.Model.Recordings;
using Fsw.Harness.Model.Recordings.Bags;
using Fsw.Harness.Model.Recordings.Bags.Containers;
using Fsw.Harness.Model.Recordings.Layouts;

namespace Fsw.Harness.Analysis.Identification.Input;

/// <summary>Takes valve commands from a binary log, and keeps them and the poses on one clock.</summary>
internal sealed class BagImport(string path, int jets, ValveOptions valves, List<string> notes) : IDisposable
{
    private readonly Bag _bag = new(path);
    private BagValves? _found;
    private bool _byReceiveTimes;

    /// <summary>Null unless the stamps are suspect.</summary>
    public StampCheck? Stamps { get; private set; }

    /// <summary>Call it before the poses are read, as it may move them to their receive times.</summary>
    public void ChooseClock(IFrameSource source, RecordingOptions options)
    {
        _found = new(_bag, jets, valves.Columns, ValveColumns.Option);
        var poses = source as BagFrameSource;
        var asked = BagClock.AsksForReceiveTimes(ValveOptions.TimeOption, valves.TimeColumn);
        if (asked is not true && _found.Clock.Fault is null && poses is not { UsesReceiveTimes: true })
            Stamps = StampCheck.Of(poses is null ? null : StampLag.Of(poses.Clock), StampLag.Of(_found.Clock), mayChoose: asked is null);
        var reason = !_found.Clock.HasReceiveTimes ? null
            : poses is { UsesReceiveTimes: true } ? "the poses' time is too"
            : _found.Clock.Fault ?? (Stamps is { UsesReceiveTimes: true } ? "the stamps seem stale, or from another clock" : null);
        _byReceiveTimes = asked ?? reason is not null;
        if (_byReceiveTimes && options.TimeColumn is null && poses is { Clock.HasReceiveTimes: true })
            poses.UsesReceiveTimes = true;
        notes.Add($"Valve states are from '{_found.Name}'. Their time is from {(_byReceiveTimes ? "the receive times" : "their stamps")}"
            + (asked is null && reason is not null ? $", because {reason}. To use the stamps, give {ValveOptions.TimeOption} {BagClock.Stamp}." : "."));
    }

    public IEnumerable<(long TimeUs, double[] Values)> Commands(decimal originS, CancellationToken stop)
    {
        decimal? lastS = null;
        foreach (var (timeS, states) in _found!.Commands(_byReceiveTimes))
        {
            stop.ThrowIfCancellationRequested();
            if (Math.Abs(timeS - originS) > RecordingLimits.MaxDurationS)
                throw _bag.Error($"a message of '{_found.Name}' is {timeS - originS:G3} s from the first pose. The valve commands and the poses must be on one clock.");
            if (lastS - timeS > RecordingLimits.MaxStepBackS)
                throw _bag.Error($"the time of '{_found.Name}' runs backwards, by {lastS - timeS:0.######} s.");
            lastS = Math.Max(timeS, lastS ?? timeS);
            yield return ((long)Math.Round((lastS.Value - originS) * 1e6m), states);
        }

        notes.AddRange([.. _bag.NotesByPart.Values.SelectMany(each => each).Except(notes)]);
    }

    public void Dispose() => _bag.Dispose();
}
