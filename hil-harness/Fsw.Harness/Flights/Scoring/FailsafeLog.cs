using System.Numerics;
using System.Text.Json;
using Fsw.Core.Link;
using Fsw.Core.Safety;

namespace Fsw.Harness.Flights.Scoring;

/// <summary>What was reported of one cause of the failsafe table.</summary>
/// <param name="Count">How often it began.</param>
internal sealed record FailsafeRecord(Status Cause, int Count, double FirstS, double TotalS)
{
    public string Name => JsonNamingPolicy.SnakeCaseLower.ConvertName(Cause.ToString());
}

/// <summary>Sums a vehicle's failsafes by cause, in constant memory.</summary>
internal sealed class FailsafeLog
{
    private static readonly Status Causes = new Failsafes().Causes;

    private readonly FailsafeRecord?[] _byBit = new FailsafeRecord?[32];
    private readonly double[] _sinceS = new double[32];
    private Status _standing;
    private double _nowS;

    /// <summary>Reversed thrust is reported as lost too, for older ground stations.</summary>
    public static Status WithoutEchoes(Status status) => (status & Status.ThrustReversed) != 0 ? status & ~Status.ThrustLost : status;

    public void Add(double timeS, Status status)
    {
        (_nowS, status) = (timeS, WithoutEchoes(status) & Causes);
        for (var changed = (uint)(status ^ _standing); changed != 0; changed &= changed - 1)
        {
            var bit = BitOperations.TrailingZeroCount(changed);
            var record = UpToNow(bit) ?? new((Status)(1 << bit), 0, timeS, 0);
            _byBit[bit] = (status & record.Cause) != 0 ? record with { Count = record.Count + 1 } : record;
            _sinceS[bit] = timeS;
        }

        _standing = status;
    }

    /// <summary>In the order in which they first came.</summary>
    public FailsafeRecord[] Records() => [.. Enumerable.Range(0, _byBit.Length).Select(UpToNow).OfType<FailsafeRecord>().OrderBy(record => record.FirstS)];

    private FailsafeRecord? UpToNow(int bit) =>
        _byBit[bit] is { } record && (_standing & record.Cause) != 0 ? record with { TotalS = record.TotalS + _nowS - _sinceS[bit] } : _byBit[bit];
}
