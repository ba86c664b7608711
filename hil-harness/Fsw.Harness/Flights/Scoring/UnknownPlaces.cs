using Fsw.Core.Link;
using Fsw.Harness.Ground;
using Fsw.Harness.Ground.Matching;

namespace Fsw.Harness.Flights.Scoring;

/// <summary>Finds the times in a real flight when nobody knew where a vehicle was. With no truth to be had, such a flight cannot pass.</summary>
internal sealed class UnknownPlaces(PoseMatcher matcher, IReadOnlyList<VehicleLink> links)
{
    /// <summary>For this long without a pose, the vehicle's own estimate is good enough to judge it by.</summary>
    public const double LongestGapS = 2;

    private readonly bool[] _wasArmed = new bool[links.Count];
    private readonly (double FromS, double ToS)?[] _longest = new (double, double)?[links.Count];
    private double _nowS;

    /// <summary>Call it in each cycle. A gap counts if the vehicle was armed in it.</summary>
    public void Update(long nowUs)
    {
        _nowS = nowUs / 1e6;
        for (var vehicle = 0; vehicle < links.Count; vehicle++)
        {
            _wasArmed[vehicle] = GapS(vehicle) > LongestGapS && (_wasArmed[vehicle] || links[vehicle].IsArmed);
            if (_wasArmed[vehicle] && !(GapS(vehicle) < _longest[vehicle]?.ToS - _longest[vehicle]?.FromS))
                _longest[vehicle] = (matcher.SeenS(vehicle), _nowS);
        }
    }

    public IEnumerable<string> Problems(double zeroS, FlightResult result)
    {
        foreach (var (vehicle, link) in links.Index())
        {
            var name = link.Plan.Vehicle.Name;
            if ((_longest[vehicle] ?? (GapS(vehicle) > LongestGapS ? (matcher.SeenS(vehicle), _nowS) : null)) is var (fromS, toS))
                yield return $"The place of {name} is not known from {Math.Max(fromS - zeroS, 0):F1} s to {toS - zeroS:F1} s, as it had no pose that could be believed.";

            // Jumps on top of each other are settled together, by the last.
            var jumps = result.PoseRepairs.Where(repair => repair.Vehicle == name && repair.LeavesDoubt).ToArray();
            if (jumps.FirstOrDefault(jump => jump.End is RepairEnd.None or RepairEnd.Unsettled && !jumps.Any(next => next.FromS == jump.ToS && next.FromS > jump.FromS)) is { } open)
                yield return $"The place of {name} is not known from {open.FromS:F1} s: its pose jumped by {open.DistanceM:F2} m, and neither came back nor was accepted.";
            if (result.Vehicles.ElementAtOrDefault(vehicle)?.Failsafes.FirstOrDefault(failsafe => failsafe.Cause == Status.ThrustReversed) is { } reversed)
                yield return $"The poses of {name} cannot be trusted: at {reversed.FirstS:F1} s they showed it moving against its thrust, and it disarmed itself.";
        }
    }

    private double GapS(int vehicle) => _nowS - matcher.SeenS(vehicle);
}
