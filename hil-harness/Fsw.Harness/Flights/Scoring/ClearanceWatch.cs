using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Scoring;

/// <summary>One vehicle's closest approaches. Motion between cycles counts as straight, so nothing is jumped over.</summary>
/// <param name="docking">Set if it is a chaser or a target.</param>
internal sealed class ClearanceWatch(Scenario scenario, int vehicle, DockingScore? docking = null)
{
    // A real vehicle's estimate that moves faster than this has leapt to a new pose, and the vehicle never was in between.
    private const double LeapMPerS = 4;

    private readonly double _radiusM = scenario.Vehicles[vehicle].Craft.RadiusM;
    private readonly (string Name, IMovingBody Body)[] _bodies = [.. scenario.ObstaclesThenTarget];
    private readonly Vec3[] _lastOffsetsM = new Vec3[scenario.Vehicles.Count + scenario.ObstaclesThenTarget.Count()];
    private double? _lastTimeS;
    private (double ClearanceM, double TimeS, int Body) _closest = (double.PositiveInfinity, 0, -1);
    private (double ClearanceM, double TimeS) _closestToEdge = (double.PositiveInfinity, 0);

    public Approach? Closest => _closest.Body < 0 ? null : new(_closest.ClearanceM, _closest.TimeS, NameOf(_closest.Body));

    public Approach? ClosestToEdge => scenario.World is TableWorld ? new(_closestToEdge.ClearanceM, _closestToEdge.TimeS, "the table's edge") : null;

    /// <summary>Takes every vehicle's state at one time, and returns this one's clearance then.</summary>
    public double Update(ReadOnlySpan<TrueState> states)
    {
        var (timeS, positionM) = (states[vehicle].TimeS, states[vehicle].PositionM);
        var clearanceM = double.PositiveInfinity;
        for (var other = 0; other < states.Length; other++)
        {
            if (other != vehicle)
                clearanceM = Math.Min(clearanceM, Track(other, positionM - states[other].PositionM, scenario.Vehicles[other].Craft.RadiusM, timeS));
        }

        for (var i = 0; i < _bodies.Length; i++)
            clearanceM = Math.Min(clearanceM, Track(states.Length + i, positionM - _bodies[i].Body.PositionAt(timeS), _bodies[i].Body.RadiusM, timeS));

        if (scenario.World is TableWorld table)
        {
            var edgeM = table.DistanceToEdgeM(positionM) - _radiusM;
            if (edgeM < _closestToEdge.ClearanceM)
                _closestToEdge = (edgeM, timeS);
        }

        _lastTimeS = timeS;
        return clearanceM;
    }

    private double Track(int body, Vec3 offsetM, double bodyRadiusM, double timeS)
    {
        var keepOutM = _radiusM + bodyRadiusM;
        var backM = _lastTimeS is null ? Vec3.Zero : _lastOffsetsM[body] - offsetM;
        if (scenario.Kind == FlightKind.Fly && backM.Length > LeapMPerS * (timeS - _lastTimeS))
            backM = Vec3.Zero;
        var fractionBack = new Segment(offsetM, offsetM + backM).NearestPart(Vec3.Zero);
        var clearanceM = offsetM.Length - keepOutM;
        var leastM = fractionBack > 0 ? (offsetM + fractionBack * backM).Length - keepOutM : clearanceM;
        var touchedBetween = leastM < 0 && fractionBack is > 0 and < 1;
        var isDocking = docking is { IsExcused: true, Corridor: var pair } && (body == pair.Chaser || body == pair.Target) && (!touchedBetween || docking.StaysGentle);
        if (leastM < _closest.ClearanceM && !isDocking)
            _closest = (leastM, timeS - fractionBack * (timeS - _lastTimeS ?? 0), body);
        _lastOffsetsM[body] = offsetM;
        return clearanceM;
    }

    private string NameOf(int body) => body < scenario.Vehicles.Count ? scenario.Vehicles[body].Name : _bodies[body - scenario.Vehicles.Count].Name;
}
