using Fsw.Harness.Model.Recordings.Layouts;

namespace Fsw.Harness.Model.Recordings.Bags;

/// <summary>Watches one topic's header stamps beside its receive times, to tell whether the stamps can be trusted.</summary>
internal sealed class BagClock
{
    public const string Stamp = "stamp", Received = "received";

    private const int MaxLags = 512;

    private readonly List<double> _lagsS = [];
    private long _stride = 1, _missing, _zero, _repeated;
    private decimal? _latestS;
    private decimal _stepBackS;
    private (decimal Stamp, decimal Received) _lastS, _stepS, _roughnessS;

    public long Count { get; private set; }

    public bool HasStamps => _missing == 0;

    public bool HasReceiveTimes { get; private set; }

    /// <summary>The stamps are spaced far more evenly than the receive times.</summary>
    public bool StampsAreSteadier => 2 * _roughnessS.Stamp < _roughnessS.Received;

    /// <summary>Why the stamps cannot be used. Null if they can.</summary>
    public string? Fault => !HasStamps ? "the messages have no stamps"

        // A simulation's clock starts at zero, so zeros count only after another stamp, or as repeats.
        : _zero > 0 || (_latestS == 0 && Count > 1) ? "stamps are zero"
        : _stepBackS > RecordingLimits.MaxStepBackS ? $"the stamps run backwards, by up to {_stepBackS:0.######} s"
        : _repeated > Count / 10 + 1 ? $"the stamps are stale: {_repeated} of {Count} repeat the one before"
        : null;

    /// <summary>Reads an option that chooses between the two times. Null if it was not given.</summary>
    public static bool? AsksForReceiveTimes(string option, string? typed) => typed?.Trim().ToLowerInvariant() switch
    {
        null => null,
        Stamp or "header.stamp" or "field.header.stamp" or "timestamp" => false,
        Received or "receive" or "%time" => true,
        _ => throw new InputException($"For a bag, {option} is {Stamp} or {Received}."),
    };

    /// <summary>The time from stamp to receipt that this share of the messages stay within.</summary>
    public double LagS(double share) => _lagsS.Count == 0 ? 0 : _lagsS.Order().ElementAt((int)(share * (_lagsS.Count - 1)));

    public void Add(decimal? stampS, decimal? receivedS)
    {
        (Count, HasReceiveTimes) = (Count + 1, receivedS is not null);
        if (stampS is not { } nowS)
        {
            _missing++;
            return;
        }

        _zero += (nowS == 0 && _latestS > 0) || (_latestS == 0 && nowS > RecordingLimits.MaxDurationS) ? 1 : 0;
        _repeated += nowS == _latestS ? 1 : 0;
        _stepBackS = Math.Max(_stepBackS, _latestS - nowS ?? 0);
        _latestS = Math.Max(nowS, _latestS ?? nowS);
        (decimal Stamp, decimal Received) stepS = (nowS - _lastS.Stamp, (receivedS ?? 0) - _lastS.Received);
        if (Count > 2)
            _roughnessS = (_roughnessS.Stamp + Math.Abs(stepS.Stamp - _stepS.Stamp), _roughnessS.Received + Math.Abs(stepS.Received - _stepS.Received));
        (_lastS, _stepS) = ((nowS, receivedS ?? 0), stepS);
        if (receivedS is null || Count % _stride != 0)
            return;

        // An even sample of the whole log, in bounded memory.
        _lagsS.Add((double)(receivedS - nowS));
        if (_lagsS.Count < MaxLags)
            return;
        for (var i = 0; i < MaxLags / 2; i++)
            _lagsS[i] = _lagsS[2 * i + 1];
        _lagsS.RemoveRange(MaxLags / 2, MaxLags / 2);
        _stride *= 2;
    }
}
