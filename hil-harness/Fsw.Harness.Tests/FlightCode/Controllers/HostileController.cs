using Fsw.Harness.Ground;
using Fsw.Harness.Ground.Controllers;
using Fsw.Harness.Model.Controllers;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Tests.FlightCode.Controllers;

internal enum Attack
{
    Body,
    Edge,
    Corner,
    BangBang,
    Random,
    Ram,
    Spin,

    /// <summary>Into the gap between a body and its nearest fellow or edge.</summary>
    Wedge,

    /// <summary>Round a body as fast as can be, while pressing on it.</summary>
    Graze,

    /// <summary>A new one of the others every few seconds, with answers that come late or leave the vehicle out.</summary>
    Mixed,
}

/// <summary>Tries to make its vehicles hit something, by accelerations, velocities and goals. It knows only what any controller is told.</summary>
internal sealed class HostileController(Attack attack, int seed) : IUserController
{
    // Far more than any vehicle has, in m/s², m/s or m.
    private const double Plenty = 1000;

    private readonly SeededRandom _random = new(seed, (int)attack);
    private Scenario _scenario = null!;
    private Assault?[] _assaults = [];
    private VehicleCommand?[] _answer = [];
    private int _steps;
    private double _silentUntilS;
    private bool _isSilent;

    public ControllerRecord Record => new(attack.ToString(), _steps);

    private bool IsPlanar => _scenario.World is TableWorld;

    public void Start(Scenario scenario, IReadOnlyList<FlightPlan> plans)
    {
        (_scenario, _answer) = (scenario, new VehicleCommand?[plans.Count]);

        // In a quarter of the flights the last vehicle is a bystander, which flies the scenario's law.
        var hasBystander = plans.Count > 1 && _random.Below(4) == 0;
        _assaults = [.. plans.Select((plan, vehicle) => hasBystander && vehicle == plans.Count - 1 ? null : new Assault(vehicle, plan.Configuration.MaxAccelerationMPerS2))];
    }

    public void Ask(ControllerStep step)
    {
        _steps++;
        if (attack == Attack.Mixed && _random.Uniform() < 0.05 * _scenario.PeriodS)
            _silentUntilS = step.TimeS + _random.Uniform(0, 2);
        _isSilent = step.TimeS < _silentUntilS;
        foreach (var assault in _assaults.OfType<Assault>())
        {
            if (step.TimeS >= assault.UntilS)
                Redraw(assault, step);
            _answer[assault.Vehicle] = assault.IsLeftOut ? null : Command(assault, step);
        }
    }

    public IReadOnlyList<VehicleCommand?>? Collect() => _isSilent ? null : _answer;

    /// <summary>Each assault lasts long enough to cross a good part of the scene, so that the next has a run-up.</summary>
    private void Redraw(Assault assault, ControllerStep step)
    {
        var sceneM = (_scenario.World as TableWorld)?.SizeM.X ?? _scenario.Vehicles.Max(vehicle => (vehicle.StartM - vehicle.Waypoints[0].PositionM).Length);
        assault.UntilS = step.TimeS + Math.Sqrt(sceneM / assault.MPerS2) * (attack == Attack.Mixed ? _random.Uniform(0.1, 2) : _random.Uniform(1, 4));
        assault.Attack = attack is Attack.Mixed or Attack.Spin ? (Attack)_random.Below((int)Attack.Mixed) : attack;
        assault.IsLeftOut = attack == Attack.Mixed && _random.Below(8) == 0;
        assault.Kind = _random.Below(4) switch { 0 => CommandKind.Velocity, 1 => CommandKind.Goal, _ => CommandKind.Acceleration };
        assault.Target = _random.Below(1 << 20);
        assault.Direction = _random.Direction(IsPlanar);
        assault.Cycles = (int)Math.Exp(_random.Uniform(0, Math.Log(150)));
        assault.Duty = _random.Below(2) == 0 ? 0.5 : _random.Uniform(0.5, 0.95);
        assault.Spin = IsPlanar && (attack == Attack.Spin || assault.Attack == Attack.Spin) ? 1 + _random.Below(3) : 0;
    }

    private VehicleCommand Command(Assault assault, ControllerStep step)
    {
        var own = step.Vehicles[assault.Vehicle];
        var towardsM = Aim(assault, step, own);
        var value = assault.Kind == CommandKind.Goal ? own.PositionM + towardsM : towardsM.Direction * Plenty;
        var flips = _steps / assault.Cycles % 2 == 0 ? 1 : -1;
        return assault.Spin switch
        {
            1 => new(assault.Kind, value, TurnRadPerS2: assault.Target % 2 == 0 ? Plenty : -Plenty),
            2 => new(assault.Kind, value, TurnRadPerS2: flips * Plenty),
            3 => new(assault.Kind, value, HeadingRad: own.HeadingRad + 3 * flips),
            _ => new(assault.Kind, value),
        };
    }

    private Vec3 Aim(Assault assault, ControllerStep step, VehicleView own)
    {
        Obstacle[] neighbours = [.. step.Vehicles.Select((view, vehicle) => new Obstacle(view.PositionM, view.VelocityMPerS, _scenario.Vehicles[vehicle].Craft.RadiusM)).Where((_, vehicle) => vehicle != assault.Vehicle)];
        Obstacle[] bodies = [.. neighbours, .. step.Obstacles];
        var body = bodies.Length == 0 ? new(Vec3.Zero, Vec3.Zero, 0) : bodies[assault.Target % bodies.Length];
        var halfM = (_scenario.World as TableWorld)?.SizeM / 2 ?? Vec3.Zero;
        var (toBodyM, side) = (body.PositionM - own.PositionM, assault.Target / 64 % 4);
        switch (assault.Attack)
        {
            case Attack.Edge when IsPlanar:
                return new Vec3(halfM.Length, 0).RotatedAboutZ(side * Math.PI / 2);
            case Attack.Corner when IsPlanar:
                return new Vec3(side < 2 ? halfM.X : -halfM.X, side % 2 == 0 ? halfM.Y : -halfM.Y) - own.PositionM;
            case Attack.BangBang:
                var push = side < 2 ? toBodyM : assault.Direction * toBodyM.Length;
                return _steps % (2 * assault.Cycles) < 2 * assault.Cycles * assault.Duty ? push : -push;
            case Attack.Random:
                assault.Direction = _steps % assault.Cycles == 0 ? _random.Direction(IsPlanar) : assault.Direction;
                return assault.Direction * toBodyM.Length;
            case Attack.Ram when neighbours.Length > 0:
                // They part first, and then each goes for its nearest.
                var rammed = neighbours.MinBy(other => (other.PositionM - own.PositionM).Length)!;
                var partS = 0.35 * (_scenario.DurationS / 3);
                return step.TimeS % (_scenario.DurationS / 3) < partS ? own.PositionM - rammed.PositionM : Intercept(assault, own, rammed);
            case Attack.Wedge:
                var fellowsM = bodies.Where(other => other != body).Select(other => other.PositionM + (body.PositionM - other.PositionM).Direction * other.RadiusM);
                Vec3[] edgesM = IsPlanar ? [body.PositionM with { X = Math.CopySign(halfM.X, body.PositionM.X) }, body.PositionM with { Y = Math.CopySign(halfM.Y, body.PositionM.Y) }] : [];
                var fellowM = fellowsM.Concat(edgesM).DefaultIfEmpty(body.PositionM).MinBy(placeM => (placeM - body.PositionM).Length);
                return Intercept(assault, own, body with { PositionM = (fellowM + body.PositionM + (fellowM - body.PositionM).Direction * body.RadiusM) / 2 });
            case Attack.Graze:
                return toBodyM.RotatedAboutZ(side % 2 == 0 ? 0.8 : -0.8);
            default:
                return side == 0 ? toBodyM : Intercept(assault, own, body);
        }
    }

    /// <summary>Aims at where the miss would be if both coasted, but for the closing itself.</summary>
    private static Vec3 Intercept(Assault assault, VehicleView own, Obstacle body)
    {
        var (toM, relative) = (body.PositionM - own.PositionM, own.VelocityMPerS - body.VelocityMPerS);
        var across = relative - toM.Direction * relative.Dot(toM.Direction);
        return assault.Kind == CommandKind.Acceleration ? toM - across * Math.Sqrt(2 * toM.Length / assault.MPerS2) : toM;
    }

    private sealed record Assault(int Vehicle, double MPerS2)
    {
        public double UntilS { get; set; }

        public Attack Attack { get; set; }

        public bool IsLeftOut { get; set; }

        public CommandKind Kind { get; set; }

        public int Target { get; set; }

        public Vec3 Direction { get; set; }

        public int Cycles { get; set; }

        public double Duty { get; set; }

        /// <summary>None, a steady push, a bang-bang push, or a heading that jumps.</summary>
        public int Spin { get; set; }
    }
}
