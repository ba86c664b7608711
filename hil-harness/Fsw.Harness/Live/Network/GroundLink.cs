using System.Net;

namespace Fsw.Harness.Live.Network;

/// <summary>The ground's connection to the broker. Its own thread sends and reconnects, so the flight's never waits for the network.</summary>
internal sealed class GroundLink : IGroundLink, IDisposable
{
    private const int FirstRetryMs = 200, LastRetryMs = 2000;
    private const int IdleMs = 100;

    // What could not be sent within this is of no use, and an old order must not arrive after an outage.
    private const long StaleUs = 500_000;

    // Noise, faults and detours draw from the streams below this.
    private const int RandomStream = 1 << 18;

    private readonly BrokerAddress _broker;
    private readonly string[] _topics, _optionalTopics;
    private readonly Impairment _impairment;
    private readonly int _seed;
    private readonly string _clientId = $"fsw-ground-{Random.Shared.Next():x8}";
    private readonly DelayLine _outgoing, _incoming, _republished;
    private readonly AutoResetEvent _wake = new(false);
    private readonly CancellationTokenSource _closing = new();
    private readonly Thread _thread;
    private volatile BrokerClient _client;
    private int _streamsUsed;

    /// <exception cref="IOException">The first connection fails.</exception>
    public GroundLink(BrokerAddress broker, IEnumerable<string> topics, IEnumerable<string> optionalTopics, Impairment impairment, int seed)
    {
        (_broker, _topics, _optionalTopics, _impairment, _seed) = (broker, [.. topics], [.. optionalTopics], impairment, seed);
        (_outgoing, _incoming, _republished) = (new(impairment, NextRandom()), new(impairment, NextRandom()), new(new(), NextRandom()));
        _client = Connect();
        _thread = new(Serve) { IsBackground = true, Name = "Ground link" };
        _thread.Start();
    }

    public bool IsConnected => _client.IsConnected;

    public void Send(string topic, byte[] payload) => Queue(_outgoing, new(topic, payload));

    public void Republish(string topic, byte[] payload) => Queue(_republished, new(topic, payload));

    public IDatagramPipe? OpenPipe(IPEndPoint board) => UdpPipe.Open(board, new(_impairment, NextRandom(), keepsOrder: false), new(_impairment, NextRandom(), keepsOrder: false));

    public (Message Message, long ArrivalUs)? Receive() => _incoming.Take(WallClock.NowUs);

    /// <summary>Sends what is waiting first.</summary>
    public void Dispose()
    {
        _closing.Cancel();
        _wake.Set();
        _thread.Join();
        _client.Dispose();
        _wake.Dispose();
        _closing.Dispose();
    }

    private SeededRandom NextRandom() => new(_seed, RandomStream + _streamsUsed++);

    private void Queue(DelayLine line, Message message)
    {
        line.Add(message, WallClock.NowUs);
        _wake.Set();
    }

    private BrokerClient Connect()
    {
        var client = new BrokerClient(_broker, message =>
        {
            if (!message.Retained)
                _incoming.Add(message, WallClock.NowUs);
        });
        try
        {
            client.Connect(_clientId);
            client.Subscribe(_topics);
            client.TrySubscribe(_optionalTopics);
            return client;
        }
        catch
        {
            client.Dispose();
            throw;
        }
    }

    private void Serve()
    {
        var (retryMs, broken) = (FirstRetryMs, false);
        while (!_closing.IsCancellationRequested || (!broken && IsConnected && (_outgoing.NextDueUs() ?? _republished.NextDueUs()) is not null))
        {
            try
            {
                if (broken || !IsConnected)
                {
                    var old = _client;
                    _client = Connect();
                    old.Dispose();
                }

                (retryMs, broken) = (FirstRetryMs, false);
                SendWhatIsDue();
            }
            catch (IOException)
            {
                broken = true;
                _closing.Token.WaitHandle.WaitOne(retryMs);
                retryMs = Math.Min(2 * retryMs, LastRetryMs);
            }
        }
    }

    private void SendWhatIsDue()
    {
        while ((_outgoing.Take(WallClock.NowUs) ?? _republished.Take(WallClock.NowUs)) is var (message, dueUs))
        {
            if (WallClock.NowUs - dueUs < StaleUs)
                _client.Publish(message);
        }

        _wake.WaitOne((int)Math.Clamp((_outgoing.NextDueUs() - WallClock.NowUs + 999) / 1000 ?? IdleMs, 0, IdleMs));
    }
}
