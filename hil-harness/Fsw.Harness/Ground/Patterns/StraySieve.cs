using Fsw.Harness.Model.Samples;

namespace Fsw.Harness.Ground.Patterns;

/// <summary>
/// A queue of poses that leaves out each that lies well outside its two neighbours. The filter's own gate cannot: at the start, and
/// after a jet's first push, it knows too little to doubt anything. A pose that is far from the last waits for the next.
/// </summary>
internal sealed class StraySieve(double noiseM, double noiseRad)
{
    private const double Deviations = 6;

    private readonly Queue<TrueState> _passed = new();
    private TrueState? _before, _last;
    private bool _isLastHeld;

    public void Add(TrueState next)
    {
        if (_isLastHeld && !IsStray(_before!.Value, _last!.Value, next))
            _passed.Enqueue(_last.Value);
        _isLastHeld = _last is { } last && IsStray(last, next, last);
        if (!_isLastHeld)
            _passed.Enqueue(next);
        (_before, _last) = (_last, next);
    }

    public TrueState? Take() => _passed.TryDequeue(out var pose) ? pose : null;

    private static bool SticksOut(double fromBefore, double fromNext, double noise) => fromBefore * fromNext > 0 && Math.Min(Math.Abs(fromBefore), Math.Abs(fromNext)) > Deviations * noise;

    private bool IsStray(TrueState before, TrueState pose, TrueState next) =>
        SticksOut(pose.PositionM.X - before.PositionM.X, pose.PositionM.X - next.PositionM.X, noiseM)
        || SticksOut(pose.PositionM.Y - before.PositionM.Y, pose.PositionM.Y - next.PositionM.Y, noiseM)
        || SticksOut(Math.IEEERemainder(pose.HeadingRad - before.HeadingRad, Math.Tau), Math.IEEERemainder(pose.HeadingRad - next.HeadingRad, Math.Tau), noiseRad);
}
