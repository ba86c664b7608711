using System.CommandLine;
using Fsw.Harness.Analysis.Reports;
using Fsw.Harness.Flights.Campaigns;
using Fsw.Harness.Flights.Campaigns.Storage;
using Fsw.Harness.Flights.Controllers;
using Fsw.Harness.Flights.Results;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Commands;

internal sealed class CampaignCommand : FswCommand
{
    private readonly Argument<string> _scenario = new("SCENARIO") { Description = "A scenario file, or a name from `fsw list`." };
    private readonly WholeOption _runs = new("--runs", 1, Campaign.MaxRuns) { Description = "How many cases the whole campaign has." };
    private readonly Option<string> _shard = new("--shard") { Description = "Fly only the Ith of N blocks of the cases, from 1. `fsw merge` joins them.", HelpName = "I/N" };
    private readonly WholeOption _case = new("--case", 0, Campaign.MaxRuns - 1) { Description = "Fly nothing: write this case, counted from 0, as a scenario for `fsw run`." };
    private readonly WholeOption _seed = new("--seed", 0, int.MaxValue) { Description = "The seed of the cases, in place of the scenario's." };
    private readonly LawOption _law = new();
    private readonly NoSafetyOption _noSafety = new();
    private readonly Option<bool> _deadJet = new("--dead-jet") { Description = "In every case one jet of one vehicle is dead." };
    private readonly Option<bool> _hazards = new("--hazards") { Description = "Also draw moving obstacles, drifters, outages, false poses, jet faults and close goals." };
    private readonly Option<string[]> _model = new("--model") { Description = "A vehicle to draw, built in or a file. Repeat it for several.", HelpName = "NAME" };
    private readonly WholeOption _jobs = new("--jobs", 1, 1024) { Description = "How many cases fly at once. Default: one on each core." };
    private readonly Option<string> _out = new("--out") { Description = "The folder for the results. Default: a new one under runs/, or for --case the working folder.", HelpName = "DIR" };
    private readonly Option<bool> _force = new("--force") { Description = "Replace earlier results in the --out folder." };
    private readonly ControllerOptions _controller;

    public CampaignCommand()
        : base(
            "campaign",
            "Fly many dispersed cases of a scenario, and give the rates of contact and arrival.",
            "fsw campaign table --runs 1000",
            "fsw campaign table --runs 1000 --no-safety --out law-alone",
            "fsw campaign table --runs 1000 --hazards",
            "fsw campaign orbit --runs 2000 --shard 1/8 --out shard-1",
            "fsw campaign table --case 17")
    {
        Add(_scenario);
        foreach (var option in new Option[] { _runs, _shard, _case, _seed, _law, _noSafety, _deadJet, _hazards, _model, _jobs, _out, _force })
            Add(option);
        _controller = new(this);
    }

    public override ExitStatus Execute(ParseResult arguments, Terminal terminal, CancellationToken stop)
    {
        var source = ScenarioFile.Find(arguments.GetRequiredValue(_scenario));
        var scenario = WithOptions(ScenarioFile.Load(source), arguments);
        var controller = _controller.Read(arguments);
        var campaign = new Campaign(source, scenario) { Controller = controller?.Identify() };
        terminal.Warn([.. ScenarioWarnings.For(scenario), .. controller is null ? [] : ControllerOptions.WarningsFor(scenario)]);
        if (scenario.Dispersions is { Hazards: false, HazardKinds.Count: > 0 })
            terminal.Warn(["hazard_kinds in [campaign] is set, but no hazard will be drawn. Add --hazards, or hazards = true."]);
        if (_case.Read(arguments) is { } index)
            return WriteCase(campaign, index, arguments, terminal);

        var runs = _runs.Read(arguments) ?? throw new InputException("Say how many cases to fly, as in --runs 1000.");
        var shard = arguments.GetValue(_shard) is not { } text ? Shard.Whole
            : Shard.TryParse(text) ?? throw new InputException($"--shard must be I/N, with I from 1 to N and N up to {Shard.MaxCount}, not '{text}'.");
        var threads = controller?.IsServer == true ? 1 : _jobs.Read(arguments) ?? Environment.ProcessorCount;
        if (_jobs.Read(arguments) > threads)
            terminal.Warn(["A controller on TCP is given one case at a time, whatever --jobs says. Use --shard to share the cases among several."]);
        var (first, count) = shard.CasesOf(runs);

        // Whatever refuses the scenario does so before anything is created.
        campaign.Check(first);
        using var opened = controller?.Open(stop);
        Func<int, LockstepController>? controllerFor = controller is null ? null : each => each == first ? opened! : controller.OpenOrFail(stop);
        var folder = arguments.GetValue(_out) is { } path
            ? CampaignFolder.At(path, replace: arguments.GetValue(_force))
            : CampaignFolder.NewUnder("runs", $"{Path.GetFileNameWithoutExtension(source.Name)}-campaign");
        var results = terminal.WithProgress(
            $"Flying {count} cases", report => folder.Record(campaign, runs, shard, CampaignRunner.Fly(campaign, first, count, threads, controllerFor, stop), report));
        terminal.Warn(Report.WriteInto(folder.Location, ResultKind.Campaign));
        return CampaignTable.Print(terminal, results, folder, arguments.GetValue(Json));
    }

    private ExitStatus WriteCase(Campaign campaign, int index, ParseResult arguments, Terminal terminal)
    {
        var (folder, name) = (arguments.GetValue(_out) ?? ".", Campaign.FileNameOf(index));
        var files = campaign.SideFiles.Append(new(name, campaign.CaseAt(index).Text)).ToArray();
        var changed = files.Where(file => Path.Combine(folder, file.Key) is var path && File.Exists(path) && TextFile.Read(path, ScenarioLimits.FileBytes + 2 * file.Value.Length) != file.Value).ToArray();
        Folders.Clear([.. changed.Select(file => Path.Combine(folder, file.Key))], replace: arguments.GetValue(_force));
        Folders.Fill(folder, files.Where(file => !File.Exists(Path.Combine(folder, file.Key))));

        var written = Path.Combine(folder, name);
        if (arguments.GetValue(Json))
            terminal.Json(new() { ["index"] = index, ["file"] = written });
        else
            terminal.Line($"Wrote {written}. Fly it with `fsw run{ControllerIdentity.OptionFor(campaign.Controller?.Name)}`.");
        return ExitStatus.Success;
    }

    private Scenario WithOptions(Scenario scenario, ParseResult arguments) => scenario.WithLaw(_law.Read(arguments)) with
    {
        Seed = _seed.Read(arguments) ?? scenario.Seed,
        Safety = scenario.Safety && !arguments.GetValue(_noSafety),
        Dispersions = scenario.Dispersions with
        {
            DeadJet = scenario.Dispersions.DeadJet || arguments.GetValue(_deadJet),
            Hazards = scenario.Dispersions.Hazards || arguments.GetValue(_hazards),
            Models = arguments.GetValue(_model) is [_, ..] names ? [.. names.Select(FindModel)] : scenario.Dispersions.Models,
        },
    };

    /// <summary>A path on the command line starts from the working folder, not from the scenario's.</summary>
    private static NamedModel FindModel(string name) =>
        new(SourceText.Find(name, folder: null, BuiltIns.Vehicles) is { Folder: not null } file ? Path.GetFullPath(file.Name) : name, VehicleFile.Load(name));
}
