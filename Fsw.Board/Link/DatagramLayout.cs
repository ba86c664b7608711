namespace Fsw.Board.Link;

/// <summary>Where each field stands in a datagram, in bytes. See docs/link.md.</summary>
internal static class DatagramLayout
{
    public const int Number = 4;
    public const int StampUs = 8;
    public const int Length = 12;

    /// <summary>How long the sender has heard nothing from the receiver, in steps of <see cref="SilenceStepUs"/>.</summary>
    public const int Silence = 14;
    public const int Flags = 15;
    public const int Tag = 16;
    public const int Payload = 32;

    /// <summary>The flag that says that the payload was also given to the broker.</summary>
    public const int AlsoByBroker = 1;

    public const int SilenceStepUs = 20_000, MostSilenceSteps = 255;

    /// <summary>The lengths that <see cref="DatagramSigner"/> pads to. The last two are also the longest datagrams up and down.</summary>
    public const int ShortBytes = 116, UpBytes = 372, DownBytes = 768;
}

/// <summary>Where each field stands in the frame that gives a board its key, in words.</summary>
internal static class DatagramKeyLayout
{
    public const int BootId = 3;

    /// <summary>Where the ground station takes datagrams: an IPv4 address, first byte first, and a port.</summary>
    public const int Address = 4;
    public const int Port = 5;
    public const int Key = 6;
    public const int End = 14;

    public const int KeyBytes = 4 * (End - Key);
}
