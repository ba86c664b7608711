using System.Text.Json.Nodes;
using Fsw.Harness.Ground;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Checks;

/// <summary>What a vehicle can do, and the gains it will fly with, written as a scenario's [gains] table takes them.</summary>
internal static class PlanDescription
{
    public static JsonObject Of(Scenario scenario, FlightPlan plan) => new()
    {
        ["name"] = plan.Vehicle.Name,
        ["authority"] = Authority(plan),
        ["jet_faults"] = plan.Configuration.Table is { } table ? JetFaultSurvival.Of(table) : null,
        ["markers"] = plan.Vehicle is { Craft: VehicleModel, Markers: var markers } ? new JsonObject
        {
            ["body"] = plan.Vehicle.Body,
            ["offset_m"] = new JsonArray((float)markers.OffsetM.X, (float)markers.OffsetM.Y),
            ["turn_deg"] = (float)double.RadiansToDegrees(markers.TurnRad),
            ["latency_s"] = (float)scenario.Sensing.LatencyS,
        } : null,
        ["gains"] = Gains(scenario, plan),
        ["bodies"] = new JsonArray([.. BodyNames(scenario, plan.Vehicle).Zip(plan.Configuration.Bodies, (name, body) => new JsonObject
        {
            ["name"] = name,
            ["keep_out_m"] = body.KeepOutM,
            ["stand_off_m"] = body.StandOffM,
            ["sigma_m2"] = body.SigmaM2,
        })]),
    };

    private static IEnumerable<string> BodyNames(Scenario scenario, Vehicle vehicle) => scenario.Vehicles
        .Select(other => other.Name).Where(name => name != vehicle.Name)
        .Concat(scenario.ObstaclesThenTarget.Select(each => each.Name));

    private static JsonObject Authority(FlightPlan plan)
    {
        var authority = new JsonObject { ["acceleration_m_s2"] = plan.Configuration.MaxAccelerationMPerS2 };
        if (plan is { Authority: { } jets, Vehicle.Craft: VehicleModel model })
        {
            authority["weakest_direction_deg"] = (float)double.RadiansToDegrees(jets.WeakestDirectionRad);
            authority["turn_rad_s2"] = (float)jets.TurnRadPerS2;
            authority["model"] = model.Name;
            authority["jets"] = model.Jets.Count;
        }

        return authority;
    }

    private static JsonObject Gains(Scenario scenario, FlightPlan plan)
    {
        var (gains, axes) = (plan.Configuration.Gains, scenario.World.Axes);
        var described = new JsonObject
        {
            ["p"] = Matrix(gains.P, axes),
            ["m"] = Matrix(gains.M, axes),
            ["n"] = Matrix(gains.N, axes),

            // Unless given, these two differ from body to body. A given σ is scaled with N.
            ["sigma_m2"] = (float?)(scenario.Gains.SigmaM2 / (scenario.Gains.N?.LeastEigenvalue ?? 1)),
            ["psi"] = (float?)scenario.Gains.Psi,
            ["k"] = Diagonal([gains.K.X, gains.K.Y, gains.K.Z], axes),
            ["max_speed_m_s"] = gains.MaxSpeedMPerS,
            ["swirl"] = gains.Swirl,
            ["beta"] = gains.Beta,
            ["damping_per_s"] = gains.DampingPerS,
            ["lambda_per_s2"] = gains.LambdaPerS2,
            ["epsilon_m_s3"] = gains.EpsilonMPerS3,
            ["boundary_layer_m_s"] = gains.BoundaryLayerMPerS,
            ["eta"] = gains.Eta,
            ["max_bound_m_s3"] = gains.MaxBoundMPerS3,
            ["anti_windup"] = gains.AntiWindup,
            ["lambda1_per_s"] = gains.Lambda1PerS,
            ["lambda2"] = gains.Lambda2,
            ["observer_rad_s"] = gains.ObserverRadPerS,
            ["heading_rad_s"] = gains.HeadingRadPerS,
        };
        foreach (var unused in scenario.Formation is null ? [] : GainsReader.GoalLawKeys)
            described.Remove(unused);
        return described;
    }

    private static JsonNode Matrix(Core.Numerics.SymmetricMatrix matrix, int axes)
    {
        if (matrix is { Xy: 0, Xz: 0, Yz: 0 })
            return Diagonal([matrix.Xx, matrix.Yy, matrix.Zz], axes);
        float[][] rows = [[matrix.Xx, matrix.Xy, matrix.Xz], [matrix.Xy, matrix.Yy, matrix.Yz], [matrix.Xz, matrix.Yz, matrix.Zz]];
        return new JsonArray([.. rows[..axes].Select(row => new JsonArray([.. row[..axes]]))]);
    }

    private static JsonNode Diagonal(float[] values, int axes) =>
        values[..axes].All(value => value == values[0]) ? JsonValue.Create(values[0]) : new JsonArray([.. values[..axes]]);
}
