using System.Text.Json;
using Fsw.Harness.Flights.Controllers;

namespace Fsw.Harness.Flights.Campaigns.Storage;

/// <summary>A finished campaign's folder, as a merge needs it.</summary>
/// <param name="Identity">What every shard of one campaign has in common, by its key in campaign.json.</param>
internal sealed record SavedShard(string Location, Shard Shard, int Runs, IReadOnlyDictionary<string, string> Identity)
{
    private const int MaxSummaryBytes = 4_000_000;

    private static readonly string[] IdentityKeys = ["name", "seed", "law", "safety", "runs", "version", "scenario_sha256"];

    public ControllerIdentity? Controller { get; private init; }

    public string RunsPath => Path.Combine(Location, CampaignFolder.RunsName);

    /// <exception cref="InputException">The folder is not a campaign's, or is unfinished or damaged.</exception>
    public static SavedShard Open(string location)
    {
        var path = Path.Combine(location, CampaignFolder.SummaryName);
        if (!File.Exists(path))
        {
            throw new InputException(!Directory.Exists(location) ? $"{location} is not a folder."
                : $"{location} has no {CampaignFolder.SummaryName}: it is not a campaign's folder, or the campaign is still running or was killed.");
        }

        try
        {
            using var document = JsonDocument.Parse(TextFile.Read(path, MaxSummaryBytes, out _));
            return Read(location, path, document.RootElement);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException)
        {
            throw new InputException($"{path} is damaged. {error.Message}");
        }
    }

    private static SavedShard Read(string location, string path, JsonElement summary)
    {
        JsonElement Get(string key) => summary.TryGetProperty(key, out var value) ? value : throw new FormatException($"'{key}' is missing.");

        if (Get("format").GetInt32() is not CampaignSummary.Format and var format)
            throw new InputException($"{path} has format {format}, and this fsw reads format {CampaignSummary.Format}.");

        var shard = Shard.TryParse(Get("shard").ToString()) ?? throw new FormatException("'shard' is not I/N.");
        var saved = new SavedShard(location, shard, Get("runs").GetInt32(), IdentityKeys.ToDictionary(key => key, key => Get(key).ToString()))
        {
            Controller = summary.TryGetProperty("controller", out var name) ? new(name.ToString(), Get("controller_sha256").ToString()) : null,
        };
        if (!Get("completed").GetBoolean())
            throw new InputException($"{location}: shard {shard} was stopped after {Get("flown")} of its {shard.CasesOf(saved.Runs).Count} runs. Fly it again.");
        if (!File.Exists(saved.RunsPath) || CampaignFolder.DigestOf(saved.RunsPath) != Get("runs_sha256").GetString())
            throw new InputException($"{saved.RunsPath} is missing, or has changed since the campaign wrote it. Copy it again, or fly shard {shard} again.");
        return saved;
    }
}
