using System.Text.Json.Nodes;
using Fsw.Harness.Flights.Logs;
using Fsw.Harness.Laws.Seam;
using Fsw.Harness.Model.Scenarios;
using static Fsw.Harness.Flights.Results.JsonText;

namespace Fsw.Harness.Flights.Campaigns.Storage;

/// <summary>The content of campaign.json. It holds no path or wall time, so merged shards give the same bytes as one whole campaign.</summary>
internal static class CampaignSummary
{
    /// <summary>Of campaign.json and the CSV files beside it.</summary>
    public const int Format = 1;

    public static JsonObject Of(Campaign campaign, int runs, Shard shard, CampaignTally tally, string runsDigest)
    {
        var scenario = campaign.Scenario;
        var completed = tally.Runs == shard.CasesOf(runs).Count;
        var summary = new JsonObject
        {
            ["format"] = Format,
            ["passed"] = completed && tally.Failed == 0,
            ["completed"] = completed,
            ["name"] = scenario.Name,
            ["world"] = scenario.World.Kind,
            ["law"] = LawNames.Of(scenario.Law),
            ["safety"] = scenario.Safety,
            ["seed"] = scenario.Seed,
            ["runs"] = runs,
            ["shard"] = shard.ToString(),
            ["flown"] = tally.Runs,
            ["failed"] = tally.Failed,
            ["too_weak_draws"] = tally.TooWeakDraws,
            ["confidence"] = Rate.Confidence,
            ["rates"] = new JsonObject
            {
                ["contact"] = Describe(tally.Contact),
                ["off_table"] = scenario.World is TableWorld ? Describe(tally.OffTable) : null,
                ["arrival"] = Describe(tally.Arrival),
                ["capture"] = tally.Capture is { } capture ? Describe(capture) : null,
                ["requirements_met"] = tally.RequirementsMet is { } met ? Describe(met) : null,
            },
            ["first_failures"] = new JsonArray([.. tally.FirstFailures.Select(run => Describe(run.Index, "failures", run.Failures))]),
            ["outcomes"] = new JsonObject(tally.Outcomes.Select(outcome => KeyValuePair.Create<string, JsonNode?>(outcome.Name, Describe(outcome.Spread)))),
            ["dispersions"] = (scenario.World as LawWorld)?.Describe(scenario.Dispersions) ?? Describe(scenario.Dispersions, scenario.World),
            ["version"] = LogHeader.Current.FlightCodeVersion,
            ["scenario_sha256"] = campaign.Digest,
            ["runs_sha256"] = runsDigest,
        };
        if (campaign.Controller is var (name, digest))
            (summary["controller"], summary["controller_sha256"]) = (name, digest);
        if (scenario.World is not LawWorld && new DispersionWords(scenario) is var words)
            (summary["dispersed"], summary["kept"]) = (new JsonArray([.. words.Dispersed.Select(phrase => phrase)]), new JsonArray([.. words.Kept.Select(phrase => phrase)]));
        if (!scenario.Dispersions.Hazards)
            return summary;
        summary["left_out_draws"] = tally.LeftOutDraws;
        summary["hazards"] = new JsonObject(tally.Hazards.Select(kind => KeyValuePair.Create<string, JsonNode?>(kind.Key, new JsonObject
        {
            ["runs"] = kind.Value.Runs,
            ["contact"] = kind.Value.Contacts,
            ["off_table"] = kind.Value.OffTable,
            ["arrival"] = kind.Value.Arrivals,
            ["failed"] = kind.Value.Failed,
        })));
        return summary;
    }

    private static JsonObject Describe(Rate rate) => new()
    {
        ["count"] = rate.Count,
        ["rate"] = Number(rate.Fraction),
        ["lower"] = Math.Round(rate.Lower, 10),
        ["upper"] = Math.Round(rate.Upper, 10),
    };

    private static JsonObject Describe(int index, string key, JsonNode value) => new()
    {
        ["index"] = index,
        [key] = value,
        ["file"] = $"{CampaignFolder.CasesName}/{Campaign.FileNameOf(index)}",
    };

    private static JsonObject Describe(Spread spread) => new()
    {
        ["count"] = spread.Count,
        ["min"] = spread.Min,
        ["mean"] = Math.Round(spread.Mean, 7),
        ["max"] = spread.Max,
        ["worst"] = new JsonArray([.. spread.WorstRuns.Select(run => Describe(run.Index, "value", run.Value))]),
        ["histogram"] = new JsonArray([.. spread.Bins.Select(bin => new JsonObject { ["from"] = Number(bin.From), ["to"] = Number(bin.To), ["count"] = bin.Count })]),
    };

    private static JsonObject Describe(Dispersions spread, World world)
    {
        var keys = new JsonObject
        {
            ["thrust_error"] = spread.ThrustError,
            ["mass_error"] = spread.MassError,
            ["latency_s"] = spread.LatencyS,
            ["gap_s"] = spread.GapS,
            ["gap_rate_per_s"] = spread.GapRatePerS,
            ["position_m"] = spread.PositionM,
            ["obstacle_radius"] = spread.ObstacleRadius,
            ["swap_goals"] = spread.SwapGoals,
            ["room_m"] = spread.RoomM,
            ["braking"] = spread.Braking,
        };
        if (spread.KeepsMission)
            (keys["keeps_mission"], keys["start_speed_m_s"]) = (true, spread.StartSpeedMPerS);
        if (spread.Hazards)
            (keys["hazards"], keys["hazard_kinds"]) = (true, new JsonArray([.. spread.HazardKinds.Select(name => name)]));
        if (world is TableWorld)
        {
            keys["models"] = new JsonArray([.. spread.Models.Select(model => model.Name)]);
            keys["jet_thrust_error"] = spread.JetThrustError;
            keys["tilt_rad"] = spread.TiltRad;
            keys["heading_deg"] = Math.Round(double.RadiansToDegrees(spread.HeadingRad), 9);
            keys["dead_jet"] = spread.DeadJet;
            if (spread.MarkerOffsetM > 0)
                keys["marker_offset_error_m"] = spread.MarkerOffsetM;
            if (spread.MarkerTurnRad > 0)
                keys["marker_turn_error_deg"] = Math.Round(double.RadiansToDegrees(spread.MarkerTurnRad), 9);
        }
        else
        {
            keys["true_anomaly_deg"] = Math.Round(double.RadiansToDegrees(spread.TrueAnomalyRad), 9);
            keys["point_radius_m"] = spread.PointRadiusM;
        }

        return keys;
    }
}
