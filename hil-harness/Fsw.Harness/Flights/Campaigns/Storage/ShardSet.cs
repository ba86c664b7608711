using Fsw.Harness.Flights.Logs;
using Fsw.Harness.Flights.Results;

namespace Fsw.Harness.Flights.Campaigns.Storage;

/// <summary>Every shard of one campaign, each once and in order.</summary>
internal sealed record ShardSet(Campaign Campaign, IReadOnlyList<SavedShard> Shards)
{
    private const int MissingNamed = 20;

    public int Runs => Shards[0].Runs;

    public IEnumerable<RunRow> Rows =>
        from shard in Shards
        let paths = PathsCsv.Read(Path.Combine(shard.Location, CampaignFolder.PathsName))
        from row in RunsCsv.Read(shard.RunsPath)
        select row with { Paths = paths.GetValueOrDefault(row.Index) };

    /// <exception cref="InputException">Names the folder that does not belong, or the shards that are missing.</exception>
    public static ShardSet Open(IEnumerable<string> locations)
    {
        SavedShard[] shards = [.. locations.Select(SavedShard.Open)];
        var first = shards[0];
        var byNumber = new SavedShard?[first.Shard.Count];
        foreach (var shard in shards)
        {
            RequireAlike(first, shard);
            if (byNumber[shard.Shard.Number - 1] is { } twin)
                throw new InputException($"Shard {shard.Shard} is given twice: {twin.Location} and {shard.Location}.");
            byNumber[shard.Shard.Number - 1] = shard;
        }

        Shard[] missing = [.. byNumber.Index().Where(each => each.Item is null).Select(each => first.Shard with { Number = each.Index + 1 })];
        if (missing.Length > 0)
            throw new InputException($"Missing shards: {string.Join(", ", missing.Take(MissingNamed))}{(missing.Length > MissingNamed ? $" and {missing.Length - MissingNamed} more" : "")}.");

        // The merge draws the failing cases again, and another version might draw others.
        if (first.Identity["version"] != LogHeader.Current.FlightCodeVersion)
            throw new InputException($"{first.Location} was flown by fsw {first.Identity["version"]}, and this is {LogHeader.Current.FlightCodeVersion}. Merge with the version that flew it.");

        var path = ResultFolder.ScenarioPath(first.Location);
        return File.Exists(path) && Campaign.Load(path, first.Controller) is var campaign && campaign.Digest == first.Identity["scenario_sha256"]
            ? new(campaign, [.. byNumber.OfType<SavedShard>()])
            : throw new InputException($"{path} is missing, or it or a vehicle file beside it has changed since the campaign wrote it.");
    }

    private static void RequireAlike(SavedShard first, SavedShard shard)
    {
        static string FlownBy(SavedShard each) => each.Controller is { } controller ? $"the controller '{controller.Name}'" : "the scenario's law";
        var key = first.Identity.Keys.FirstOrDefault(key => shard.Identity[key] != first.Identity[key]);
        var difference = key switch
        {
            _ when shard.Controller?.Name != first.Controller?.Name => $"it was flown by {FlownBy(shard)}, not by {FlownBy(first)}",
            _ when shard.Controller != first.Controller => "the files that its controller's command names differ",
            "scenario_sha256" => "its scenario, dispersions or vehicle files differ",
            not null => $"its '{key}' is {shard.Identity[key]}, not {first.Identity[key]}",
            _ => shard.Shard.Count != first.Shard.Count ? $"it is one of {shard.Shard.Count} shards, not of {first.Shard.Count}" : null,
        };
        if (difference is not null)
            throw new InputException($"{shard.Location} is not of the same campaign as {first.Location}: {difference}.");
    }
}
