using Fsw.Core;
using Fsw.Core.Link;
using Fsw.Harness.Model.Controllers;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Ground.Controllers;

/// <summary>Tells a user's controller what the vehicles believe, passes its answers on, and has its vehicles hold if it fails.</summary>
internal sealed class ControllerGuide
{
    // Half the span over which a target's velocity is taken.
    private const double NearS = 0.01;

    private readonly Scenario _scenario;
    private readonly IReadOnlyList<VehicleLink> _links;
    private readonly IUserController _controller;
    private readonly Func<int, IReadOnlyList<TrueState>, Vec3>? _placeOf;
    private readonly Charge[] _charges;
    private readonly VehicleView[] _views;
    private readonly Obstacle[] _obstacles;
    private bool _isAsking, _hasAnswered, _hasFailed, _isFresh;
    private double _askedS = -1;

    /// <param name="placeOf">Under a formation law, where a vehicle should be, given every vehicle's state.</param>
    public ControllerGuide(Scenario scenario, IReadOnlyList<VehicleLink> links, IUserController controller, Func<int, IReadOnlyList<TrueState>, Vec3>? placeOf)
    {
        (_scenario, _links, _controller, _placeOf) = (scenario, links, controller, placeOf);
        (_charges, _views, _obstacles) = (new Charge[links.Count], new VehicleView[links.Count], [.. scenario.Obstacles, .. scenario.Formation?.Target is null ? [] : new Obstacle[1]]);
        controller.Start(scenario, [.. links.Select(link => link.Plan)]);
    }

    /// <summary>Who steers a vehicle.</summary>
    private enum Charge
    {
        /// <summary>The controller, once it answers. Until then the vehicle is not armed.</summary>
        Awaited,
        Controller,
        Law,

        /// <summary>The controller has failed, and the vehicle has yet to show that it holds.</summary>
        MustHold,
    }

    public ControllerRecord Record => _controller.Record;

    /// <summary>A forecast cannot know what the controller will do with them.</summary>
    public bool SteersAny => Array.Exists(_charges, charge => charge != Charge.Law);

    /// <summary>It has answered its first step, and so has finished starting.</summary>
    public bool HasAnswered => _hasAnswered;

    public bool HasFailed => _hasFailed;

    public bool Steers(int vehicle) => _charges[vehicle] is Charge.Controller or Charge.MustHold;

    /// <summary>Sends the step for a cycle, unless it has gone already. A live flight calls it as soon as it has heard the cycle before.</summary>
    /// <param name="cycleUs">When that cycle is, on the ground's clock.</param>
    public void Ask(long cycleUs, double flownS)
    {
        if (_isAsking || _hasFailed || flownS <= _askedS)
            return;
        for (var vehicle = 0; vehicle < _links.Count; vehicle++)
            _views[vehicle] = ViewOf(_links[vehicle], cycleUs) with { GoalVelocityMPerS = GoalVelocity(vehicle, cycleUs, flownS) };
        PlaceInFormation(flownS);
        _askedS = flownS;
        for (var index = 0; index < _scenario.Obstacles.Count; index++)
        {
            if (_scenario.Obstacles[index] is var obstacle && obstacle.VelocityMPerS != Vec3.Zero)
                _obstacles[index] = obstacle with { PositionM = obstacle.PositionAt(flownS) };
        }

        if (_scenario.Formation?.Target is { } target)
            _obstacles[^1] = new(target.PositionAt(flownS), VelocityOf(target, flownS), target.RadiusM);
        _controller.Ask(new(flownS, _views, _obstacles));
        _isAsking = true;
    }

    /// <summary>Takes the answer to the step that was sent, once in a cycle and before the frames are added.</summary>
    public void Collect()
    {
        var answer = _isAsking ? _controller.Collect() : null;
        (_isAsking, _isFresh, _hasAnswered) = (_isAsking && answer is null && !_hasAnswered, answer is not null, _hasAnswered || answer is not null);
        for (var vehicle = 0; answer is not null && vehicle < _links.Count; vehicle++)
            (_links[vehicle].Asked, _charges[vehicle]) = (answer[vehicle], answer[vehicle] is null ? Charge.Law : Charge.Controller);
        if (answer is not null || _hasFailed || _controller.Record.Failure is null)
            return;

        _hasFailed = true;
        for (var vehicle = 0; vehicle < _links.Count; vehicle++)
            (_links[vehicle].Asked, _charges[vehicle]) = (null, _charges[vehicle] == Charge.Law ? Charge.Law : Charge.MustHold);
    }

    /// <summary>For a vehicle that it <see cref="Steers"/>. With a late answer nothing goes, so the last command stands until it lapses on board.</summary>
    public byte[]? FrameFor(int vehicle, long nowUs)
    {
        var link = _links[vehicle];
        if (_charges[vehicle] == Charge.MustHold)
        {
            // From then on it is the operator's to resume, under the scenario's law.
            if (link.Telemetry.Status.HasFlag(Status.HoldOrdered))
                _charges[vehicle] = Charge.Law;
            if (link.IsArmed)
                return link.Command(Order.Hold, nowUs);
        }

        // A board that has had no command would fly the scenario's law.
        return _isFresh && link.Asked is { } command ? link.Steer(command, nowUs)
            : link.Telemetry.Status.HasFlag(Status.Commanded) ? null
            : link.Steer(new(CommandKind.Velocity, Vec3.Zero), nowUs);
    }

    private static Vec3 VelocityOf(Target body, double timeS) => (body.PositionAt(timeS + NearS) - body.PositionAt(timeS - NearS)) / (2 * NearS);

    private static VehicleView ViewOf(VehicleLink link, long cycleUs)
    {
        var (telemetry, goal) = (link.Telemetry, link.GoalAt(cycleUs));
        var (velocityMPerS, aheadS) = (telemetry.VelocityMPerS.ToVec3(), Math.Clamp((cycleUs - link.HeardUs) / 1e6, 0, 2 * link.Plan.Configuration.PeriodS));
        if (telemetry.Mode == Mode.Unconfigured && link.Plan.Vehicle is var vehicle)
            return new(vehicle.StartM, vehicle.StartVelocityMPerS, vehicle.StartHeadingRad, 0, goal.PositionM, goal.HeadingRad, Vec3.Zero, IsFlying: false, WasOverruled: false);
        return new(
            telemetry.PositionM.ToVec3() + velocityMPerS * aheadS,
            velocityMPerS,
            Math.IEEERemainder(telemetry.HeadingRad + telemetry.TurnRateRadPerS * aheadS, Math.Tau),
            telemetry.TurnRateRadPerS,
            goal.PositionM,
            Math.IEEERemainder(link.Attitude?.HeadingRad ?? goal.HeadingRad, Math.Tau),
            telemetry.DisturbanceMPerS2.ToVec3(),
            telemetry.Mode == Mode.Flying || link.AwaitsArming,
            telemetry.Status.HasFlag(Status.Avoiding));
    }

    /// <summary>The place by which a formation is judged comes from the plant's truth, so a controller's is worked out anew from the estimates.</summary>
    private void PlaceInFormation(double flownS)
    {
        if (_placeOf is null)
            return;
        TrueState[] estimates = [.. _views.Select(view => new TrueState(flownS, view.PositionM, view.VelocityMPerS, view.HeadingRad, view.TurnRateRadPerS))];
        for (var vehicle = 0; vehicle < _views.Length; vehicle++)
        {
            if (_links[vehicle].SentGoal is null)
                _views[vehicle] = _views[vehicle] with { GoalM = _placeOf(vehicle, estimates) };
        }
    }

    private Vec3 GoalVelocity(int vehicle, long cycleUs, double flownS)
    {
        var link = _links[vehicle];
        return link.SentGoal is not null ? Vec3.Zero
            : _scenario.Formation is not null ? _scenario.Formation.Target is { } target ? VelocityOf(target, flownS) : Vec3.Zero
            : link.MissionGoal is not null ? link.MissionVelocityMPerS
            : link.Plan.Vehicle.Path is { } path && link.MissionS(cycleUs) is var missionS && missionS < path.DurationS ? path.RatesAt(missionS).Item1
            : Vec3.Zero;
    }
}
