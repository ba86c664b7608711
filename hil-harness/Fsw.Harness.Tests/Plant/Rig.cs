using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Plant;

namespace Fsw.Harness.Tests.Plant;

/// <summary>A vehicle and a world with round numbers, for a test to vary.</summary>
internal sealed record Rig(World World, Craft Craft)
{
    public const double Mu = 3.986e14;

    public static readonly Valves IdealPwm = new(ValveDrive.Pwm, 0.1, 0, 0, 0);
    public static readonly Valves IdealOnOff = IdealPwm with { Drive = ValveDrive.OnOff };
    public static readonly TableWorld LevelTable = new(new(6, 6), Vec3.Zero, 0, 0);
    public static readonly OrbitWorld PaperOrbit = new(7e6, 0.3, 0, Mu);

    /// <summary>Jet 0 gives 0.1 m/s² along x, and jet 1 the same along y. Jet 2 gives 0.1 m/s² along x and 0.2 rad/s².</summary>
    public static readonly VehicleModel Puck = new("puck", 0.15, MassKg: 10, InertiaKgM2: 0.5, IdealPwm,
        [new(Vec3.Zero, new(1, 0), 1), new(Vec3.Zero, new(0, 1), 1), new(new(0, -0.1), new(1, 0), 1)]);

    public double PeriodS { get; init; } = 0.1;
    public Sensing Sensing { get; init; } = new(0, 0, 0, 0);
    public Disturbance Disturbance { get; init; } = new(Vec3.Zero, Vec3.Zero, Vec3.Zero);
    public ModelErrors Errors { get; init; } = new();
    public Vec3 StartM { get; init; }
    public Vec3 StartMPerS { get; init; }
    public double HeadingRad { get; init; }

    public static Rig Table(Valves valves) => new(LevelTable, Puck with { Valves = valves });

    public static Rig Orbit(OrbitWorld orbit) => new(orbit, new PointMass(0, MaxAccelerationMPerS2: 0.02));

    public static Actuation Fire(int jet0Us = 0, int jet1Us = 0, int jet2Us = 0) => new(true, [jet0Us, jet1Us, jet2Us], Vec3.Zero);

    public static Actuation Push(Vec3 accelerationMPerS2) => new(true, [], accelerationMPerS2);

    public IPlant Build()
    {
        var vehicle = new Vehicle
        {
            Name = "test",
            Craft = Craft,
            Errors = Errors,
            StartM = StartM,
            StartVelocityMPerS = StartMPerS,
            StartHeadingRad = HeadingRad,
            Waypoints = [new(0, Vec3.Zero, 0)],
        };
        var scenario = new Scenario
        {
            Name = "test",
            DurationS = 1,
            PeriodS = PeriodS,
            Seed = 1,
            Law = Law.TerminalSmc,
            ToleranceM = 1,
            World = World,
            Sensing = Sensing,
            Disturbance = Disturbance,
            Vehicles = [vehicle],
        };
        return Plants.For(scenario, vehicle);
    }

    public TrueState Fly(Actuation command, double durationS)
    {
        var plant = Build();
        while (plant.State.TimeS < durationS - PeriodS / 2)
            plant.Advance(command);
        return plant.State;
    }
}
