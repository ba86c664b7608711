using Fsw.Harness.Mqtt;

namespace Fsw.Harness.Live.Link;

/// <summary>The ground's connection to the broker. Its own thread sends and reconnects, so the flight's never waits for the network.</summary>
internal sealed class GroundLink : IDisposable
{
    private const int FirstRetryMs = 200, LastRetryMs = 2000;
    private const int IdleMs = 100;

    // What could not be sent within this is of no use, and an old order must not arrive after an outage.
    private const long StaleUs = 500_000;

    // Noise, faults and detours draw from the streams below this.
    private const int RandomStream = 1 << 18;

    private readonly BrokerAddress _broker;
    private readonly string[] _topics;
    private readonly string _clientId = $"fsw-ground-{Random.Shared.Next():x8}";
    private readonly DelayLine _outgoing, _incoming;
    private readonly AutoResetEvent _wake = new(false);
    private readonly CancellationTokenSource _closing = new();
    private readonly Thread _thread;
    private volatile BrokerClient _client;

    /// <exception cref="IOException">The first connection fails.</exception>
    public GroundLink(BrokerAddress broker, IEnumerable<string> topics, Impairment impairment, int seed)
    {
        (_broker, _topics) = (broker, [.. topics]);
        (_outgoing, _incoming) = (new(impairment, new(seed, RandomStream)), new(impairment, new(seed, RandomStream + 1)));
        _client = Connect();
        _thread = new(Serve) { IsBackground = true, Name = "Ground link" };
        _thread.Start();
    }

    public bool IsConnected => _client.IsConnected;

    public void Send(string topic, byte[] payload)
    {
        _outgoing.Add(new(topic, payload), WallClock.NowUs);
        _wake.Set();
    }

    /// <summary>The next message and when it arrived, or null.</summary>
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
        while (!_closing.IsCancellationRequested || (!broken && IsConnected && _outgoing.NextDueUs() is not null))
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
        while (_outgoing.Take(WallClock.NowUs) is var (message, dueUs))
        {
            if (WallClock.NowUs - dueUs < StaleUs)
                _client.Publish(message);
        }

        _wake.WaitOne((int)Math.Clamp((_outgoing.NextDueUs() - WallClock.NowUs + 999) / 1000 ?? IdleMs, 0, IdleMs));
    }
}
