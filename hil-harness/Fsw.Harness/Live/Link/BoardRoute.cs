using System.Net;
using System.Security.Cryptography;
using Fsw.Board.Link;
using Fsw.Core.Link;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Live.Network;

namespace Fsw.Harness.Live.Link;

/// <summary>
/// Chooses the way that each frame takes to one board. A board that offers datagrams is given a key, and then gets its frames in those.
/// While they are not known to get through both ways, the broker carries everything as well.
/// </summary>
/// <param name="publish">Sends a frame by the broker.</param>
/// <param name="open">Gives null if the board cannot be reached.</param>
internal sealed class BoardRoute(byte address, ushort session, int periodUs, Action<byte[]> publish, Func<IPEndPoint, IDatagramPipe?> open) : IDisposable
{
    private const long KeyIntervalUs = 500_000;

    private readonly byte[] _up = new byte[DatagramLayout.UpBytes], _down = new byte[DatagramLayout.DownBytes];
    private readonly List<byte[]> _waiting = [];
    private (int BootId, IPEndPoint Board)? _claim;
    private IDatagramPipe? _pipe;
    private DatagramChannel? _channel;
    private RefusedDatagrams _refusedBefore;
    private byte[] _keyFrame = [];
    private long _keyDueUs;

    /// <summary>The board has offered datagrams to this claim.</summary>
    public bool WantsDatagrams => _claim is not null;

    /// <summary>By this end, in all claims.</summary>
    public RefusedDatagrams Refused => _channel is { } channel ? _refusedBefore + new RefusedDatagrams(channel.Forged, channel.Replayed, channel.Stale) : _refusedBefore;

    public bool DatagramsWorkAt(long nowUs) => _channel?.WorksAt(nowUs) == true;

    /// <summary>The frame goes at the next <see cref="Flush"/>, with all others that fit one datagram.</summary>
    public void Send(byte[] frame) => _waiting.Add(frame);

    /// <summary>Gives a key to a board that wants one. Call it often.</summary>
    /// <param name="health">The newest of this station's claim. Null if the board is not held from here, or has sent none.</param>
    public void Follow(BoardHealth? health, long nowUs)
    {
        (int, IPEndPoint)? claim = health?.Datagrams is { } board ? (health.BootId, board) : null;
        if (!Equals(claim, _claim))
            Begin(claim);
        if (_channel is null || health!.HasKey || nowUs < _keyDueUs || DatagramsWorkAt(nowUs))
            return;
        _keyDueUs = nowUs + KeyIntervalUs;
        publish(_keyFrame);
    }

    /// <param name="boardUs">Now, on the board's clock.</param>
    public void Flush(long nowUs, uint boardUs)
    {
        var (works, end) = (DatagramsWorkAt(nowUs), DatagramLayout.Payload);
        foreach (var frame in _waiting)
        {
            var isUpload = (FrameKind)frame[FrameQueue.KindByte] == FrameKind.Configuration;
            if (!works || isUpload || MustArrive(frame))
                publish(frame);
            if (_channel is null || isUpload)
                continue;
            if (end + 1 + frame.Length > _up.Length)
                SendDatagram();
            _up[end] = (byte)(frame.Length / 4);
            frame.CopyTo(_up, end + 1);
            end += 1 + frame.Length;
        }

        _waiting.Clear();
        if (end > DatagramLayout.Payload)
            SendDatagram();

        void SendDatagram()
        {
            _channel!.Seal(_up, end, works ? 0 : DatagramLayout.AlsoByBroker, nowUs, (int)boardUs);
            _pipe!.Send(_up[..end]);
            end = DatagramLayout.Payload;
        }
    }

    /// <summary>The next datagram as it came, unchecked, or null.</summary>
    public (byte[] Datagram, long ArrivalUs)? Receive() => _pipe?.Receive();

    /// <summary>The message in a datagram, and whether the broker was given it too. Null if the datagram is forged, replayed or stale.</summary>
    /// <param name="boardUs">Its arrival, on the board's clock.</param>
    public (byte[] Message, bool AlsoByBroker)? Open(byte[] datagram, long arrivalUs, uint boardUs)
    {
        datagram.AsSpan(0, Math.Min(datagram.Length, _down.Length)).CopyTo(_down);
        return _channel!.Open(_down, datagram.Length, arrivalUs, (int)boardUs)
            ? (datagram[DatagramLayout.Payload..], (datagram[DatagramLayout.Flags] & DatagramLayout.AlsoByBroker) != 0)
            : null;
    }

    public void Dispose() => _pipe?.Dispose();

    /// <summary>What closes the valves or frees the board goes both ways, always.</summary>
    private static bool MustArrive(byte[] frame) => (FrameKind)frame[FrameQueue.KindByte] switch
    {
        FrameKind.Command => (Order)frame[4 * CommandLayout.Order] is Order.Abort or Order.Disarm,
        FrameKind.Lease => (frame[4 * LeaseLayout.Flags] & LeaseLayout.Leaving) != 0,
        _ => false,
    };

    private void Begin((int BootId, IPEndPoint Board)? claim)
    {
        _pipe?.Dispose();
        (_refusedBefore, _claim, _channel, _keyDueUs) = (Refused, claim, null, 0);
        _pipe = claim is null ? null : open(claim.Value.Board);
        if (_pipe is null)
            return;

        var key = RandomNumberGenerator.GetBytes(DatagramKeyLayout.KeyBytes);
        _channel = new(key, HMACSHA256.HashData, address, claim!.Value.BootId, periodUs, onBoard: false);
        var words = new int[DatagramKeyLayout.End + 1];
        (words[0], words[1], words[DatagramKeyLayout.BootId]) = (Frame.FirstWord(FrameKind.DatagramKey, address), Frame.SecondWord(session, 0), _channel.BootId);
        (words[DatagramKeyLayout.Address], words[DatagramKeyLayout.Port]) = (BitConverter.ToInt32(_pipe.Local.Address.GetAddressBytes()), _pipe.Local.Port);
        Buffer.BlockCopy(key, 0, words, 4 * DatagramKeyLayout.Key, key.Length);
        Frame.Seal(words, _keyFrame = new byte[4 * words.Length]);
    }
}
