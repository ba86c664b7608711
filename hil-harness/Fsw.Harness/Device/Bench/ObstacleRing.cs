using Fsw.Harness.Laws;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Device.Bench;

/// <summary>A short flight of one vehicle inside a ring of obstacles, to show how cost grows with their number.</summary>
internal sealed record ObstacleRing(int Near, int Far)
{
    private const double RadiusM = 0.8, NearM = 1.6, FarM = 100, DurationS = 3.2;

    public static IReadOnlyList<ObstacleRing> All { get; } = [new(0, 0), new(1, 0), new(2, 0), new(4, 0), new(8, 0), new(16, 0), new(0, 16), new(0, 48), new(0, Core.Limits.Bodies)];

    public BenchFlight Fly(Law law) => BenchFlight.Of(Scenario(law), int.MaxValue).Flights[0];

    public Scenario Scenario(Law law)
    {
        var table = ScenarioFile.Parse(BuiltIns.Find("table")!.Text);
        var vehicle = table.Vehicles[0] with { StartM = Vec3.Zero };
        return table with { Law = law, DurationS = DurationS, Vehicles = [vehicle], Obstacles = [.. Ring(Near, NearM), .. Ring(Far, FarM)] };
    }

    private static IEnumerable<Obstacle> Ring(int count, double rangeM) => Enumerable.Range(0, count)
        .Select(index => new Obstacle(new Vec3(Math.Cos(Math.Tau * index / count), Math.Sin(Math.Tau * index / count), 0) * rangeM, Vec3.Zero, RadiusM));
}
