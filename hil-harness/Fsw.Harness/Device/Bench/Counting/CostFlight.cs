using Fsw.Harness.Laws;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Device.Bench.Counting;

/// <summary>A short flight that makes the flight code work hard.</summary>
/// <param name="HasController">A controller thrusts at the goal, straight through what is in the way.</param>
internal sealed record CostFlight(string Name, Scenario Scenario, bool HasController = false)
{
    private const double DurationS = 30;

    // One obstacle is dead ahead, and three stand near the way.
    private static readonly (double X, double Y)[] FourM = [(0.4, 0.1), (-0.4, 1), (-0.3, -1), (1.5, -0.7)];
    private static readonly (double X, double Y)[] EightM = [.. FourM, (-1.3, 0.9), (-1.2, -0.9), (0.5, 1.2), (0.6, -1.1)];

    public static IEnumerable<CostFlight> All()
    {
        const string DeadJet = "{ kind = \"dead-jet\", t_s = 0, jet = 1 }", StuckJet = "{ kind = \"stuck-jet\", t_s = 5, jet = 1 }";
        foreach (var model in BuiltIns.Vehicles.Select(vehicle => vehicle.Name))
        {
            // The shove takes about all the braking that the vehicle has.
            var shoveMPerS = 0.7 * Math.Sqrt(Ground.FlightPlan.For(Table(model, FourM, ""))[0].Configuration.MaxAccelerationMPerS2);
            var shove = $"{{ kind = \"shove\", t_s = 2, velocity_m_s = [{shoveMPerS:R}, 0] }}";
            yield return new($"{model}", Table(model, FourM, ""));
            yield return new($"{model}, dead jet", Table(model, FourM, DeadJet));
            yield return new($"{model}, stuck jet", Table(model, FourM, StuckJet));
            yield return new($"{model}, shove", Table(model, FourM, shove));
            if (model != "reference")
                continue;
            yield return new("eight bodies", Table(model, EightM, ""));
            yield return new("eight bodies, shove", Table(model, EightM, shove));
            yield return new("controller", Table(model, FourM, ""), HasController: true);
            yield return new("controller, eight bodies", Table(model, EightM, ""), HasController: true);
        }

        foreach (var (name, durationS) in new[] { ("table", 60), ("dock", 100), ("orbit", 300), ("pursuit-table", 60), ("pursuit-nonlinear", 100), ("tracking-table", 60), ("tracking-noncooperative", 100), ("consensus", 80) })
            yield return new(name, ScenarioFile.Parse(BuiltIns.Find(name)!.Text) with { DurationS = durationS });
    }

    private static Scenario Table(string model, (double X, double Y)[] obstaclesM, string fault) => ScenarioFile.Parse($$"""
        duration_s = {{DurationS}}
        world = { kind = "table", size_m = [6, 6] }
        vehicle = [{ model = "{{model}}", start_m = [-1, 0], goal_m = [2, 0.2], heading_deg = 60, start_heading_deg = 0, fault = [{{fault}}] }]
        obstacle = [{{string.Join(", ", obstaclesM.Select(at => $"{{ position_m = [{at.X}, {at.Y}], radius_m = 0.3 }}"))}}]
        """);
}
