namespace Fsw.Harness.Analysis.Reports.Campaigns;

/// <summary>What a report calls the columns of a campaign's rows.</summary>
internal static class MeasureTitles
{
    /// <summary>Those that were drawn as a size, and so may explain an outcome.</summary>
    public static IReadOnlyDictionary<string, string> Draws { get; } = new Dictionary<string, string>
    {
        ["braking"] = "Braking needed",
        ["max_start_speed_m_s"] = "Fastest start",
        ["min_thrust_error"] = "Lowest thrust error",
        ["max_mass_error"] = "Highest mass error",
        ["tilt_rad"] = "Tilt",
        ["latency_s"] = "Latency",
        ["position_noise_m"] = "Position noise",
        ["max_pointing_error_rad"] = "Error in the thrust's direction",
    };

    private static readonly Dictionary<string, string> Outcomes = new()
    {
        ["min_clearance_m"] = "Least clearance",
        ["min_edge_clearance_m"] = "Least clearance to the edge",
        ["arrival_s"] = "Arrival",
        ["final_error_m"] = "Final error",
        ["delta_v_m_s"] = "Delta-v",
        ["port_miss_m"] = "Miss at the port",
        ["touch_speed_m_s"] = "Touch speed",
        ["capture_angle_rad"] = "Capture angle",
        ["retreats"] = "Retreats",
        ["worst_pointing_rad"] = "Worst pointing error",
        ["path_error_m"] = "RMS path error",
    };

    public static string Of(string measure) => Outcomes.GetValueOrDefault(measure) ?? Draws.GetValueOrDefault(measure, measure);

    /// <summary>For the axis of a low panel.</summary>
    public static string Short(string measure) => measure switch
    {
        "min_clearance_m" => "clearance",
        "min_edge_clearance_m" => "to the edge",
        "worst_pointing_rad" => "pointing",
        _ => Of(measure).ToLowerInvariant(),
    };
}
