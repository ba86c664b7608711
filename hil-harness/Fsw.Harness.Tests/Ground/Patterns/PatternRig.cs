using Fsw.Core;
using Fsw.Harness.Ground;
using Fsw.Harness.Ground.Patterns;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Plant;

namespace Fsw.Harness.Tests.Ground.Patterns;

/// <summary>A check pattern, the flight code and the plant on a fake clock. The seed draws the jets' errors, the tilt, the drift and the heading.</summary>
internal sealed class PatternRig(string model, int seed)
{
    private const double WaitS = 2, CoastS = 0.5;

    public double PoseHz { get; init; } = 50;

    /// <summary>What the tracker's mistake makes of a pose.</summary>
    public Func<TrueState, TrueState> Seen { get; init; } = pose => pose;

    /// <summary>The tilt that it reports, from the true pose.</summary>
    public Func<TrueState, double> Tilt { get; init; }

    /// <summary>For each valve, the jet that it really opens, or -1.</summary>
    public Func<int, int> Wiring { get; init; } = valve => valve;

    /// <summary>The true ones, of which the pattern is not told.</summary>
    public Markers Markers { get; init; } = Markers.None;

    /// <summary>How much older the poses are than their stamps say.</summary>
    public double LateS { get; init; }

    public bool Calibrates { get; init; }

    public double RoomM { get; init; } = 0.3;

    public Scenario Scenario { get; private set; }

    public CheckPattern Pattern { get; private set; }

    public double TookS { get; private set; }

    public (double SpeedMPerS, double TurnRadPerS, double AwayM) Most { get; private set; }

    public TrueState End { get; private set; }

    public PatternRig Run()
    {
        var random = new SeededRandom(seed, 0);
        var loaded = ScenarioFile.Parse($"duration_s = 200\nworld = {{ kind = 'table', size_m = [9, 9] }}\nvehicle = [{{ model = '{model}', start_m = [0, 0], goal_m = [1, 0] }}]");
        var described = (VehicleModel)loaded.Vehicles[0].Craft;
        double Within(double most) => most * (2 * random.Uniform() - 1);
        var vehicle = loaded.Vehicles[0] with
        {
            StartHeadingRad = Within(Math.PI),
            StartVelocityMPerS = new(Within(3e-4), Within(3e-4)),
            Errors = new() { Thrust = Within(0.15), JetThrust = [.. described.Jets.Select(_ => Within(0.1))] },
        };
        Scenario = loaded with { Vehicles = [vehicle], World = (TableWorld)loaded.World with { TiltRad = new(Within(1e-5), Within(1e-5)) } };
        Fly(vehicle, described, random);
        return this;
    }

    private void Fly(Vehicle vehicle, VehicleModel described, SeededRandom random)
    {
        var (plan, plant) = (FlightPlan.For(Scenario)[0], Plants.For(Scenario, vehicle));
        var (link, computer) = (new VehicleLink(0, 1, plan), new FlightComputer(0, seed));
        var sensor = new Sensor(Scenario.Sensing with { LatencyS = Scenario.Sensing.LatencyS + LateS }, plant, random, Markers);
        var setting = new PatternSetting(described, Scenario.PeriodUs, Scenario.Sensing, plan.Configuration.Table.EdgeMarginM, RoomM, Calibrates);
        List<TrueState> recent = [];
        var (frames, burst, poseS, doneS, sentS) = (link.Configure(), default(int[]), 0.0, double.MaxValue, 0.0);
        for (var nowUs = 0L; nowUs / 1e6 < Math.Min(doneS + CoastS, 150); nowUs += Scenario.PeriodUs)
        {
            var nowS = nowUs / 1e6;
            computer.Step((uint)nowUs, frames, frames.Length);
            link.Hear(computer.Telemetry, nowUs);
            if (burst is not null)
                Pattern.Fired(burst, nowS);

            for (; poseS <= nowS; poseS += 1 / PoseHz)
            {
                var pose = sensor.Measure(poseS);
                recent.Add(Seen(pose with { TimeS = pose.TimeS + LateS }));
                Pattern?.Add(recent[^1], Tilt?.Invoke(pose));
            }

            Pattern ??= nowS < WaitS ? null : new(setting, recent, nowS);
            burst = Pattern?.Next(nowS + 0.3 * Scenario.PeriodS) ?? (Pattern is not null && nowS - sentS > 1.5 ? new int[described.Jets.Count] : null);
            (frames, sentS) = burst is null ? ([], sentS) : (new[] { link.Burst(burst, nowUs) }, nowS);
            if (Pattern is { IsDone: true } && doneS > nowS)
                (doneS, TookS) = (nowS, nowS - WaitS);

            var openUs = new int[described.Jets.Count];
            foreach (var valve in Enumerable.Range(0, openUs.Length).Where(valve => Wiring(valve) >= 0))
                openUs[Wiring(valve)] = computer.Outputs.ValveOnTimeUs[valve];
            plant.Advance(new(computer.Outputs.Enabled, openUs, default));
            End = plant.State;
            Most = (Math.Max(Most.SpeedMPerS, End.VelocityMPerS.Length), Math.Max(Most.TurnRadPerS, Math.Abs(End.TurnRateRadPerS)), Math.Max(Most.AwayM, End.PositionM.Length));
        }
    }
}
