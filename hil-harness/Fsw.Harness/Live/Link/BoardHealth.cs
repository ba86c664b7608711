using System.Net;
using Fsw.Board.Link;
using Fsw.Core.Link;
using Fsw.Harness.Flights.Scoring;

namespace Fsw.Harness.Live.Link;

/// <summary>What a board says of itself twice a second. A board of release 1.0 says none of it. docs/link.md has the layout.</summary>
/// <param name="Load">The share of the time that its processor works.</param>
/// <param name="UplinkLagS">How old frames are when it uses them.</param>
/// <param name="Datagrams">Where it takes datagrams. Null if it takes none.</param>
internal sealed record BoardHealth(int BootId, int SentUs, double Load, double UplinkLagS, bool HeapTooSmall, IPEndPoint? Datagrams, bool HasKey, RefusedDatagrams Refused)
{
    // From here up an address is for a group or for everyone.
    private const int FirstGroupByte = 224;

    private int MissingLaws { get; init; }

    /// <summary>It was flashed without this law.</summary>
    public bool Lacks(Law law) => (MissingLaws >> (int)law & 1) != 0;

    /// <summary>Null for anything but a whole health report from this address. Later releases may add words.</summary>
    public static BoardHealth? Parse(byte[] bytes, byte address)
    {
        var frame = new Core.Link.FrameReader();
        if (!frame.Read(bytes) || frame.Kind != FrameKind.Health || frame.VehicleId != address || frame.PayloadEnd < HealthLayout.End)
            return null;

        var words = frame.Words;
        var (host, port, flags) = (BitConverter.GetBytes(words[HealthLayout.Address]), words[HealthLayout.Port], words[HealthLayout.Flags]);
        return new(
            words[HealthLayout.BootId], frame.StampUs, words[HealthLayout.LoadPercent] / 100.0, words[HealthLayout.UplinkLagUs] / 1e6, (flags & HealthLayout.HeapTooSmall) != 0,
            port is > 0 and <= IPEndPoint.MaxPort && host[0] is > 0 and < FirstGroupByte ? new(new IPAddress(host), port) : null, (flags & HealthLayout.HasKey) != 0,
            new(words[HealthLayout.Forged], words[HealthLayout.Replayed], words[HealthLayout.Stale]))
        {
            MissingLaws = flags >>> HealthLayout.MissingLawsShift,
        };
    }
}
