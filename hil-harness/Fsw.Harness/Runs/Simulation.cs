using System.Runtime.InteropServices;
using Fsw.Core;
using Fsw.Harness.FlightCode;
using Fsw.Harness.Ground;
using Fsw.Harness.Plant;
using Fsw.Harness.Scenarios;

namespace Fsw.Harness.Runs;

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
    private readonly IFlightObserver[] _observers;
    private readonly Member[] _members;
    private readonly GroundStation _ground;
    private readonly Scoreboard _scoreboard;
    private readonly double _lastEventS;
    private readonly List<byte[]> _frames = [];
    private readonly byte[][] _inbox = new byte[Limits.FramesPerCycle][];

    private Simulation(Scenario scenario, IFlightObserver[] observers)
    {
        _scenario = scenario;
        (_scale, _periodUs) = (scenario.Scale, scenario.OnBoard.PeriodUs);
        _observers = observers;
        SimulatedVehicle[] bodies = [.. scenario.Vehicles.Select((_, vehicle) => new SimulatedVehicle(scenario, vehicle))];
        _ground = new(scenario, session: 1, bodies: bodies);
        _members = [.. bodies.Select(Boot)];
        _scoreboard = new(scenario, observers, _ground.Formation);
        _lastEventS = scenario.Vehicles.Max(vehicle => vehicle.Faults.Select(fault => fault.SettledS).Append(vehicle.Waypoints[^1].TimeS).Max());
        _lastEventS = Math.Max(_lastEventS, scenario.Formation?.LastEventS ?? 0);
    }

    /// <param name="stop">Ends the flight early, with a result that is not completed.</param>
    /// <exception cref="InputException">As <see cref="FlightPlan.For(Scenario)"/>.</exception>
    public static FlightResult Fly(Scenario scenario, IFlightObserver[]? observers = null, CancellationToken stop = default) =>
        new Simulation(scenario, observers ?? []).Fly(stop);

    private Member Boot(SimulatedVehicle body, int vehicle)
    {
        var bootId = _scenario.Seed ^ vehicle << 24;
        foreach (var observer in _observers)
            observer.Booted(vehicle, bootId);
        return new(vehicle, _scenario.Arithmetic.Boot((byte)vehicle, bootId), _ground.Links[vehicle], body);
    }

    private FlightResult Fly(CancellationToken stop)
    {
        var uploads = _members.Select(member => member.Link.Configure().Chunk(Limits.FramesPerCycle).ToArray()).ToArray();
        var settleCycles = (int)Math.Ceiling(SettleS / _scenario.OnBoard.PeriodS);
        var bootCycle = -settleCycles - uploads.Max(upload => upload.Length);
        var (cycle, saturations) = (bootCycle, Arithmetic.Saturations);
        var lastCycle = _scenario.Periods;
        for (; cycle <= lastCycle && (cycle <= 0 || !stop.IsCancellationRequested); cycle++)
        {
            var nowUs = (long)cycle * _periodUs;
            foreach (var member in _members)
            {
                _frames.Clear();
                if (cycle < -settleCycles)
                    _frames.AddRange(uploads[member.Index].ElementAtOrDefault(cycle - bootCycle) ?? []);
                else
                    AddFlightFrames(member, cycle, nowUs);
                Step(member, (uint)((long)(cycle - bootCycle) * _periodUs));
            }

            foreach (var member in _members)
            {
                if (member.Body.Radio.IsUpAt(TrueS(nowUs)))
                    member.Link.Hear(member.Code.Telemetry, nowUs);
            }

            if (cycle < 0)
                continue;
            Advance();
            if (AllHaveHeld(TrueS(nowUs)))
                lastCycle = cycle;
        }

        return _scoreboard.Result(completed: cycle > lastCycle) with { ArithmeticSaturations = Arithmetic.Saturations - saturations };
    }

    private double TrueS(long linkUs) => linkUs / 1e6 * _scale.Seconds;

    private bool AllHaveHeld(double nowS)
    {
        if (nowS - _scenario.EndAfterHoldS is not { } sinceS || sinceS < _lastEventS)
            return false;
        foreach (var score in _scoreboard.Scores)
        {
            if (!(score.ArrivalS <= sinceS))
                return false;
        }

        return true;
    }

    private void AddFlightFrames(Member member, int cycle, long nowUs)
    {
        foreach (var pose in _ground.SendsPoses ? member.Body.Sensor.Measure(TrueS(nowUs)) : [])
            _frames.Add(member.Link.Pose(pose with { TimeS = pose.TimeS / _scale.Seconds, PositionM = pose.PositionM / _scale.Metres, VelocityMPerS = pose.VelocityMPerS / _scale.MPerS }));
        _ground.AddFrames(member.Index, cycle, nowUs, _frames);

        // The simulated operator, who arms whatever is ready.
        if (cycle >= 0 && member.Link.Telemetry.Mode == Mode.Disarmed && member.Link.HasFix)
            _frames.Add(member.Link.Command(Core.Link.Order.Arm, nowUs));

        // The ground has seen the poses, whether or not they get through. A full inbox loses the rest.
        CollectionsMarshal.SetCount(_frames, member.Body.Radio.IsUpAt(TrueS(nowUs)) ? Math.Min(_frames.Count, _inbox.Length) : 0);
    }

    private void Step(Member member, uint uptimeUs)
    {
        _frames.CopyTo(_inbox);
        member.Code.Step(uptimeUs, _inbox, _frames.Count);
        foreach (var observer in _observers)
            observer.Stepped(member.Index, uptimeUs, CollectionsMarshal.AsSpan(_frames), member.Code);
    }

    private void Advance()
    {
        foreach (var member in _members)
            _scoreboard.States[member.Index] = member.Body.Plant.State;

        foreach (var (vehicle, code, link, body) in _members)
        {
            var counts = code.AccelerationCounts;
            body.Damage.Apply();
            var delivery = body.Plant.Advance(new(code.Enabled, code.ValveOnTimeUs, new Vec3(counts[0], counts[1], counts[2]) * (Outputs.MPerS2PerCount * _scale.MPerS2)));
            _scoreboard.Add(vehicle, delivery, link.Telemetry, _scenario.Vehicles[vehicle].GoalAt(_scoreboard.States[vehicle].TimeS));
        }
    }

    private sealed record Member(int Index, IFlightCode Code, VehicleLink Link, SimulatedVehicle Body);
}
