using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Model.Toml;

namespace Fsw.Harness.Model.ScenarioFiles;

/// <summary>A kind of world's registration.</summary>
internal interface IWorldKind
{
    string Name { get; }

    DisplayUnits Units { get; }
}

/// <summary>A world whose scenarios share few keys with the others', and so have a reader of their own.</summary>
internal sealed record OwnLayoutWorldKind(string Name, DisplayUnits Units, Func<Section, Scenario> Read) : IWorldKind;

/// <summary>A world whose scenarios have the usual layout: everything that reading one does differently from world to world.</summary>
internal abstract record WorldKind : IWorldKind
{
    /// <summary>The other worlds of this layout, so that a key of theirs is refused as such.</summary>
    public IReadOnlyList<WorldKind> Others { get; init; } = [];

    public abstract string Name { get; }

    public abstract DisplayUnits Units { get; }

    public abstract int Axes { get; }

    public abstract double DefaultToleranceM { get; }

    public abstract double DefaultObstacleRadiusM { get; }

    public abstract Sensing DefaultSensing { get; }

    /// <summary>A cautious cruise speed. With <see cref="SettlingS"/> it gives the default duration.</summary>
    public abstract double CruiseMPerS { get; }

    public abstract double SettlingS { get; }

    /// <summary>The keys that this world adds, by the dotted name of their table.</summary>
    protected abstract IReadOnlyDictionary<string, string[]> OwnKeys { get; }

    public abstract World ReadWorld(Section world);

    public abstract Craft ReadCraft(Section vehicle, Func<Field, VehicleModel> loadModel);

    /// <summary>Allows the keys that all worlds share and this world's own.</summary>
    public void AllowOnly(Section section, params string[] sharedKeys)
    {
        var own = KeysIn(section);
        foreach (var other in Others)
            section.Refuse(other.KeysIn(section).Except(own), $"applies to kind = \"{other.Name}\", but this world is \"{Name}\".");
        section.AllowOnly([.. sharedKeys, .. own]);
    }

    public string[] KeysIn(Section section) => OwnKeys.GetValueOrDefault(section.Place.Key, []);
}
