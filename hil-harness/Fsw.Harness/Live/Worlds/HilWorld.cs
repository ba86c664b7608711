using Fsw.Board.Setup;
using Fsw.Harness.Flights.Runs;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Live.Boards;
using Fsw.Harness.Live.Link;
using Fsw.Harness.Live.Network;
using Fsw.Harness.Live.Station;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Plant;

namespace Fsw.Harness.Live.Worlds;

/// <summary>The plant in real time. A virtual board drives it by its pins, and any other by its reports. It arms each vehicle once, at time zero.</summary>
internal sealed class HilWorld : ILiveWorld, IDisposable
{
    // Long enough for a law that senses for itself to find its first fix.
    private const long ArmingUs = 15_000_000;

    private readonly Scenario _scenario;
    private readonly bool _liveValves;
    private readonly SimulatedVehicle[] _bodies;
    private readonly DockingContact _contact;
    private readonly ReportedDrive[] _drives;
    private int _cycles;

    /// <param name="external">The vehicles that get no virtual board.</param>
    /// <param name="liveValves">Whether their enable lines may rise.</param>
    /// <param name="link">That of the virtual boards.</param>
    public HilWorld(Scenario scenario, BrokerAddress broker, IReadOnlyCollection<string> external, bool liveValves, LinkKind link)
    {
        (_scenario, _liveValves) = (scenario, liveValves);
        _bodies = [.. scenario.Vehicles.Select((_, index) => new SimulatedVehicle(scenario, index))];
        _contact = new(scenario, _bodies);
        _drives = [.. _bodies.Select(_ => new ReportedDrive())];
        Boards = [.. scenario.Vehicles.Select(vehicle => external.Contains(vehicle.Name) ? null : BoardFor(vehicle, broker, link))];
    }

    /// <summary>Null for an external one.</summary>
    public IReadOnlyList<VirtualBoard?> Boards { get; }

    public IEnumerable<string> Topics => [];

    public long? ZeroUs { get; private set; }

    public long? ArmsUntilUs => ZeroUs + ArmingUs;

    public IReadOnlyList<SimulatedVehicle> Bodies => _bodies;

    public bool MayEnable(int vehicle) => _liveValves || Boards[vehicle] is not null;

    public bool IsInReach(int vehicle, long nowUs) => ZeroUs is null || _bodies[vehicle].Radio.IsUpAt(FlightS(nowUs));

    public void Hear(Message message, long arrivalUs)
    {
    }

    public void Reported(int vehicle, BoardSession board) => _drives[vehicle].Add(board.ValvesMayOpen, board.Link.Telemetry);

    public int Advance(long nowUs, IReadOnlyList<BoardSession> boards, Scoreboard scoreboard)
    {
        if (ZeroUs is null && boards.All(board => board.IsReady && Preflight.OfWiring(board) is null))
            ZeroUs = nowUs + (long)Math.Ceiling(Simulation.SettleS / _scenario.PeriodS) * _scenario.PeriodUs;
        if (!(nowUs >= ZeroUs))
            return 0;

        foreach (var board in boards.Where(board => !board.HasFlown && nowUs < ArmsUntilUs && board.Link.AwaitsArming && Preflight.OfRoom(board, nowUs) is null))
            board.Orders.ArmUnasked();

        scoreboard.Observe(_bodies);
        if (nowUs == ZeroUs)
            return 0;
        _contact.Apply();
        foreach (var (vehicle, board) in boards.Index())
            scoreboard.Add(vehicle, AdvancePlant(vehicle, nowUs), board.Link.Telemetry, board.Link.AskedGoal(scoreboard.States[vehicle].TimeS), asked: board.Link.Asked);
        return ++_cycles;
    }

    public IEnumerable<TrueState> Poses(int vehicle, long nowUs) => ZeroUs is not { } zeroUs ? []
        : _bodies[vehicle].Sensor.Measure(FlightS(nowUs)).ToArray().Select(pose => pose with { TimeS = pose.TimeS + zeroUs / 1e6 });

    public string? Objection(int vehicle, IReadOnlyList<BoardSession> boards, long nowUs) => Preflight.OfWiring(boards[vehicle]);

    public void Dispose()
    {
        foreach (var board in Boards)
            board?.Dispose();
    }

    // In orbit there are no valves, so the pins go unused.
    private static VirtualBoard BoardFor(Vehicle vehicle, BrokerAddress broker, LinkKind link) => vehicle.Craft is VehicleModel model
        ? new(vehicle.Name, model.Valves.Drive, model.Jets.Count, broker, link)
        : new(vehicle.Name, ValveDrive.OnOff, 1, broker, link);

    private double FlightS(long nowUs) => (nowUs - ZeroUs!.Value) / 1e6;

    /// <summary>Over the period that has just passed.</summary>
    private Delivery AdvancePlant(int vehicle, long nowUs)
    {
        var body = _bodies[vehicle];
        var reported = _drives[vehicle].Next();
        if (Boards[vehicle] is not { } board || body.Plant is not TablePlant plant)
            return body.Advance(reported);
        body.Damage.Apply();
        board.Play(nowUs - _scenario.PeriodUs, nowUs, ZeroUs!.Value, plant.Coils);
        return plant.Advance();
    }
}
