using Fsw.Harness.Flights.Campaigns.Truth;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Campaigns.Cases;

/// <summary>Aims each vehicle, and makes it as fast as it can be while every vehicle's <see cref="TrueStop"/> touches nothing.</summary>
internal sealed class StartDraw
{
    private const int StepsToStop = 200;
    private const int Halvings = 16;

    private readonly Scenario _scenario;
    private readonly IReadOnlyList<TrueAuthority> _authorities;
    private readonly SeededRandom _random;
    private readonly double _share;
    private readonly double _longestStopM;
    private readonly double _stepS;
    private readonly TrueStop?[] _stops;
    private readonly Start?[] _starts;

    private StartDraw(Scenario scenario, IReadOnlyList<TrueAuthority> authorities, double share, SeededRandom random)
    {
        (_scenario, _authorities, _share, _random) = (scenario, authorities, share, random);
        _stops = new TrueStop?[authorities.Count];
        _starts = new Start?[authorities.Count];

        Vec3[] placesM = [.. scenario.Vehicles.SelectMany(vehicle => new[] { vehicle.StartM, vehicle.Waypoints[0].PositionM }), .. scenario.Obstacles.Select(obstacle => obstacle.PositionM)];
        _longestStopM = (scenario.World as TableWorld)?.SizeM.Length ?? Math.Max(scenario.Dispersions.RoomM, placesM.Max(from => placesM.Max(to => (to - from).Length)));
        var weakestMPerS2 = scenario.Vehicles.Zip(authorities).Min(each => each.Second.WeakestMPerS2(each.First.StartM));
        _stepS = Math.Sqrt(2 * _longestStopM / (share * weakestMPerS2)) / StepsToStop;
    }

    private bool IsPlanar => _scenario.World is TableWorld;

    /// <summary>Null if even vehicles at rest would touch something.</summary>
    /// <param name="share">Of the true braking authority.</param>
    public static Start[]? Of(Scenario scenario, IReadOnlyList<TrueAuthority> authorities, double share, SeededRandom random, int? resting = null) =>
        new StartDraw(scenario, authorities, share, random).Draw(resting);

    private Start[]? Draw(int? resting)
    {
        if (resting is { } index)
            _starts[index] = new(Vec3.Zero, null, _scenario.Vehicles[index].StartM, 0);
        int[] everyone = [.. Enumerable.Range(0, _starts.Length)];
        if (!TryStops([.. everyone.Select(vehicle => new Launch(vehicle, new(1, 0), 0))], scale: 0))
            return null;

        foreach (var vehicle in everyone)
        {
            if (_starts[vehicle] is not null)
                continue;
            var (aim, launches) = DrawAim(vehicle, [.. everyone.Where(other => other != vehicle)]);
            var scale = Fastest(launches);
            foreach (var launch in launches)
                _starts[launch.Vehicle] = new((launch.Direction * (launch.SpeedMPerS * scale)).Rounded(6), aim, _stops[launch.Vehicle]!.EndM, _stops[launch.Vehicle]!.DurationS);
        }

        return [.. _starts.OfType<Start>()];
    }

    private (Aim Aim, Launch[] Launches) DrawAim(int vehicle, int[] others)
    {
        var own = _scenario.Vehicles[vehicle];
        var aim = _random.OneOf([.. Enum.GetValues<Aim>().Where(each => each switch
        {
            Aim.Obstacle => _scenario.Obstacles.Count > 0,
            Aim.Vehicle => others.Length > 0,
            Aim.Edge => IsPlanar,
            _ => true,
        })]);

        // Half are dead centre, where a potential field gives no hint of which way to pass.
        Vec3 Towards(Vec3 centreM, double radiusM) =>
            (centreM + _random.Below(2) * (radiusM + own.Craft.RadiusM) * _random.InBall(IsPlanar) - own.StartM).Direction;

        switch (aim)
        {
            case Aim.Obstacle:
                var obstacle = _random.OneOf(_scenario.Obstacles);
                return (aim, [AtFullSpeed(vehicle, Towards(obstacle.PositionM, obstacle.RadiusM))]);
            case Aim.Vehicle:
                var other = _random.OneOf(others);
                var (target, stop) = (_scenario.Vehicles[other], _stops[other]!);
                if (_starts[other] is not null)
                    return (aim, [AtFullSpeed(vehicle, Towards(stop.EndM, target.Craft.RadiusM))]);
                var direction = Towards(target.StartM, target.Craft.RadiusM);
                return (aim, [AtFullSpeed(vehicle, direction), AtFullSpeed(other, -direction, _random.Uniform(0.5, 1))]);
            case Aim.Edge:
                return (aim, [AtFullSpeed(vehicle, new Vec3(1, 0).RotatedAboutZ(_random.Below(8) * Math.PI / 4))]);
            default:
                return (aim, [AtFullSpeed(vehicle, _random.Direction(IsPlanar))]);
        }
    }

    /// <summary>Fast enough to cross the whole scene while it stops.</summary>
    private Launch AtFullSpeed(int vehicle, Vec3 direction, double fraction = 1)
    {
        var brakingMPerS2 = _share * _authorities[vehicle].AlongMPerS2(-direction, 0, _scenario.Vehicles[vehicle].StartM, Vec3.Zero);
        return new(vehicle, direction, fraction * Math.Min(Math.Sqrt(2 * Math.Max(0, brakingMPerS2) * _longestStopM), 0.99 * ScenarioLimits.SpeedMPerS));
    }

    private double Fastest(Launch[] launches)
    {
        var (safe, tooFast) = (0.0, 1.0);
        for (var halving = 0; halving < Halvings; halving++)
        {
            var scale = (safe + tooFast) / 2;
            (safe, tooFast) = TryStops(launches, scale) ? (scale, tooFast) : (safe, scale);
        }

        return safe;
    }

    /// <summary>Keeps the stops only if they touch nothing.</summary>
    private bool TryStops(Launch[] launches, double scale)
    {
        TrueStop?[] stops = [.. _stops];
        foreach (var (vehicle, direction, speedMPerS) in launches)
            stops[vehicle] = TrueStop.Of(_authorities[vehicle], _scenario.Vehicles[vehicle].StartM, direction, speedMPerS * scale, _share, _stepS);
        if (stops.Contains(null) || launches.Any(launch => Touches(launch.Vehicle, stops!)))
            return false;
        stops.CopyTo(_stops, 0);
        return true;
    }

    private bool Touches(int vehicle, TrueStop[] stops)
    {
        var (stop, radiusM) = (stops[vehicle], _scenario.Vehicles[vehicle].Craft.RadiusM);
        bool Meets(Func<int, Vec3> bodyAt, int steps, double bodyRadiusM)
        {
            var fromM = stop.At(0) - bodyAt(0);
            for (var step = 1; step <= steps; step++)
            {
                var toM = stop.At(step) - bodyAt(step);
                if (new Segment(fromM, toM).DistanceTo(Vec3.Zero) < radiusM + bodyRadiusM)
                    return true;
                fromM = toM;
            }

            return false;
        }

        // Neither vehicle knows how hard the other will brake, so no choice from the share up to all may touch.
        bool MayMeet(TrueStop other, double otherRadiusM) => Meets(other.At, Math.Max(stop.Steps, other.Steps), otherRadiusM)
            || Enumerable.Range(0, Math.Max(stop.Steps, other.Steps) + 1).Any(step =>
                new Segment(stop.HardestAt(step), stop.At(step)).DistanceTo(new Segment(other.HardestAt(step), other.At(step))) < radiusM + otherRadiusM);

        return (_scenario.World is TableWorld table && !Placement.Fits(table, stop.EndM, radiusM))
            || _scenario.Obstacles.Any(obstacle => Meets(step => obstacle.PositionAt(step * _stepS), stop.Steps, obstacle.RadiusM))
            || stops.Index().Any(other => other.Index != vehicle && MayMeet(other.Item, _scenario.Vehicles[other.Index].Craft.RadiusM));
    }

    private readonly record struct Launch(int Vehicle, Vec3 Direction, double SpeedMPerS);
}
