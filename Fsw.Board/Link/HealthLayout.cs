namespace Fsw.Board.Link;

/// <summary>Where each field stands in a board's health report, in words. See docs/link.md.</summary>
internal static class HealthLayout
{
    public const int PeriodUs = 500_000;

    public const int BootId = 3;
    public const int Flags = 4;
    public const int LoadPercent = 5;
    public const int UplinkLagUs = 6;

    /// <summary>Where the board takes datagrams: an IPv4 address, first byte first, and a port. The port is zero if it takes none.</summary>
    public const int Address = 7;
    public const int Port = 8;

    public const int Forged = 9;
    public const int Replayed = 10;
    public const int Stale = 11;
    public const int End = 12;

    // The flags.
    public const int HasKey = 1;
    public const int HeapTooSmall = 2;

    /// <summary>From this bit of the flags up, one for each law that the board was flashed without.</summary>
    public const int MissingLawsShift = 8;
}
