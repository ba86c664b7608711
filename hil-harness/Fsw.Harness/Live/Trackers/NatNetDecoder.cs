using Fsw.Harness.Live.Poses;

namespace Fsw.Harness.Live.Trackers;

/// <summary>Follows one NatNet session: who the server is, what its bodies are called, and when to ask it again.</summary>
internal sealed class NatNetDecoder(PoseFeed feed, long startUs)
{
    private const long RepeatUs = 250_000, KeepAliveUs = 1_000_000, SilenceUs = 2_000_000;

    // The one frame that flags a change of names can be lost.
    private const long RefreshUs = 5_000_000;

    // Frames wait this long for their bodies' names, and then go by streaming ID.
    private const long NamingUs = 1_000_000;

    // Motive streams with Y up unless it is told otherwise, and no packet says which.
    private readonly PoseFormat _format = feed.Format.Over(new(YUp: true));
    private Dictionary<int, string>? _names;
    private bool _namesAreStale = true;
    private long _askedUs = startUs - RefreshUs, _keptAliveUs = startUs, _metUs, _heardUs = startUs;
    private string? _unreadable;

    /// <summary>Null until it has answered.</summary>
    public NatNetServer? Server { get; private set; }

    /// <summary>The request to send now, if one is due.</summary>
    /// <exception cref="IOException">No frames come, and the session must begin again.</exception>
    public NatNetMessage? Due(long nowUs)
    {
        if (nowUs - _heardUs > SilenceUs)
            throw new IOException(Silence());
        if (nowUs - _askedUs >= (_namesAreStale ? RepeatUs : RefreshUs))
        {
            _askedUs = nowUs;
            return Server is null ? NatNetMessage.Connect : NatNetMessage.RequestDescriptions;
        }

        if (Server is not { Group: null } || nowUs - _keptAliveUs < KeepAliveUs)
            return null;
        _keptAliveUs = nowUs;
        return NatNetMessage.KeepAlive;
    }

    /// <exception cref="IOException">The server's version is not one that is read here.</exception>
    public void Read(ReadOnlyMemory<byte> datagram, long arrivalUs)
    {
        try
        {
            var (kind, payload) = NatNetPackets.Open(datagram);
            if (kind == NatNetMessage.ServerInfo && Server is null)
            {
                (Server, _metUs, _heardUs, _askedUs) = (NatNetPackets.ReadServer(payload), arrivalUs, arrivalUs, arrivalUs - RefreshUs);
            }
            else if (kind == NatNetMessage.Descriptions && Server is not null)
            {
                (_names, _namesAreStale) = (NatNetPackets.ReadNames(payload, Server), false);
                feed.List(_names.Values);
            }
            else if (kind == NatNetMessage.Frame && Server is not null)
            {
                Add(NatNetPackets.ReadFrame(payload, Server), arrivalUs);
            }
        }
        catch (FormatException error)
        {
            feed.Drop(_unreadable = error.Message);
        }
    }

    private void Add(NatNetFrame frame, long arrivalUs)
    {
        (_heardUs, _unreadable) = (arrivalUs, null);
        _namesAreStale |= frame.BodiesChanged;
        if (_names is null && arrivalUs - _metUs < NamingUs)
            return;

        feed.Connected($"{Server}");
        foreach (var bodies in frame.Bodies.GroupBy(body => _names?.GetValueOrDefault(body.Id) ?? $"{(uint)body.Id}"))
        {
            feed.Add(bodies.Key, arrivalUs, () => bodies.ToArray() is not [var body] ? throw new FormatException("two bodies have the same name or streaming ID")
                : body.IsTracked ? _format.FromQuaternion(body.Position, body.Q, body.W, frame.TimeS) : null);
        }
    }

    private string Silence() =>
        _unreadable is not null ? $"its packets cannot be read: {_unreadable}"
        : Server is null ? "it does not answer. Check the address, and that Motive streams on that interface"
        : Server.Group is null ? "it answers, but no frames come. Check that Motive is live, and the firewall"
        : $"it answers, but no frames come to {Server.Group}:{Server.DataPort}. Check that Motive is live, and the firewall, or set Motive to unicast";
}
