using Fsw.Core.Setup;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Ground;

/// <summary>What one vehicle's flight computer is told: its own description, the mission and the derived gains.</summary>
/// <param name="Authority">Null in orbit.</param>
internal sealed record FlightPlan(Vehicle Vehicle, Configuration Configuration, JetAuthority? Authority)
{
    /// <summary>The scenario has a [failsafe] time or a docking, which a board of release 1.0 cannot keep to.</summary>
    public bool NeedsAdditions { get; private init; }

    /// <summary>Null unless the flight has a user's controller.</summary>
    public ControllerEnvelope? Envelope { get; private init; }

    /// <summary>With a controller, the configuration names the law that wraps this one.</summary>
    public Law ScenarioLaw { get; private init; }

    /// <summary>It is a chaser or a target.</summary>
    public bool Docks { get; private init; }

    /// <summary>Its mission needs a reference from the ground in every cycle.</summary>
    public bool IsLed { get; private init; }

    /// <summary>Each body's margin and then the edges', for a board whose margins do not follow speed.</summary>
    private float[] FixedMarginsM { get; init; } = [];

    /// <summary>One for each vehicle, in order.</summary>
    /// <exception cref="InputException">A vehicle cannot be steered, or a gain is beyond the flight code's range.</exception>
    public static FlightPlan[] For(Scenario scenario)
    {
        if (scenario is { World.ScaledAt: { } place, Kind: not FlightKind.Run })
            throw new InputException($"'{scenario.Name}' is a flight {place}, which can only be simulated. Fly it with `fsw run`.");
        if (scenario is { World.ScaledAt: { } scaledAt, HasController: true })
            throw new InputException($"--controller: '{scenario.Name}' is a flight {scaledAt}, which cannot take a controller. Choose a scenario on the table or in low orbit.");

        var onBoard = scenario.OnBoard;
        FlightPlan[] plans = [.. onBoard.Vehicles.Select((vehicle, index) => For(onBoard, vehicle, index))];
        foreach (var (vehicle, plan) in plans.Index())
        {
            foreach (var (neighbour, other) in plans.Index().Where(each => each.Index != vehicle))
            {
                var body = plan.Configuration.Bodies[BodyIndex(vehicle, neighbour)];
                body.AccelerationMPerS2 = other.Configuration.MaxAccelerationMPerS2;
                if (scenario.HasController)
                    MarginDerivation.Match(body, other.Configuration.Bodies[BodyIndex(neighbour, vehicle)]);
            }
        }

        return plans;
    }

    /// <summary>A configuration's bodies are the other vehicles, in order, and then the obstacles.</summary>
    public static int BodyIndex(int vehicle, int neighbour) => neighbour < vehicle ? neighbour : neighbour - 1;

    /// <summary>A board of release 1.0 refuses a longer configuration at the last word that it knows, counted from 1.</summary>
    public bool EndsWithoutAdditionsAt(int word) => word == Configuration.WordsBeforeAdditions;

    /// <summary>Makes the configuration one that a board of release 1.0 takes.</summary>
    public void DropAdditions()
    {
        Configuration.HasAdditions = false;
        foreach (var (body, marginM) in Configuration.Bodies.Zip(FixedMarginsM))
            (body.MarginM, body.SpeedMarginM, body.AwayMarginM) = (marginM, 0, 0);
        if (Configuration.Table is { } table)
            (table.EdgeMarginM, table.EdgeSpeedMarginM, table.EdgeAwayMarginM, table.AlertRadPerS) = (FixedMarginsM[^1], 0, 0, 0);
    }

    private static FlightPlan For(Scenario scenario, Vehicle vehicle, int index)
    {
        var configuration = new Configuration
        {
            PeriodUs = scenario.PeriodUs,
            Law = scenario.Law,
            PositionNoiseM = (float)scenario.Sensing.PositionNoiseM,
            OpenLoop = scenario.Kind == FlightKind.Replay,
            SafetyFilter = scenario.Safety,
            HasAdditions = true,
            Waypoints = [.. vehicle.OnBoardWaypoints.Select(Describe)],
        };

        JetAuthority? authority = null;
        if (vehicle.Craft is VehicleModel model)
        {
            configuration.Table = Describe((TableWorld)scenario.World, model, scenario.PeriodUs);
            authority = JetAuthority.Of(model, configuration.Table);
            RequireSteerable(vehicle, model, authority);
            FaultTolerance.Fill(configuration.Table, model, authority);
            configuration.Table.HeadingNoiseRad = (float)scenario.Sensing.HeadingNoiseRad;
            configuration.MaxAccelerationMPerS2 = (float)authority.PushMPerS2;
        }
        else
        {
            configuration.Orbit = Describe((OrbitWorld)scenario.World);
            configuration.MaxAccelerationMPerS2 = (float)((PointMass)vehicle.Craft).MaxAccelerationMPerS2;
        }

        GainDerivation.Fill(configuration, scenario, vehicle, authority);
        configuration.Bodies = FieldDerivation.Bodies(configuration, scenario, vehicle);
        if (configuration.Table is { } table)
        {
            var goalClearanceM = vehicle.Waypoints.Min(goal => Math.Min(table.ReachXM - Math.Abs(goal.PositionM.X), table.ReachYM - Math.Abs(goal.PositionM.Y)));
            table.EdgeMarginM = (float)MarginDerivation.MarginM(configuration, 0, goalClearanceM);
        }

        scenario.Formation?.Configure(scenario, index, configuration);
        float[] fixedMarginsM = [.. configuration.Bodies.Select(body => body.MarginM), configuration.Table?.EdgeMarginM ?? 0];
        if (scenario.Formation is null)
            MarginDerivation.FollowSpeed(configuration);
        FailsafeDerivation.Fill(configuration.Failsafe, scenario);
        ControllerEnvelope? envelope = scenario.HasController ? ControllerEnvelope.Fill(configuration, scenario, vehicle) : null;
        RequireInRange(configuration, vehicle);
        var docks = scenario.Docks(vehicle);
        return new(vehicle, configuration, authority) { ScenarioLaw = scenario.Law, Envelope = envelope, FixedMarginsM = fixedMarginsM, NeedsAdditions = scenario.Failsafe != new Failsafe() || docks, Docks = docks, IsLed = docks || vehicle.IsSequenced || !vehicle.KeepsHeadings };
    }

    private static void RequireSteerable(Vehicle vehicle, VehicleModel model, JetAuthority authority)
    {
        var lack = authority.PushMPerS2 <= 0 ? $"push towards {double.RadiansToDegrees(authority.WeakestDirectionRad):0}° from its x axis without turning"
            : authority.TurnRadPerS2 <= 0 ? "turn both ways on the spot"
            : null;
        if (lack is not null)
            throw new InputException($"{model.Source}: the jets of '{vehicle.Name}' cannot {lack}. Check each jet's position_m and direction.");
    }

    private static void RequireInRange(Configuration configuration, Vehicle vehicle)
    {
        try
        {
            ConfigurationFile.WordsOf(configuration);
        }
        catch (ArgumentException error)
        {
            throw new InputException($"{vehicle.Name}: {error.Message}.");
        }
    }

    private static WaypointSettings Describe(Waypoint waypoint)
    {
        var described = new WaypointSettings
        {
            TimeMs = (int)Math.Ceiling(waypoint.TimeS * 1000 - 1e-6),
            HeadingRad = (float)Math.IEEERemainder(waypoint.HeadingRad, Math.Tau),
        };
        described.PositionM.Set(waypoint.PositionM);
        return described;
    }

    private static TableSettings Describe(TableWorld table, VehicleModel model, int periodUs)
    {
        var valves = model.Valves;
        var pulsed = valves.Drive == ValveDrive.Pwm;

        // A PWM duty waits for the next period, and its pulses stand early in it.
        var lateS = valves.DelayS + valves.RampS / 2;
        return new TableSettings
        {
            MassKg = (float)model.MassKg,
            InertiaKgM2 = (float)model.InertiaKgM2,
            ReachXM = (float)(table.SizeM.X / 2 - model.RadiusM),
            ReachYM = (float)(table.SizeM.Y / 2 - model.RadiusM),
            MinPulseUs = pulsed ? (int)Math.Round(valves.MinPulseS * 1e6) : periodUs,
            MaxPulseUs = (int)Math.Round(valves.MaxDuty * periodUs),
            DelayCycles = (int)Math.Round(lateS * 1e6 / periodUs + (pulsed ? 0.6 : 0)),
            Jets = [.. model.Jets.Select(jet => new JetSettings { ForceXN = (float)jet.ForceN.X, ForceYN = (float)jet.ForceN.Y, TorqueNm = (float)jet.TorqueNm })],
        };
    }

    private static OrbitSettings Describe(OrbitWorld orbit) => new()
    {
        MeanMotionRadPerS = (float)orbit.MeanMotionRadPerS,
        Eccentricity = (float)orbit.Eccentricity,
        MeanAnomalyRad = (float)orbit.MeanAnomalyRad,
    };
}
