using System.CommandLine;
using Fsw.Harness.Analysis.Reports;
using Fsw.Harness.Flights.Campaigns;
using Fsw.Harness.Flights.Campaigns.Storage;

namespace Fsw.Harness.Commands;

internal sealed class MergeCommand : FswCommand
{
    private readonly Argument<string[]> _shards = new("DIR") { Description = "The folder of each shard, in any order.", Arity = ArgumentArity.OneOrMore };
    private readonly Option<string> _out = new("--out") { Description = "The folder for the whole campaign. Default: a new one under runs/.", HelpName = "DIR" };
    private readonly Option<bool> _force = new("--force") { Description = "Replace earlier results in the --out folder." };

    public MergeCommand()
        : base("merge", "Join the shards of a campaign into the results that it gives unsharded.", "fsw merge shard-1 shard-2 --out whole")
    {
        Add(_shards);
        Add(_out);
        Add(_force);
    }

    public override ExitStatus Execute(ParseResult arguments, Terminal terminal, CancellationToken stop)
    {
        var set = ShardSet.Open(arguments.GetRequiredValue(_shards));
        var path = arguments.GetValue(_out);
        if (path is not null && set.Shards.Any(shard => IsCopyOrSame(shard, path)))
            throw new InputException($"{path} holds one of the shards. Name another folder with --out.");

        var folder = path is null ? CampaignFolder.NewUnder("runs", "merged") : CampaignFolder.At(path, replace: arguments.GetValue(_force));
        var rows = set.Rows.TakeWhile(_ => !stop.IsCancellationRequested);
        var results = terminal.WithProgress("Merging", report => folder.Record(set.Campaign, set.Runs, Shard.Whole, rows, report));
        terminal.Warn(Report.WriteInto(folder.Location, ResultKind.Campaign));
        return CampaignTable.Print(terminal, results, folder, arguments.GetValue(Json));
    }

    /// <summary>By content, since links and letter case give one folder many paths.</summary>
    private static bool IsCopyOrSame(SavedShard shard, string location) =>
        new FileInfo(Path.Combine(location, CampaignFolder.RunsName)) is { Exists: true } runs
        && runs.Length == new FileInfo(shard.RunsPath).Length
        && CampaignFolder.DigestOf(runs.FullName) == CampaignFolder.DigestOf(shard.RunsPath);
}
