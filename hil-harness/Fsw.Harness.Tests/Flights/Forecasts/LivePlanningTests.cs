using Fsw.Harness.Flights.Cycle;
using Fsw.Harness.Flights.Runs;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Ground.Timetables;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Plant;
using static Fsw.Harness.Tests.FlightCode.Safety.Watched;

namespace Fsw.Harness.Tests.Flights.Forecasts;

/// <summary>The ground as `hil` and `fly` run it, with forecasts that are held up for as long as the test likes.</summary>
[TestClass]
public sealed class LivePlanningTests
{
    private const string Table = "duration_s = 140\nworld = { kind = 'table', size_m = 6 }\n";

    private static readonly string Herder = Obstacle(new(-3, 2.55), 0.35) + "velocity_m_s = [0.07, 0]\n";

    [TestMethod]
    [DataRow("[[vehicle]]\nstart_m = [0, 2.7]\ngoal_m = [0, 2.7]\n")]
    [DataRow("law = 'tracking'\ntarget = { position_m = [1, 1] }\n[[vehicle]]\nstart_m = [0, 2.7]\noffset_m = [-1, 1.7]\n")]
    public void CyclesGoOnWhileAForecastRunsAndItsLatePlanStillServes(string mission)
    {
        using var flight = new HeldFlight(Table + mission + Herder);

        flight.FlyTo(5);
        Assert.IsFalse(flight.Ground.Timetables.HasAny);
        flight.AwaitPlan();
        flight.FlyTo(140);

        Assert.IsTrue(flight.Result.Passed);
        Assert.IsTrue(Fly("plan = 'never'\n" + Table + mission + Herder).Touched);
    }

    [TestMethod]
    public void ARaceIsSeenThoughTheVehiclesAreArmedOneByOne()
    {
        var walls = Enumerable.Range(0, 10).Select(i => Obstacle(new(2.9 - 0.25 * i, 0.4), 0.15) + Obstacle(new(2.9 - 0.25 * i, -0.4), 0.15));
        using var flight = new HeldFlight(Table + Vehicle(new(-0.5, -1), new(1.4, 0)) + Vehicle(new(-1.5, 1.5), new(2.4, 0)) + string.Concat(walls)) { ArmingGapS = 2 };

        flight.FlyTo(2.5);
        flight.FlyUntilAForecastBegins();
        flight.AwaitPlan();
        flight.FlyTo(140);

        Assert.IsTrue(flight.Result.Passed);
    }

    [TestMethod]
    public void AForecastThatFailsIsReportedAndTheFlightGoesOn()
    {
        using var flight = new HeldFlight(Table + Vehicle(new(0, 2.7), new(0, 2.7)) + Herder) { Fails = true };

        flight.FlyTo(1);
        flight.Await(() => flight.Result.Warnings.Count > 0);
        flight.FlyTo(5);

        Assert.Contains("A forecast failed", flight.Result.Warnings.Single());
        Assert.AreEqual(5, flight.Result.FlownS, 0.11);
    }

    private sealed class HeldFlight : IDisposable
    {
        private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

        private readonly Scenario _scenario;
        private readonly SimulatedVehicle[] _bodies;
        private readonly InProcessBoard[] _boards;
        private readonly Scoreboard _scoreboard;
        private readonly int _flightThread = Environment.CurrentManagedThreadId;
        private volatile bool _isHeld = true, _isOver, _wasAsked;
        private long _cycle = -30;

        public HeldFlight(string toml)
        {
            _scenario = ScenarioFile.Parse(toml) with { Kind = FlightKind.Hil };
            _bodies = [.. _scenario.Vehicles.Select((_, vehicle) => new SimulatedVehicle(_scenario, vehicle))];
            Ground = new(_scenario, session: 1, bodies: _bodies, modelFlight: FlyAhead);
            _boards = [.. Ground.Links.Select((link, vehicle) => new InProcessBoard(_scenario, vehicle, link, []))];
            _scoreboard = new(_scenario, [], Ground.Formation);
            foreach (var board in _boards)
            {
                for (var cycle = 0; cycle < board.UploadCycles; cycle++)
                    board.StepUpload();
                board.Link.Hear(board.Code.Telemetry, NowUs - _scenario.PeriodUs);
            }
        }

        public GroundStation Ground { get; }

        public double ArmingGapS { get; init; }

        public bool Fails { get; init; }

        public FlightResult Result => Ground.Conclude(_scoreboard.Result(completed: true));

        private long NowUs => _cycle * _scenario.PeriodUs;

        public void FlyTo(double timeS)
        {
            for (; NowUs < timeS * 1e6; _cycle++)
            {
                foreach (var board in _boards)
                    Ground.AddPoses(board.Vehicle, _bodies[board.Vehicle].Sensor.Measure(NowUs / 1e6));
                Ground.MatchPoses(NowUs);
                Ground.LookAhead(NowUs);
                foreach (var board in _boards)
                    Step(board);
                if (_cycle >= 0)
                    Advance();
            }
        }

        /// <summary>Slowly, as an earlier look on the other thread must first end.</summary>
        public void FlyUntilAForecastBegins()
        {
            while (!SpinWait.SpinUntil(() => _wasAsked, 300) && NowUs < 20e6)
                FlyTo(NowUs / 1e6 + 0.5);
            Assert.IsTrue(_wasAsked);
        }

        public void AwaitPlan() => Await(() => Ground.Timetables.HasAny);

        /// <summary>Lets the forecasts run, with the flight's clock stopped.</summary>
        public void Await(Func<bool> isDone)
        {
            bool Look()
            {
                Ground.LookAhead(NowUs);
                return isDone();
            }

            _isHeld = false;
            Assert.IsTrue(SpinWait.SpinUntil(Look, Patience));
            _isHeld = true;
        }

        public void Dispose() => _isOver = true;

        private FlightResult FlyAhead(Scenario model, Scenario told, IReadOnlyList<Timetable> timetables, IFlightObserver observer, CancellationToken stop)
        {
            Assert.AreNotEqual(_flightThread, Environment.CurrentManagedThreadId);
            _wasAsked = true;
            while (_isHeld && !_isOver)
                Thread.Sleep(5);
            return Fails || _isOver ? throw new InvalidOperationException("No model.") : Simulation.FlyAhead(model, told, timetables, observer, stop);
        }

        private void Step(InProcessBoard board)
        {
            List<byte[]> frames = [];
            Ground.AddFrames(board.Vehicle, _cycle, NowUs, frames);
            if (NowUs >= board.Vehicle * ArmingGapS * 1e6)
                board.ArmIfReady(NowUs, frames);
            board.Step([.. frames]);
            board.Link.Hear(board.Code.Telemetry, NowUs);
        }

        private void Advance()
        {
            _scoreboard.Observe(_bodies);
            foreach (var board in _boards)
                _scoreboard.Add(board.Vehicle, _bodies[board.Vehicle].Advance(new(board.Code.Enabled, board.Code.ValveOnTimeUs, default)), board.Link.Telemetry, board.Link.GoalAt(NowUs));
        }
    }
}
