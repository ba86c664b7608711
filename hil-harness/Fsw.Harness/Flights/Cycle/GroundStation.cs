using Fsw.Harness.Flights.Forecasts;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Ground;
using Fsw.Harness.Ground.Controllers;
using Fsw.Harness.Ground.Matching;
using Fsw.Harness.Ground.Missions;
using Fsw.Harness.Ground.Timetables;
using Fsw.Harness.Ground.Transfers;
using Fsw.Harness.Laws.Seam;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Plant;

namespace Fsw.Harness.Flights.Cycle;

/// <summary>
/// The ground's part of a cycle, which run, hil, fly and replay share: it matches poses to vehicles, adds a formation's frames,
/// tells each vehicle of the others, looks ahead, and sends paths, timetables and detours. It does no I/O.
/// </summary>
internal sealed class GroundStation
{
    private readonly LinkScale _scale;
    private readonly NeighbourRelay? _relay;
    private readonly DetourPlanner? _detours;
    private readonly TransferGuide? _transfers;
    private readonly Lookout? _lookout;
    private readonly UnknownPlaces? _unknownPlaces;
    private readonly List<TrueState>[] _poses;
    private readonly Func<long?> _zeroUs;

    /// <param name="addressOf">A vehicle's id in its frames. Default: its place in the scenario.</param>
    /// <param name="zeroUs">The flight's time zero on the ground's clock, once that is known. Default: zero.</param>
    /// <param name="bodies">The simulated vehicles, if that is what they are.</param>
    /// <param name="modelFlight">Without it there are no forecasts.</param>
    /// <param name="controller">The user's own, if the flight has one.</param>
    /// <exception cref="InputException">As <see cref="FlightPlan.For(Scenario)"/>, or the law cannot fly real vehicles.</exception>
    public GroundStation(
        Scenario scenario, ushort session, Func<Vehicle, byte>? addressOf = null, Func<long?>? zeroUs = null, IReadOnlyList<SimulatedVehicle>? bodies = null, ModelFlight? modelFlight = null,
        IUserController? controller = null)
    {
        Links = [.. FlightPlan.For(scenario with { HasController = controller is not null }).Select((plan, vehicle) => new VehicleLink(addressOf?.Invoke(plan.Vehicle) ?? (byte)vehicle, session, plan))];
        _detours = scenario is { Safety: true, Formation: null, Plan: not Planning.Never } ? new(scenario, Links) : null;
        _transfers = TransferPolicy.For(scenario, [.. Links.Select(link => link.Plan)]) is { } policy ? new(policy, Links, inBackground: scenario.Kind != FlightKind.Run) : null;
        _relay = scenario.Formation is { RelaysNeighbours: false } ? null : new(Links, _transfers is null ? null : _transfers.AsSeenBy);
        Timetables = new(Links);
        Missions = Links.Any(link => link.Plan.IsLed) ? new(scenario, Links) : null;
        _lookout = ((_detours is not null && scenario.World is TableWorld) || CourseLookout.Serves(scenario)) && modelFlight is not null ? new(scenario, Links, Timetables, modelFlight) : null;
        if (scenario.Formation is { NeedsTruth: true } && bodies is null)
            throw new InputException($"The law {LawNames.Of(scenario.Law)} needs simulated sensors. Fly it with `fsw run` or `fsw hil`.");
        (_zeroUs, _poses) = (zeroUs ?? (() => 0), [.. Links.Select(_ => new List<TrueState>())]);
        Formation = ((FormationLaw?)scenario.Formation)?.Begin(new(scenario, Links, _zeroUs, bodies));
        (_scale, SendsPoses) = (scenario.Scale, scenario.Formation?.SendsPoses ?? true);
        if (SendsPoses && scenario is { World: TableWorld, Kind: not FlightKind.Replay })
            Matcher = new(scenario.Sensing, Links, bodies is null ? null : new SimulatedOperator(scenario, _zeroUs).SawMove);
        Controller = controller is null ? null : new(scenario, Links, controller, Formation is null ? null : Formation.GoalM);
        _unknownPlaces = Matcher is not null && bodies is null ? new(Matcher, Links) : null;
    }

    public IReadOnlyList<VehicleLink> Links { get; }

    public FormationFlight? Formation { get; }

    public TimetableGuide Timetables { get; }

    /// <summary>Null if no vehicle has waypoints without times, points, spins or docks.</summary>
    public MissionGuide? Missions { get; }

    /// <summary>Null unless the flight has a user's controller.</summary>
    public ControllerGuide? Controller { get; }

    public bool SendsPoses { get; }

    /// <summary>Null in orbit, where no tracker is, and for a recording, which no thrust moves.</summary>
    public PoseMatcher? Matcher { get; }

    /// <summary>A cycle begins with this for each of the tracker's bodies, and then <see cref="MatchPoses"/>.</summary>
    /// <param name="body">The vehicle that it is named for.</param>
    /// <param name="poses">Those that are new: of the tracked body, in the table's frame and SI units, with their times of capture on the ground's clock.</param>
    public void AddPoses(int body, ReadOnlySpan<TrueState> poses)
    {
        _poses[body].Clear();
        _poses[body].AddRange(poses);
    }

    public void MatchPoses(long nowUs)
    {
        Matcher?.Match(_poses, nowUs);
        _unknownPlaces?.Update(nowUs);
    }

    /// <inheritdoc cref="PlannedWay.Of"/>
    public IEnumerable<Vec3> PlanM(int vehicle, long nowUs) =>
        Controller?.Steers(vehicle) == true ? [] : PlannedWay.Of(Links[vehicle], Timetables[vehicle], _transfers?[vehicle], _detours?[vehicle], nowUs);

    /// <summary>Once in a cycle, before the frames are added.</summary>
    public void LookAhead(long nowUs)
    {
        Missions?.Update(nowUs);
        AskController(nowUs);
        Controller?.Collect();
        if (_lookout is not null && Controller?.SteersAny != true && _zeroUs() is { } zeroUs)
            _lookout.Update(nowUs, (nowUs - zeroUs) / 1e6);
    }

    /// <inheritdoc cref="ControllerGuide.Ask"/>
    public void AskController(long cycleUs)
    {
        if (Controller is not null && cycleUs - _zeroUs() is >= 0 and { } flownUs)
            Controller.Ask(cycleUs, flownUs / 1e6);
    }

    /// <summary>Adds all that a vehicle is due in a cycle but its orders.</summary>
    /// <param name="listening">If it is not, its poses are only noted, as its neighbours must know where it is.</param>
    public void AddFrames(int vehicle, long cycle, long nowUs, List<byte[]> frames, bool listening = true)
    {
        foreach (var tracked in Matcher?.PosesOf(vehicle) ?? _poses[vehicle])
        {
            var pose = Links[vehicle].Plan.Vehicle.Markers.ToCentre(tracked);
            var poseFrame = Links[vehicle].Pose(pose with { TimeS = pose.TimeS / _scale.Seconds, PositionM = pose.PositionM / _scale.Metres, VelocityMPerS = pose.VelocityMPerS / _scale.MPerS });
            if (listening)
                frames.Add(poseFrame);
        }

        if (!listening)
            return;
        Formation?.AddFrames(vehicle, cycle, nowUs, frames);
        _relay?.AddFrames(vehicle, cycle, nowUs, frames);
        if (Links[vehicle].SignOfLife(nowUs) is { } sign)
            frames.Add(sign);
        if ((Controller?.Steers(vehicle) == true ? ControllerFrame(vehicle, nowUs) : Reference(vehicle, nowUs)) is { } frame)
            frames.Add(frame);
    }

    /// <summary>Adds the repairs to a flight's result, and for real vehicles the times when their places were unknown.</summary>
    public FlightResult Conclude(FlightResult result)
    {
        result = result with { Transfers = [.. _transfers?.Followed ?? []] };
        if (Controller?.Record is { } controller)
            result = result with { Controller = controller, Problems = controller.Failure is { } failure ? [failure, .. result.Problems] : result.Problems };
        if (Missions is not null && _zeroUs() is { } zeroUs)
            result = result with { Vehicles = [.. result.Vehicles.Select((vehicle, index) => WithRetreats(vehicle, index, zeroUs))] };
        if (_lookout?.Warning is { } warning)
            result = result with { Warnings = [.. result.Warnings, warning] };
        if (Matcher is null || _zeroUs() / 1e6 is not { } zeroS)
            return result;
        result = result with { PoseRepairs = Matcher.Log.Records(zeroS, result.FlownS) };
        return result with { Problems = [.. result.Problems, .. _unknownPlaces?.Problems(zeroS, result) ?? []] };
    }

    private VehicleResult WithRetreats(VehicleResult vehicle, int index, long zeroUs) => vehicle.Docking is not { } docking ? vehicle : vehicle with
    {
        Docking = docking with { Retreats = [.. Missions!.Dockings.Single(each => each.Corridor.Chaser == index).Retreats.Select(retreat => ((retreat.TimeUs - zeroUs) / 1e6, retreat.Cause))] },
    };

    private byte[]? ControllerFrame(int vehicle, long nowUs)
    {
        _detours?.Forget(vehicle, nowUs);
        return Controller!.FrameFor(vehicle, nowUs);
    }

    private byte[]? Reference(int vehicle, long nowUs) =>
        PlannedReference(vehicle, nowUs) ?? Links[vehicle].PathReference(nowUs) ?? DetourReference(vehicle, nowUs) ?? Links[vehicle].MissionReference(nowUs) ?? Links[vehicle].Release(nowUs);

    private byte[]? DetourReference(int vehicle, long nowUs) => _transfers?.HasInCharge(vehicle) == true ? null : _detours?.Update(vehicle, nowUs);

    private byte[]? PlannedReference(int vehicle, long nowUs)
    {
        if ((Timetables.Update(vehicle, nowUs) ?? (Links[vehicle].MissionGoal?.Moves == true ? null : _transfers?.Update(vehicle, nowUs))) is not { } frame)
            return null;
        _detours?.Forget(vehicle, nowUs);
        return frame;
    }
}
