using Fsw.Core.Setup;

namespace Fsw.Harness.Ground.Transfers;

/// <summary>A body that a transfer must pass, and its state at any mission time.</summary>
internal sealed record PassedBody(BodySettings Settings, Func<double, RelativeState> At);

/// <summary>Keeps a transfer out of each body's zone, and slow enough towards it that the safety filter has no cause to brake.</summary>
internal sealed class Clearances
{
    // Under the filter's own share, which docs/safety.md derives.
    private const double BrakingShare = 0.33;
    private const double LeastSpareShare = 0.15;
    private const double LeastUnknownLoadShare = 0.1;
    private const double RoomShareOfZone = 0.05;
    private const int ChecksPerStep = 4;

    private readonly LinearOrbit _orbit;
    private readonly double _thrustMPerS2, _barrierPerS, _unknownLoadShare;
    private readonly bool _isWary;
    private readonly Berth[] _berths;

    /// <param name="strayM">How far the vehicle may stray from the transfer.</param>
    /// <param name="unknownLoadMPerS2">As <see cref="TransferSearch.UnknownLoadMPerS2"/>.</param>
    public Clearances(LinearOrbit orbit, Configuration configuration, IEnumerable<PassedBody> bodies, Vec3 fromM, Vec3 goalM, double strayM, double? unknownLoadMPerS2 = null)
    {
        (_orbit, _thrustMPerS2, _barrierPerS) = (orbit, configuration.MaxAccelerationMPerS2, configuration.BarrierPerS);
        (_isWary, _unknownLoadShare) = (unknownLoadMPerS2 is not null, Math.Max(unknownLoadMPerS2 / _thrustMPerS2 ?? 0, LeastUnknownLoadShare));
        _berths = [.. bodies.Select(body =>
        {
            RelativeState[] track = [.. Enumerable.Range(0, orbit.Steps + 1).Select(node => body.At(orbit.StartS + node * orbit.StepS))];
            var endRangeM = Math.Min((fromM - track[0].PositionM).Length, (goalM - track[^1].PositionM).Length);
            var safeM = Math.Min(body.Settings.KeepOutM + body.Settings.MarginM, (body.Settings.KeepOutM + endRangeM) / 2);
            var roomM = Math.Min(RoomShareOfZone * body.Settings.KeepOutM + body.Settings.MarginM + strayM, (endRangeM - safeM) / 2);
            return new Berth(body, track, safeM, roomM);
        })];
    }

    /// <summary>No transfer can be clear, as it begins or ends in a zone.</summary>
    public bool IsShut => _berths.Any(berth => berth.RoomM <= 0);

    public bool IsRushed(RelativeState from) => _berths.Any(berth => Approach(from, berth, 0) is var (closingMPerS, allowedMPerS, _) && closingMPerS > 1.3 * allowedMPerS);

    public bool Allow(Transfer transfer) => _berths.All(berth => StaysOut(transfer, berth)
        && Enumerable.Range(1, _orbit.Steps - 1).All(node => Approach(transfer.Nodes[node], berth, node) is var (closingMPerS, allowedMPerS, _) && closingMPerS <= 1.1 * allowedMPerS));

    /// <summary>The clearances, made linear about a transfer.</summary>
    /// <param name="side">Where the transfer cuts through a zone, the side to leave it by. Zero for the nearest.</param>
    public List<NodeBound> Near(Transfer transfer, Vec3 side)
    {
        List<NodeBound> bounds = [];
        foreach (var berth in _berths)
        {
            Vec3[] offsetsM = [.. transfer.Nodes.Select((state, node) => state.PositionM - berth.Track[node].PositionM)];
            Vec3[] nearestM = [.. offsetsM.Zip(offsetsM.Skip(1), TransferNeed.Nearest)];
            var (radiusM, isOutside) = (berth.SafeM + berth.RoomM, nearestM.All(each => each.Length > berth.SafeM));
            for (var step = 0; step < _orbit.Steps; step++)
            {
                var (rangeM, normal) = (nearestM[step].Length, nearestM[step].Direction);
                if (rangeM < berth.SafeM)
                {
                    // Only the deepest point of a pass says which way is out.
                    if (nearestM[Math.Max(step - 1, 0)].Length < rangeM || nearestM[Math.Min(step + 1, _orbit.Steps - 1)].Length < rangeM)
                        continue;
                    var (along, outwards) = ((offsetsM[step + 1] - offsetsM[step]).Direction, nearestM[step] + radiusM * (side + new Vec3(1e-3, 2e-3, 1e-3)));
                    normal = (outwards - along * along.Dot(outwards)).Direction;
                }

                for (var node = Math.Max(step, 1); rangeM < 3 * radiusM && node <= Math.Min(step + 1, _orbit.Steps - 1); node++)
                    bounds.Add(new(node, _orbit.Row(node, normal, Vec3.Zero), radiusM + normal.Dot(berth.Track[node].PositionM), 0.1 * berth.RoomM));
                if (isOutside && step > 0 && SpeedBound(transfer, berth, step) is { } bound)
                    bounds.Add(bound);
            }
        }

        return bounds;
    }

    private static bool StaysOut(Transfer transfer, Berth berth)
    {
        var lastM = transfer.Nodes[0].PositionM - berth.Track[0].PositionM;
        for (var check = 1; check <= ChecksPerStep * (transfer.Nodes.Length - 1); check++)
        {
            var timeS = transfer.StartS + check * transfer.StepS / ChecksPerStep;
            var offsetM = transfer.At(timeS).PositionM - berth.Body.At(timeS).PositionM;
            if (!(TransferNeed.Nearest(lastM, offsetM).Length >= berth.SafeM + berth.RoomM / 2))
                return false;
            lastM = offsetM;
        }

        return true;
    }

    private NodeBound? SpeedBound(Transfer transfer, Berth berth, int node)
    {
        var (closingMPerS, allowedMPerS, brakingMPerS2) = Approach(transfer.Nodes[node], berth, node);
        if (closingMPerS < allowedMPerS / 2)
            return null;
        var (own, other) = (transfer.Nodes[node], berth.Track[node]);
        var (offsetM, relativeMPerS) = (own.PositionM - other.PositionM, own.VelocityMPerS - other.VelocityMPerS);
        var normal = offsetM.Direction;
        var ofPosition = (relativeMPerS + normal * closingMPerS) / offsetM.Length + normal * (brakingMPerS2 / allowedMPerS);
        return new(node, _orbit.Row(node, ofPosition, normal), ofPosition.Dot(own.PositionM) + normal.Dot(own.VelocityMPerS) + closingMPerS - allowedMPerS, 0.03 * allowedMPerS);
    }

    private (double ClosingMPerS, double AllowedMPerS, double BrakingMPerS2) Approach(RelativeState own, Berth berth, int node)
    {
        var other = berth.Track[node];
        var (offsetM, brakingMPerS2) = (own.PositionM - other.PositionM, BrakingMPerS2(_thrustMPerS2, own, node));

        // A neighbour's filter sees the same approach, and would take that craft off its own transfer.
        if (_isWary && berth.Body.Settings.IsVehicle)
            brakingMPerS2 = Math.Min(brakingMPerS2, BrakingMPerS2(berth.Body.Settings.AccelerationMPerS2, other, node));
        var creepMPerS = brakingMPerS2 / _barrierPerS;
        var allowedMPerS = Math.Sqrt(2 * brakingMPerS2 * Math.Max(offsetM.Length - berth.SafeM, berth.RoomM / 2) + creepMPerS * creepMPerS) - creepMPerS;
        return (offsetM.Direction.Dot(other.VelocityMPerS - own.VelocityMPerS), allowedMPerS, brakingMPerS2);
    }

    private double BrakingMPerS2(double thrustMPerS2, RelativeState state, int node)
    {
        var free = _orbit.FreeMPerS2(node, state);
        return BrakingShare * Math.Max((1 - _unknownLoadShare) * thrustMPerS2 - Math.Abs(free.X) - Math.Abs(free.Y) - Math.Abs(free.Z), LeastSpareShare * thrustMPerS2);
    }

    /// <param name="SafeM">The range that the safety filter keeps.</param>
    /// <param name="RoomM">What the transfer keeps beyond that.</param>
    private sealed record Berth(PassedBody Body, RelativeState[] Track, double SafeM, double RoomM);
}
