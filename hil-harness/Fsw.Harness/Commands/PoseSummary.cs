using System.Text.Json.Nodes;
using Fsw.Harness.Live.Poses;

namespace Fsw.Harness.Commands;

/// <summary>What `fsw poses` found, as a table or as JSON.</summary>
internal sealed class PoseSummary(string source, PoseFeed feed, IReadOnlyList<BodySurvey> bodies)
{
    private const double LevelRad = 10 * Math.PI / 180;

    // One pose that is the same as the last can be chance.
    private const int FrozenPoses = 20;

    public IEnumerable<string> Warnings => bodies.Select(WarningOf).Append(feed.DropNote).Append(bodies.Count == 0 ? "It sent no body." : null).OfType<string>();

    public JsonObject ToJson() => new()
    {
        ["source"] = source,
        ["server"] = feed.Server,
        ["dropped_packets"] = feed.Dropped,
        ["bodies"] = new JsonArray([.. bodies.Select(body => new JsonObject
        {
            ["name"] = body.Name,
            ["rate_hz"] = body.RateHz ?? 0,
            ["x_m"] = body.Newest?.PositionM.X,
            ["y_m"] = body.Newest?.PositionM.Y,
            ["heading_rad"] = body.Newest?.HeadingRad,
            ["tilt_rad"] = body.Newest?.TiltRad,
            ["position_noise_m"] = body.PositionNoiseM,
            ["heading_noise_rad"] = body.HeadingNoiseRad,
            ["poses"] = body.Poses,
            ["lost_frames"] = body.Lost,
            ["gap_count"] = body.Gaps,
            ["longest_wait_s"] = body.Poses > 0 ? body.LongestWaitS : null,
        })]),
        ["warnings"] = new JsonArray([.. Warnings]),
    };

    public void Print(Terminal terminal) => terminal.Table(
        ["Body", "Rate (Hz)", "x (m)", "y (m)", "Heading (°)", "Tilt (°)", "Noise (mm)", "Noise (°)", "Gaps", "Longest wait (s)"],
        bodies.Select(body => body.Newest is not { } pose ? [body.Name, "0", .. Enumerable.Repeat("", 8)] : new[]
        {
            body.Name, $"{body.RateHz:F1}", $"{pose.PositionM.X + 0:F4}", $"{pose.PositionM.Y + 0:F4}", $"{Degrees(pose.HeadingRad) + 0:F1}", $"{Degrees(pose.TiltRad):F1}",
            $"{1e3 * body.PositionNoiseM:F3}", $"{Degrees(body.HeadingNoiseRad):F3}", $"{body.Gaps}", $"{body.LongestWaitS:F3}",
        }));

    private static double? Degrees(double? angleRad) => angleRad * 180 / Math.PI;

    private static string? WarningOf(BodySurvey body) =>
        body.Newest is not { } pose ? $"'{body.Name}' has no pose: {body.Fault ?? "the tracker lists it, and does not send it"}."
        : body.Repeated > body.Poses / 2 ? $"The time of '{body.Name}' does not advance, so `fsw fly` cannot use its poses."
        : pose.TiltRad > LevelRad ? $"'{body.Name}' is tilted by {Degrees(pose.TiltRad):F0}°. If it stands level, check --up, or define the body again in the tracker."
        : body is { Poses: >= FrozenPoses, PositionNoiseM: 0, HeadingNoiseRad: 0 } ? $"'{body.Name}' has no noise at all. The tracker may be repeating the last pose that it saw."
        : null;
}
