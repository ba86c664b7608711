using System;
using Fsw.Core;
using Fsw.Core.Link;

namespace Fsw.Board.Link;

/// <summary>One end of the datagram link, for one claim: it seals and checks datagrams, and knows whether they get through both ways. The ground uses it too.</summary>
internal sealed class DatagramChannel
{
    private const int WindowLength = 32;
    private const int LeastPatienceUs = 350_000;
    private const long NeverUs = long.MinValue / 2;

    public readonly int BootId;

    /// <summary>When the last good datagram arrived.</summary>
    public long HeardUs = NeverUs;

    /// <summary>Counts the datagrams that changed nothing.</summary>
    public int Forged, Replayed, Stale;

    private readonly DatagramSigner sent, heard;
    private readonly int heardFirstWord, patienceUs;

    // The first word, and the higher bytes of the number.
    private readonly byte[] sentHeader = new byte[DatagramLayout.StampUs];
    private int sentNumber, newestNumber;

    // Bit n is set if the datagram n before the newest has been taken.
    private int window = 1;
    private long confirmedUs = NeverUs;

    public DatagramChannel(byte[] key, Hmac hmac, byte address, int bootId, int periodUs, bool onBoard)
    {
        sent = new DatagramSigner(key, hmac);
        heard = new DatagramSigner(key, hmac);
        BootId = bootId;
        Frame.Put(sentHeader, 0, Frame.FirstWord(onBoard ? FrameKind.DownDatagram : FrameKind.UpDatagram, address));
        heardFirstWord = Frame.FirstWord(onBoard ? FrameKind.UpDatagram : FrameKind.DownDatagram, address);

        // Short enough that poses are back, by the broker, before the vehicle begins to brake.
        int expectedUs = (periodUs < HealthLayout.PeriodUs ? periodUs : HealthLayout.PeriodUs) * 7 / 2;
        patienceUs = expectedUs > LeastPatienceUs ? expectedUs : LeastPatienceUs;
    }

    /// <summary>Whether the other end has lately said that it hears this one. If not, the broker must carry everything too.</summary>
    public bool WorksAt(long nowUs) => nowUs - confirmedUs < patienceUs;

    /// <summary>Fills in the header of a datagram whose payload is in place.</summary>
    /// <param name="buffer">As long as the longest datagram in this direction.</param>
    /// <param name="boardUs">The time on the board's clock.</param>
    public void Seal(byte[] buffer, int length, int flags, long nowUs, int boardUs)
    {
        long silence = (nowUs - HeardUs) / DatagramLayout.SilenceStepUs;
        int steps = silence < 0 ? 0 : silence < DatagramLayout.MostSilenceSteps ? (int)silence : DatagramLayout.MostSilenceSteps;
        if ((++sentNumber & 0xFF) == 0)
            Frame.Put(sentHeader, DatagramLayout.Number, sentNumber);
        Array.Copy(sentHeader, 0, buffer, 0, DatagramLayout.StampUs);
        buffer[DatagramLayout.Number] = (byte)sentNumber;
        Frame.Put(buffer, DatagramLayout.StampUs, boardUs);
        buffer[DatagramLayout.Length] = (byte)length;
        buffer[DatagramLayout.Length + 1] = (byte)(length >> 8);
        buffer[DatagramLayout.Silence] = (byte)steps;
        buffer[DatagramLayout.Flags] = (byte)flags;
        Array.Copy(sent.Sign(buffer, length), 0, buffer, DatagramLayout.Tag, DatagramLayout.Payload - DatagramLayout.Tag);
    }

    /// <summary>True if a datagram is authentic, new and timely. Otherwise it is counted, and changes nothing.</summary>
    /// <inheritdoc cref="Seal"/>
    public bool Open(byte[] buffer, int length, long nowUs, int boardUs)
    {
        if (!IsAuthentic(buffer, length))
        {
            Forged++;
            return false;
        }

        long numberAndStamp = BitConverter.ToInt64(buffer, DatagramLayout.Number);
        int number = (int)numberAndStamp, behind = newestNumber - number;
        if (behind is >= 0 and < WindowLength && (window >> behind & 1) != 0)
        {
            Replayed++;
            return false;
        }

        if (behind >= WindowLength || boardUs - (int)(numberAndStamp >> 32) > Limits.FrameAgeUs)
        {
            Stale++;
            return false;
        }

        if (behind > 0)
        {
            window |= 1 << behind;
            return true;
        }

        window = behind > -WindowLength ? window << -behind | 1 : 1;
        newestNumber = number;
        HeardUs = nowUs;
        confirmedUs = nowUs - buffer[DatagramLayout.Silence] * DatagramLayout.SilenceStepUs;
        return true;
    }

    private bool IsAuthentic(byte[] buffer, int length)
    {
        if (length < DatagramLayout.Payload || length > buffer.Length
            || BitConverter.ToInt32(buffer, 0) != heardFirstWord || (buffer[DatagramLayout.Length] | buffer[DatagramLayout.Length + 1] << 8) != length)
        {
            return false;
        }

        // Both halves are always compared, so that the time taken says nothing of the tag.
        long first = BitConverter.ToInt64(buffer, DatagramLayout.Tag), second = BitConverter.ToInt64(buffer, DatagramLayout.Tag + 8);
        byte[] tag = heard.Sign(buffer, length);
        return (first ^ BitConverter.ToInt64(tag, 0) | second ^ BitConverter.ToInt64(tag, 8)) == 0;
    }
}
