using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Model.Toml;

namespace Fsw.Harness.Model.ScenarioFiles;

/// <summary>Reads one vehicle's [[vehicle.fault]] tables.</summary>
internal sealed class FaultReader(WorldKind world, Craft craft)
{
    public static readonly Interval Rate = new(1e-6, 100);

    private static readonly Interval Factor = new(0, 1, IfAbove: "It is the fraction of the thrust that is left.");
    private static readonly Interval Time = new(0, ScenarioLimits.DurationS);

    private static readonly OrderedDictionary<string, Kind> Kinds = new()
    {
        ["dropout"] = new([], (_, _) => new Dropout()),
        ["gaps"] = new(["rate_per_s", "longest_s"], (_, keys) => new Gaps(
            keys["rate_per_s"]?.Number(Rate) ?? 0.1, keys["longest_s"]?.Number(ScenarioLimits.Gap) ?? 0.3)),
        ["bursts"] = new(["fraction", "max_poses"], (_, keys) => new Bursts(
            keys["fraction"]?.Number(new(0, 1)) ?? 0.25, keys["max_poses"]?.Integer(new(2, ScenarioLimits.BurstPoses)) ?? 2)),
        ["outliers"] = new(["rate_per_s", "size_m"], (_, keys) => new Outliers(
            keys["rate_per_s"]?.Number(Rate) ?? 0.1, keys.Required("size_m").Number(new(0, ScenarioLimits.PositionM)))),
        ["jump"] = new(["offset_m", "turn_deg"], (reader, keys) => new Jump(reader.Offset(keys), keys["turn_deg"]?.Radians() ?? 0)),
        ["freeze"] = new([], (_, _) => new Freeze()),
        ["flip"] = new([], (_, _) => new Jump(Vec3.Zero, Math.PI), TableOnly: true),
        ["latency"] = new(["extra_s"], (_, keys) => new Latency(
            keys.Required("extra_s").Number(new(0, ScenarioLimits.ExtraLatencyS, IfAbove: Quantities.Milliseconds)))),
        ["silence"] = new([], (_, _) => new Silence()),
        ["dead-jet"] = new(["jet"], (reader, keys) => new DeadJet(reader.Jet(keys)), TableOnly: true),
        ["weak-jet"] = new(["jet", "factor"], (reader, keys) => new WeakJet(reader.Jet(keys), keys.Required("factor").Number(Factor)), TableOnly: true),
        ["stuck-jet"] = new(["jet"], (reader, keys) => new StuckJet(reader.Jet(keys)), TableOnly: true),
        ["shove"] = new(["velocity_m_s", "turn_rate_deg_s"], (reader, keys) => new Shove(reader.Velocity(keys), keys["turn_rate_deg_s"]?.Radians() ?? 0), Instant: true),
        ["moved"] = new(["offset_m", "turn_deg"], (reader, keys) => new Moved(reader.Offset(keys), keys["turn_deg"]?.Radians() ?? 0), Instant: true),
        ["pressure"] = new(["factor", "ramp_s"], (_, keys) => new FallingPressure(keys.Required("factor").Number(Factor), keys["ramp_s"]?.Number(Time) ?? 0)),
    };

    public IReadOnlyList<Fault> ReadAll(Section vehicle) => [.. vehicle.Children("fault", ScenarioLimits.Faults).Select(Read)];

    private Fault Read(Section section)
    {
        if (section["kind"] is not { } name)
        {
            section.AllowOnly(["kind", "t_s", "duration_s", .. Kinds.Values.SelectMany(each => each.Keys)]);
            throw section.Place.Error($"'kind' is missing. Choose from: {string.Join(", ", Kinds.Keys)}.");
        }

        var kind = name.Choice(Kinds);
        if (craft is not VehicleModel)
        {
            var cause = $"applies to kind = \"table\", but this world is \"{world.Name}\".";
            section.Refuse(kind.TableOnly ? ["kind"] : ["turn_deg", "turn_rate_deg_s"], cause);
        }

        if (kind.Instant)
            section.Refuse(["duration_s"], $"'{name.Text()}' happens at once, so it has no duration.");
        section.AllowOnly(["kind", "t_s", "duration_s", .. kind.Keys]);

        var startS = Quantities.WholeMicroseconds(section.Required("t_s").Number(Time));
        var durationS = section["duration_s"]?.Number(Time with { Min = 1e-6 }) ?? double.PositiveInfinity;
        return kind.Read(this, section) with { StartS = startS, EndS = Quantities.WholeMicroseconds(startS + durationS) };
    }

    private int Jet(Section section) =>
        section.Required("jet").Integer(new(1, ((VehicleModel)craft).Jets.Count, IfBelow: "Jets are counted from 1.")) - 1;

    private Vec3 Offset(Section section) => UnlessTurning(section, "offset_m", "turn_deg")?.Vector(world.Axes, Quantities.Position) ?? Vec3.Zero;

    private Vec3 Velocity(Section section) => UnlessTurning(section, "velocity_m_s", "turn_rate_deg_s")?.Velocity(world.Axes) ?? Vec3.Zero;

    /// <summary>A fault that only turns needs no vector.</summary>
    private static Field? UnlessTurning(Section section, string key, string turnKey) => section[turnKey] is null ? section.Required(key) : section[key];

    private sealed record Kind(string[] Keys, Func<FaultReader, Section, Fault> Read, bool TableOnly = false, bool Instant = false);
}
