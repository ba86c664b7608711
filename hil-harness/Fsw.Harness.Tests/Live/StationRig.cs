using System.Net;
using Fsw.Board.Link;
using Fsw.Board.Setup;
using Fsw.Core;
using Fsw.Harness.Flights.Logs;
using Fsw.Harness.Flights.Runs;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Ground.Controllers;
using Fsw.Harness.Laws;
using Fsw.Harness.Live.Link;
using Fsw.Harness.Live.Network;
using Fsw.Harness.Live.Station;
using Fsw.Harness.Live.Worlds;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Tests.FlightCode.Boards;

namespace Fsw.Harness.Tests.Live;

/// <summary>The whole ground station and the plant against the whole firmware, on a fake clock and a network that does as it is told.</summary>
internal sealed class StationRig : IGroundLink, IDatagramPipe
{
    public static readonly Scenario Scenario = ScenarioFile.Parse("""
        duration_s = 90
        world = { kind = "table" }
        vehicle = [{ name = "sat1", start_m = [-1, 0], goal_m = [0.5, 0.2] }]
        """);

    private readonly MemoryStream _logged = new();
    private readonly FlightLogWriter _log;
    private readonly ILiveWorld _world;
    private readonly Scoreboard _scoreboard;
    private readonly DelayLine _brokerUp, _brokerDown, _up, _down;
    private readonly long _zeroUs;
    private long _cycle;

    public StationRig(Impairment impairment = null, bool datagrams = true, int seed = 1, ILiveWorld world = null, IUserController controller = null)
    {
        impairment ??= new();
        Board = new(datagrams: datagrams) { Published = Publish };
        _zeroUs = Board.Host.NowUs - 30_000;
        (_brokerUp, _brokerDown, _up, _down) = (new(impairment, new(seed, 0)), new(impairment, new(seed, 1)), new(impairment, new(seed, 2), false), new(impairment, new(seed, 3), false));
        (_log, _scoreboard) = (new(_logged, LogHeader.Current), new(Scenario, []));
        _world = world ?? new HilWorld(Scenario, null, [BoardRig.Name], liveValves: true, LinkKind.Mqtt);
        Station = new(Scenario, _world, this, _log, () => NowUs, controller);
        Board.Host.EachTick = Turn;
    }

    public BoardRig Board { get; }

    public LiveStation Station { get; }

    public BoardSession Session => Station.Boards[0];

    public LinkRecord Record => Station.Records.Single();

    public long NowUs => Board.Host.NowUs - _zeroUs;

    /// <summary>Called in each of the station's turns, before it sends.</summary>
    public Action EachTurn { get; set; }

    public bool DatagramsGoUp { get; set; } = true;

    public bool DatagramsComeDown { get; set; } = true;

    /// <summary>Every datagram that the ground sent, whether or not it got through.</summary>
    public List<byte[]> SentUp { get; } = [];

    /// <summary>What a client of the broker would see.</summary>
    public List<Message> Watched { get; } = [];

    /// <summary>Each, once for as long as it lasts, as the ground hears it.</summary>
    public List<Mode> Modes { get; } = [];

    public bool IsConnected => Board.Mqtt.BrokerIsUp;

    public IPEndPoint Local => new(IPAddress.Loopback, 50_000);

    public VehicleResult Result => _scoreboard.Result(completed: true).Vehicles[0];

    public StationRig Run(double seconds)
    {
        Board.Run(seconds);
        return this;
    }

    public StationRig Flying()
    {
        Board.RunUntil(() => Session.Link.Telemetry.Mode == Mode.Flying, 40);
        Modes.Clear();
        return Run(1);
    }

    public void AssertReplays()
    {
        _log.Finish();
        using var log = new FlightLogReader(new MemoryStream(_logged.ToArray()), "flight.log");
        var replay = Replay.Run(log);
        Assert.AreEqual((true, Record.Cycles - Record.LostReports), (replay.Identical, replay.MatchingCycles));
    }

    public void Send(string topic, byte[] payload)
    {
        Watched.Add(new(topic, payload));
        _brokerUp.Add(new(topic, payload), NowUs);
    }

    public void Republish(string topic, byte[] payload) => Publish(new(topic, payload));

    public (Message Message, long ArrivalUs)? Receive() => _brokerDown.Take(NowUs);

    public IDatagramPipe OpenPipe(IPEndPoint board) => this;

    public void Send(byte[] datagram)
    {
        SentUp.Add(datagram);
        if (DatagramsGoUp)
            _up.Add(new("", datagram), NowUs);
    }

    (byte[] Datagram, long ArrivalUs)? IDatagramPipe.Receive() => _down.Take(NowUs) is var (message, arrivalUs) ? (message.Payload, arrivalUs) : null;

    public void InjectUp(byte[] datagram) => Board.Port.Arrived.Enqueue(datagram);

    public void InjectDown(byte[] datagram) => _down.Add(new("", datagram), NowUs);

    // The station closes its pipe at each new claim, and the rig goes on.
    void IDisposable.Dispose()
    {
    }

    private void Publish(Message message)
    {
        if (!IsConnected || message.Topic == Topics.Status(BoardRig.Name))
            return;
        Watched.Add(message);
        _brokerDown.Add(message, NowUs);
    }

    private void Turn()
    {
        while (Board.Port is not null && Board.Port.Sent.TryDequeue(out var datagram))
        {
            if (DatagramsComeDown)
                InjectDown(datagram);
        }

        Station.Listen();
        if (NowUs >= _cycle * Scenario.PeriodUs)
        {
            _world.Advance(_cycle * Scenario.PeriodUs, Station.Boards, _scoreboard);
            Station.Inform(_cycle, _cycle++ * Scenario.PeriodUs);
        }

        EachTurn?.Invoke();
        Station.Serve(NowUs);
        while (_brokerUp.Take(NowUs) is var (message, _))
            Board.Mqtt.Deliver(message.Payload);
        while (_up.Take(NowUs) is var (datagram, _))
            InjectUp(datagram.Payload);
        Board.Listen();
        if (Modes.Count == 0 || Modes[^1] != Session.Link.Telemetry.Mode)
            Modes.Add(Session.Link.Telemetry.Mode);
    }
}
