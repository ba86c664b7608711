using System.Runtime.InteropServices;
using Fsw.Core;
using Fsw.Harness.Flights.Cycle;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Ground;
using Fsw.Harness.Ground.Controllers;
using Fsw.Harness.Ground.Timetables;
using Fsw.Harness.Model.FlightCode;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Plant;

namespace Fsw.Harness.Flights.Runs;

/// <summary>
/// Flies a scenario as fast as possible. Each vehicle has its own flight computer, which boots, is
/// configured and finds its fix before time zero, and sees nothing but frames.
/// </summary>
internal sealed class Simulation
{
    public const double SettleS = 3;

    private readonly Scenario _scenario;
    private readonly LinkScale _scale;
    private readonly int _periodUs;
    private readonly SimulatedVehicle[] _bodies;
    private readonly InProcessBoard[] _boards;
    private readonly DockingContact _contact;
    private readonly GroundStation _ground;
    private readonly Scoreboard _scoreboard;
    private readonly double _lastEventS;
    private readonly List<byte[]> _frames = [];

    /// <param name="told">For a forecast, what the flight computers are configured from.</param>
    private Simulation(Scenario scenario, IFlightObserver[] observers, Scenario? told = null, IUserController? controller = null)
    {
        _scenario = scenario;
        (_scale, _periodUs) = (scenario.Scale, scenario.OnBoard.PeriodUs);
        _bodies = [.. scenario.Vehicles.Select((_, vehicle) => new SimulatedVehicle(scenario, vehicle))];
        _contact = new(scenario, _bodies);
        _ground = new(told ?? scenario, session: 1, bodies: _bodies, modelFlight: told is null ? FlyAhead : null, controller: controller);
        _boards = [.. _ground.Links.Select((link, vehicle) => new InProcessBoard(scenario, vehicle, link, observers))];
        _scoreboard = new(scenario, observers, _ground.Formation);
        _lastEventS = scenario.LastEventS;
    }

    /// <param name="stop">Ends the flight early, with a result that is not completed.</param>
    /// <exception cref="InputException">As <see cref="FlightPlan.For(Scenario)"/>.</exception>
    public static FlightResult Fly(Scenario scenario, IFlightObserver[]? observers = null, CancellationToken stop = default) =>
        new Simulation(scenario, observers ?? []).Fly(stop);

    /// <summary>The same, in lockstep with a user's controller.</summary>
    public static FlightResult Fly(Scenario scenario, IUserController? controller, IFlightObserver[] observers, CancellationToken stop = default) =>
        new Simulation(scenario, observers, controller: controller).Fly(stop);

    /// <inheritdoc cref="Forecasts.ModelFlight"/>
    public static FlightResult FlyAhead(Scenario model, Scenario told, IReadOnlyList<Timetable?> timetables, IFlightObserver observer, CancellationToken stop)
    {
        var simulation = new Simulation(model, [observer], told);
        simulation._ground.Timetables.Adopt(timetables);
        return simulation.Fly(stop);
    }

    private FlightResult Fly(CancellationToken stop)
    {
        var settleCycles = (int)Math.Ceiling(SettleS / _scenario.OnBoard.PeriodS);
        var bootCycle = -settleCycles - _boards.Max(board => board.UploadCycles);
        var (cycle, saturations) = (bootCycle, Arithmetic.Saturations);
        var lastCycle = _scenario.Periods;
        for (; cycle <= lastCycle && (cycle <= 0 || !stop.IsCancellationRequested); cycle++)
        {
            var nowUs = (long)cycle * _periodUs;
            if (cycle >= -settleCycles)
                Measure(nowUs);
            foreach (var board in _boards)
            {
                if (cycle < -settleCycles)
                    board.StepUpload();
                else
                    Step(board, cycle, nowUs);
            }

            foreach (var board in _boards)
            {
                if (_bodies[board.Vehicle].Radio.IsUpAt(TrueS(nowUs)))
                    board.Link.Hear(board.Code.Telemetry, nowUs);
            }

            if (cycle < 0)
                continue;
            Advance();
            if (AllHaveHeld(TrueS(nowUs)))
                lastCycle = cycle;
        }

        return _ground.Conclude(_scoreboard.Result(completed: cycle > lastCycle)) with { ArithmeticSaturations = Arithmetic.Saturations - saturations };
    }

    private double TrueS(long linkUs) => linkUs / 1e6 * _scale.Seconds;

    private bool AllHaveHeld(double nowS)
    {
        if (nowS - _scenario.EndAfterHoldS is not { } sinceS || sinceS < _lastEventS)
            return false;
        foreach (var score in _scoreboard.Scores)
        {
            if (!(score.DoneS <= sinceS))
                return false;
        }

        return true;
    }

    private void Measure(long nowUs)
    {
        for (var vehicle = 0; _ground.SendsPoses && vehicle < _bodies.Length; vehicle++)
            _ground.AddPoses(vehicle, _bodies[vehicle].Sensor.Measure(TrueS(nowUs)));
        _ground.MatchPoses(nowUs);
        _ground.LookAhead(nowUs);
    }

    private void Step(InProcessBoard board, int cycle, long nowUs)
    {
        var body = _bodies[board.Vehicle];
        _frames.Clear();
        _ground.AddFrames(board.Vehicle, cycle, nowUs, _frames);
        if (cycle >= 0)
            board.ArmIfReady(nowUs, _frames);

        // The ground has seen the poses, whether or not they get through.
        board.Step(body.Radio.IsUpAt(TrueS(nowUs)) ? CollectionsMarshal.AsSpan(_frames) : []);
    }

    private void Advance()
    {
        _scoreboard.Observe(_bodies);
        _contact.Apply();
        foreach (var board in _boards)
        {
            var (vehicle, code, counts) = (board.Vehicle, board.Code, board.Code.AccelerationCounts);
            var delivery = _bodies[vehicle].Advance(new(code.Enabled, code.ValveOnTimeUs, new Vec3(counts[0], counts[1], counts[2]) * (Outputs.MPerS2PerCount * _scale.MPerS2)));
            _scoreboard.Add(vehicle, delivery, board.Link.Telemetry, board.Link.AskedGoal(_scoreboard.States[vehicle].TimeS), asked: board.Link.Asked);
        }
    }
}
