using Fsw.Core;
using Fsw.Core.Link;
using Fsw.Harness.Flights.Runs;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Tests.FlightCode.Safety;

/// <summary>A flight, and what its flight computers reported on the way.</summary>
internal sealed class Watched : IFlightObserver
{
    private readonly Dictionary<Status, double> _firstS = [];
    private readonly Scenario _scenario;

    public Watched(Scenario scenario) => Result = Simulation.Fly(_scenario = scenario, [this]);

    public FlightResult Result { get; }

    public HashSet<Mode> Modes { get; } = [];

    public Status Seen { get; private set; }

    public Sample Last { get; private set; }

    public bool Touched => Result.Vehicles.Any(vehicle => vehicle.Touched);

    public static Watched Fly(string toml, bool safety = true, int seed = 1) => new(ScenarioFile.Parse(toml) with { Safety = safety, Seed = seed });

    /// <summary>A scenario that ends soon after every vehicle has arrived.</summary>
    public static string OnTable(params IEnumerable<string> parts) =>
        $"duration_s = 400\nend_after_hold_s = 10\nworld = {{ kind = 'table', tilt_rad = [3e-4, 0] }}\n{string.Concat(parts)}";

    public static string Vehicle(Vec3 startM, Vec3 goalM, string keys = "") =>
        $"[[vehicle]]\nstart_m = [{startM.X}, {startM.Y}]\ngoal_m = [{goalM.X}, {goalM.Y}]\n{keys}\n";

    public static string Obstacle(Vec3 centreM, double radiusM) => $"[[obstacle]]\nposition_m = [{centreM.X}, {centreM.Y}]\nradius_m = {radiusM}\n";

    public void Sampled(in Sample sample)
    {
        var news = sample.Telemetry.Status & ~Seen;
        if (news != Status.None)
            _firstS[news] = sample.State.TimeS;
        Seen |= news;
        Modes.Add(sample.Telemetry.Mode);
        Last = sample;
    }

    public double FirstS(Status flag) => _firstS.Where(entry => entry.Key.HasFlag(flag)).Select(entry => entry.Value).DefaultIfEmpty(double.PositiveInfinity).Single();

    public Watched AssertPassed()
    {
        Assert.IsTrue(Result.Passed, $"Seed {_scenario.Seed}: {string.Join(' ', Failures.Of(_scenario, Result))}");
        return AssertNever(Status.SoftwareFault);
    }

    public Watched AssertNever(Status flags)
    {
        Assert.AreEqual(Status.None, Seen & flags);
        return this;
    }
}
