namespace Fsw.Harness.Live.Link;

/// <summary>A board's clock as the ground knows it, from the quickest recent round trip.</summary>
internal sealed class BoardClock
{
    private const long MemoryUs = 15_000_000;
    private const int MaxRoundTripUs = 5_000_000;

    // A step would make poses seem to jump, so once it is in use the offset moves by at most this share of the time.
    private const double Slew = 0.002;

    private readonly Queue<(long HeardUs, int RoundTripUs, uint OffsetUs)> _samples = new();
    private long _lastUs;

    /// <summary>The board's clock less the ground's, modulo 2³².</summary>
    public uint OffsetUs { get; private set; }

    /// <summary>Null until a lease has been echoed.</summary>
    public int? RoundTripUs { get; private set; }

    /// <param name="inUse">Poses are being stamped with it.</param>
    public void Add(BoardReport report, long heardUs, bool inUse)
    {
        var (upUs, downUs) = (report.LeaseArrivalUs - report.LeaseGroundUs, report.SentUs - (uint)heardUs);
        var roundTripUs = (int)(upUs - downUs);
        if (roundTripUs is < -1000 or > MaxRoundTripUs)
            return;

        _samples.Enqueue((heardUs, Math.Max(roundTripUs, 0), downUs + (uint)(roundTripUs / 2)));
        while (heardUs - _samples.Peek().HeardUs > MemoryUs)
            _samples.Dequeue();
        var best = _samples.MinBy(sample => sample.RoundTripUs);

        // The broker's reports and the datagrams are read in turn, so a later one may have arrived earlier.
        var stepUs = (int)(Slew * Math.Max(heardUs - _lastUs, 0));
        OffsetUs = inUse && RoundTripUs is not null ? OffsetUs + (uint)Math.Clamp((int)(best.OffsetUs - OffsetUs), -stepUs, stepUs) : best.OffsetUs;
        (RoundTripUs, _lastUs) = (best.RoundTripUs, Math.Max(heardUs, _lastUs));
    }

    /// <summary>A recent time of the board's on the ground's clock.</summary>
    public long ToGround(uint boardUs, long nowUs) => nowUs + (int)(boardUs - OffsetUs - (uint)nowUs);
}
