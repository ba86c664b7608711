using System.Security.Cryptography;
using System.Text;
using Fsw.Harness.Flights.Campaigns.Cases;
using Fsw.Harness.Flights.Campaigns.Hazards;
using Fsw.Harness.Flights.Controllers;
using Fsw.Harness.Ground;
using Fsw.Harness.Laws;
using Fsw.Harness.Laws.Seam;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Campaigns;

/// <param name="Scenario">What the scenario reader makes of <paramref name="Text"/>. This is what flies.</param>
/// <param name="Drawn">Null in a world that draws its own cases, where the text says all.</param>
internal sealed record Case(int Index, string Text, Scenario Scenario, DrawnCase? Drawn);

/// <summary>An endless list of cases. Its files alone decide them: every option has been written into the scenario.</summary>
internal sealed class Campaign
{
    public const int MaxRuns = 10_000_000;

    private readonly string _toml;
    private readonly Dictionary<string, VehicleModel> _models;
    private readonly Dictionary<string, ReferencePath> _paths;

    /// <param name="flown">What <paramref name="source"/> was read as, with the user's options.</param>
    public Campaign(SourceText source, Scenario flown)
    {
        if (flown.Dispersions is { DeadJet: true } or { Models.Count: > 0 } && flown.World is not TableWorld)
            throw new InputException($"{source.Name}: craft in orbit have no jets, so --dead-jet and --model do not apply.");
        if (flown.Dispersions.Hazards && HazardKinds.Objection(flown) is { } misfit)
            throw new InputException($"{source.Name}: {misfit}");
        if ((flown.World as LawWorld)?.CampaignObjection(flown) is { } objection)
            throw new InputException($"{source.Name}: {objection}");

        // A formation's places and a mission's are laid out for the size of its own vehicles.
        if (source.Folder is null && flown is { World: TableWorld, Dispersions: { Models: [], KeepsMission: false }, Formation: null })
            flown = flown with { Dispersions = flown.Dispersions with { Models = [.. BuiltIns.Vehicles.Select(each => new NamedModel(each.Name, VehicleFile.LoadBuiltIn(each.Name)))] } };

        Files = ScenarioCopy.Of(source, flown, copyBuiltIns: false);
        _toml = Files[ScenarioCopy.FileName];
        _paths = flown.Vehicles.Where(vehicle => vehicle.Path is not null).ToDictionary(ScenarioCopy.PathFileOf, vehicle => vehicle.Path!);
        _models = BuiltIns.Vehicles.Select(each => KeyValuePair.Create(each.Name, each.Text)).Concat(SideFiles.Where(file => !_paths.ContainsKey(file.Key)))
            .ToDictionary(file => file.Key, file => VehicleFile.Parse(file.Value, file.Key));
        Scenario = Read(_toml, source.Name);
    }

    public Scenario Scenario { get; }

    /// <summary>The user's own controller, if one flies every case.</summary>
    public ControllerIdentity? Controller { get; init; }

    /// <summary>The scenario and the user's own vehicle and path files: each text by its name.</summary>
    public IReadOnlyDictionary<string, string> Files { get; }

    public IEnumerable<KeyValuePair<string, string>> SideFiles => Files.Where(file => file.Key != ScenarioCopy.FileName);

    /// <summary>Equal for campaigns whose files and controller are equal.</summary>
    public string Digest => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(
        string.Concat(Files.OrderBy(file => file.Key, StringComparer.Ordinal).Select(file => $"{file.Key}\0{file.Value}\0")) + (Controller is var (name, digest) ? $"{name}\0{digest}" : ""))));

    public static Campaign Load(string nameOrPath, ControllerIdentity? controller = null)
    {
        var source = ScenarioFile.Find(nameOrPath);
        return new(source, ScenarioFile.Load(source)) { Controller = controller };
    }

    public static string FileNameOf(int index) => $"case-{index:D5}.toml";

    /// <summary>Safe to call from many threads.</summary>
    public Case CaseAt(int index)
    {
        var drawn = Scenario.World is LawWorld ? null : CaseDraw.Of(Scenario, index);
        var text = drawn is null ? ((LawWorld)Scenario.World).DrawCase(_toml, Scenario, index) : CaseText.Of(_toml, Scenario, drawn);
        return new(index, text, Read(text, FileNameOf(index)), drawn);
    }

    /// <exception cref="InputException">The case cannot be drawn, or the flight code cannot take it.</exception>
    public void Check(int index) => FlightPlan.For(CaseAt(index).Scenario with { HasController = Controller is not null });

    private Scenario Read(string toml, string sourceName) => ScenarioFile.Read(toml, sourceName, name => _models[name], paths: _paths);
}
