using Fsw.Harness.Scenarios.Toml;

namespace Fsw.Harness.Scenarios.Reading;

/// <summary>Everything that reading a scenario does differently on the table and in orbit.</summary>
internal abstract class WorldKind
{
    public static IReadOnlyDictionary<string, WorldKind> All { get; } =
        new WorldKind[] { new TableKind(), new OrbitKind() }.ToDictionary(kind => kind.Name);

    /// <summary>With the halo, which has a reader of its own.</summary>
    private static Dictionary<string, string> Names { get; } = All.Keys.Append(Halo.HaloWorld.Name).ToDictionary(name => name);

    public abstract string Name { get; }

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
        foreach (var other in All.Values)
            section.Refuse(other.KeysIn(section).Except(own), $"applies to kind = \"{other.Name}\", but this world is \"{Name}\".");
        section.AllowOnly([.. sharedKeys, .. own]);
    }

    public static WorldKind Of(World world) => All[world.Kind];

    /// <summary>Null if it names none.</summary>
    public static string? NameIn(Section world) => world["kind"]?.Choice(Names);

    public static WorldKind Of(Section world)
    {
        if (NameIn(world) is { } name)
            return All[name];
        world.AllowOnly(["kind", .. All.Values.SelectMany(each => each.KeysIn(world))]);
        throw world.Place.Error($"'kind' is missing. Choose from: {string.Join(", ", Names.Keys)}.");
    }

    private string[] KeysIn(Section section) => OwnKeys.GetValueOrDefault(section.Place.Key, []);
}
