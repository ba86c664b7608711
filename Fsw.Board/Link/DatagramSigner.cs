using System;

namespace Fsw.Board.Link;

/// <summary>HMAC-SHA256 of a whole array.</summary>
internal delegate byte[] Hmac(byte[] key, byte[] message);

/// <summary>
/// Finds the tags of the datagrams that go one way, for one thread. The native HMAC takes only whole arrays,
/// so a datagram is padded with zeros to the first of a few lengths that holds it, each of which has its array.
/// </summary>
internal sealed class DatagramSigner
{
    private readonly byte[] key;
    private readonly Hmac hmac;
    private readonly byte[] shortPad = new byte[DatagramLayout.ShortBytes];
    private byte[]? middlePad;

    public DatagramSigner(byte[] key, Hmac hmac)
    {
        this.key = key;
        this.hmac = hmac;
    }

    /// <summary>The HMAC of the padded datagram with zeros for its tag. This clears the tag in the buffer, and may clear what follows the datagram.</summary>
    /// <param name="buffer">As long as the longest datagram in this direction.</param>
    public byte[] Sign(byte[] buffer, int length)
    {
        Array.Clear(buffer, DatagramLayout.Tag, DatagramLayout.Payload - DatagramLayout.Tag);
        byte[] padded = length <= DatagramLayout.ShortBytes ? shortPad
            : length <= DatagramLayout.UpBytes && buffer.Length > DatagramLayout.UpBytes ? middlePad ??= new byte[DatagramLayout.UpBytes]
            : buffer;
        if (padded != buffer)
            Array.Copy(buffer, 0, padded, 0, length);
        if (length < padded.Length)
            Array.Clear(padded, length, padded.Length - length);
        return hmac(key, padded);
    }
}
