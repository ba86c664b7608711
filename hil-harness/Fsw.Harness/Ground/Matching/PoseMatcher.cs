using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Ground.Matching;

/// <summary>Whether a vehicle was really moved between two times on the ground's clock.</summary>
internal delegate bool MoveWitness(int vehicle, double fromS, double toS);

/// <summary>
/// Gives each of the tracker's bodies to the vehicle whose track it continues, whatever its name. Bodies are numbered
/// as the vehicles that they are named for. Poses that need no repair pass through as they came.
/// </summary>
internal sealed class PoseMatcher
{
    // A swap is given up when the evidence against it is this strong.
    private const double RefutingEvidence = 15;

    private readonly Sensing _sensing;
    private readonly IReadOnlyList<VehicleLink> _links;
    private readonly PoseTrack[] _tracks;
    private readonly MoveWitness? _witness;
    private readonly List<TrueState>[] _matched;

    // By body: the vehicle that it last showed, and the swap while that is another.
    private readonly int[] _shows;
    private readonly Swap?[] _swaps;

    // By vehicle: the body that it takes in this cycle, or -1.
    private readonly int[] _takes;
    private readonly List<int> _unplaced = [];

    /// <param name="witness">The simulated operator, if there is one.</param>
    public PoseMatcher(Sensing sensing, IReadOnlyList<VehicleLink> links, MoveWitness? witness = null)
    {
        (_sensing, _links) = (sensing, links);
        _tracks = [.. links.Select(link => new PoseTrack(link, sensing, Log))];
        _matched = [.. links.Select(_ => new List<TrueState>())];
        (_witness, _shows, _swaps, _takes) = (witness, [.. Enumerable.Range(0, links.Count)], new Swap?[links.Count], new int[links.Count]);
    }

    public RepairLog Log { get; } = new();

    /// <summary>Its pose has jumped, and neither the tracker nor the operator has yet said where it is.</summary>
    public bool IsInDoubt(int vehicle) => _tracks[vehicle].HasJumped;

    /// <summary>The time of capture of its last pose that was believed.</summary>
    public double SeenS(int vehicle) => _tracks[vehicle].TimeS;

    /// <summary>After <see cref="Match"/>: the poses that are truly this vehicle's.</summary>
    public List<TrueState> PosesOf(int vehicle) => _matched[vehicle];

    /// <summary>Call it once a cycle. Only a body's newest pose is judged, as a flight computer uses no other.</summary>
    /// <param name="arrived">Each body's new poses, oldest first.</param>
    public void Match(List<TrueState>[] arrived, long nowUs)
    {
        foreach (var track in _tracks)
            track.Begin(nowUs);
        CheckSwaps(arrived);
        Array.Fill(_takes, -1);
        _unplaced.Clear();
        for (var body = 0; body < _tracks.Length; body++)
        {
            if (arrived[body] is [.., var pose] && !Place(body, pose, nowUs / 1e6))
                _unplaced.Add(body);
        }

        foreach (var body in _unplaced)
            PlaceByElimination(body, arrived[body][^1]);
        for (var vehicle = 0; vehicle < _tracks.Length; vehicle++)
            Deliver(vehicle, arrived);
    }

    /// <summary>The operator says that the tracker is right about a vehicle. False if nothing was being repaired.</summary>
    public bool Accept(int vehicle, long nowUs)
    {
        var wasRepaired = _tracks[vehicle].IsRepaired || _shows[vehicle] != vehicle;
        _tracks[vehicle].Believe(nowUs / 1e6, RepairEnd.Accepted);

        // A swap has two sides or more, and they end together.
        for (var body = vehicle; _shows[body] != body;)
        {
            EndSwap(body, nowUs / 1e6, RepairEnd.Accepted);
            _tracks[body].IsForgotten = true;
            (_shows[body], body) = (body, _shows[body]);
        }

        return wasRepaired;
    }

    /// <summary>False if the pose continues no track.</summary>
    private bool Place(int body, in TrueState pose, double nowS)
    {
        var (vehicle, track) = (_shows[body], _tracks[_shows[body]]);
        if (_witness?.Invoke(vehicle, track.TimeS, nowS) == true && track.AcceptStep(pose))
            return Claim(body, vehicle, pose);

        // Two vehicles cannot overlap, so a pose within one of them is no other's.
        var distanceM = track.DistanceM(pose);
        if (distanceM > track.RadiusM && !track.IsForgotten && OtherAt(body, pose) is { } other)
            return Claim(body, other, pose);

        // Hidden and disarmed, it may have been carried, and the body's name is all that there is to go by.
        if (double.IsInfinity(distanceM) && !track.IsLive)
            return Claim(body, body, pose);
        return track.CanReach(pose) && Claim(body, vehicle, pose);
    }

    private int? OtherAt(int body, in TrueState pose)
    {
        var (nearest, nearestM) = ((int?)null, double.PositiveInfinity);
        for (var vehicle = 0; vehicle < _tracks.Length; vehicle++)
        {
            var (track, isNamed) = (_tracks[vehicle], vehicle == body);

            // While both are disarmed, someone may be putting the tracker's names right.
            if (vehicle == _shows[body] || !(isNamed || track.IsLive || _tracks[body].IsLive))
                continue;
            var distanceM = track.DistanceM(pose);
            if (distanceM < nearestM && distanceM <= track.RadiusM && (isNamed || distanceM <= 2 * track.GateM(pose.TimeS)))
                (nearest, nearestM) = (vehicle, distanceM);
        }

        // A body that is back at the vehicle that it is named for is believed.
        if (nearest == body)
            _tracks[body].Leap(pose);
        return nearest;
    }

    /// <summary>A pose that continues no track stays with its vehicle, as a stray, a shove or a jump. If another body has that one, it must be some other's.</summary>
    private void PlaceByElimination(int body, in TrueState pose)
    {
        var vehicle = _takes[_shows[body]] < 0 ? _shows[body] : _takes[body] < 0 ? body : -1;
        for (var other = 0; vehicle < 0 && other < _tracks.Length; other++)
        {
            if (_takes[other] < 0 && _tracks[other].CanReach(pose))
                vehicle = other;
        }

        if (vehicle >= 0)
            Claim(body, vehicle, pose);
    }

    private bool Claim(int body, int vehicle, in TrueState pose)
    {
        if (_takes[vehicle] < 0 || body == vehicle)
            _takes[vehicle] = body;
        if (_shows[body] == vehicle)
            return true;

        var step = (_swaps[body]?.Step ?? Vec3.Zero) + _tracks[_shows[body]].StepTo(pose);
        _shows[body] = vehicle;
        EndSwap(body, pose.TimeS, RepairEnd.Returned);
        if (body != vehicle)
        {
            var entry = Log.Open(new(_tracks[body].Name, RepairKind.Swap, pose.TimeS, pose.TimeS) { Other = _tracks[vehicle].Name, DistanceM = (step with { Z = 0 }).Length });
            _swaps[body] = new(entry, step, new(_sensing, _links[body], _links[vehicle]));
        }

        return true;
    }

    private void EndSwap(int body, double timeS, RepairEnd why)
    {
        Log.Close(_swaps[body]?.Entry, timeS, why);
        _swaps[body] = null;
    }

    /// <summary>The evidence is summed, as a failed jet misleads on one side of a swap as much as it helps on the other.</summary>
    private void CheckSwaps(List<TrueState>[] arrived)
    {
        var forNames = 0.0;
        for (var body = 0; body < _swaps.Length; body++)
        {
            _swaps[body]?.Evidence.Add(arrived[body] is [.., var pose] ? pose : null);
            forNames += _swaps[body]?.Evidence.ForName ?? 0;
        }

        for (var body = 0; forNames > RefutingEvidence && body < _swaps.Length; body++)
        {
            if (_swaps[body] is not { } swap)
                continue;
            Log.Refute(swap.Entry);
            _tracks[body].TakeOut(swap.Step, swap.Entry);
            (_shows[body], _swaps[body]) = (body, null);
        }
    }

    private void Deliver(int vehicle, List<TrueState>[] arrived)
    {
        var (matched, body) = (_matched[vehicle], _takes[vehicle]);
        matched.Clear();
        if (body < 0 || _tracks[vehicle].Take(arrived[body][^1]) is not { } pose)
            return;
        if (body == vehicle && pose == arrived[body][^1])
            matched.AddRange(arrived[body]);
        else
            matched.Add(pose);
    }

    /// <param name="Entry">In the log.</param>
    /// <param name="Step">How far the body has leapt from the vehicle that it is named for. Z is the heading's.</param>
    private sealed record Swap(int Entry, Vec3 Step, SwapEvidence Evidence);
}
