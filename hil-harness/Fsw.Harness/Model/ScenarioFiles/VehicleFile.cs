using Fsw.Core;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Model.Toml;

namespace Fsw.Harness.Model.ScenarioFiles;

/// <summary>Reads an air-bearing vehicle, or throws an <see cref="InputException"/> that names the file, line, key and cause.</summary>
internal static class VehicleFile
{
    public const string DefaultModel = "reference";

    public static readonly Interval Radius = new(0.01, 5, IfAbove: Quantities.Millimetres);

    /// <summary>Jets and markers may stand on booms, but further out than this many radii is a mistaken unit.</summary>
    private const double MaxReach = 5;

    private static readonly Interval Thrust = new(1e-4, 1000);

    private static readonly Dictionary<string, ValveDrive> Drives = new() { ["pwm"] = ValveDrive.Pwm, ["on-off"] = ValveDrive.OnOff };

    private static readonly Dictionary<string, Vec3> Directions = new()
    {
        ["+x"] = new(1, 0),
        ["-x"] = new(-1, 0),
        ["+y"] = new(0, 1),
        ["-y"] = new(0, -1),
    };

    /// <param name="folder">Where a relative path starts; the working folder if null.</param>
    public static VehicleModel Load(string nameOrPath, string? folder = null) =>
        Load(SourceText.Find(nameOrPath, folder, BuiltIns.Vehicles) ?? throw NotFound(nameOrPath, folder));

    public static VehicleModel Load(SourceText source) => Parse(source.Text, source.Name) with { EncodingWarning = source.EncodingWarning };

    public static VehicleModel LoadBuiltIn(string name) =>
        BuiltIns.Vehicles.Named(name) is { } builtIn ? Parse(builtIn.Text, builtIn.Name) : throw NotFound(name, folder: null);

    public static VehicleModel Parse(string toml, string sourceName = "test.toml")
    {
        var root = TomlTree.Parse(toml, sourceName);
        FileFormat.Check(root);
        if (FileFormat.IsScenario(root) && !FileFormat.IsVehicle(root))
            throw NotAVehicle(sourceName);
        root.AllowOnly("format", "name", "mass_kg", "inertia_kg_m2", "radius_m", "thrust_n", "valves", "sag", "markers", "jet");

        var massKg = root.Required("mass_kg").Number(new(0.01, 5000, IfAbove: "Is it in grams? The unit is kilograms."));
        var radiusM = root.Required("radius_m").Number(Radius);
        var thrustN = root["thrust_n"]?.Number(Thrust);
        var model = new VehicleModel(
            Name: root.NameOrFileName(),
            RadiusM: radiusM,
            MassKg: massKg,
            InertiaKgM2: root.Required("inertia_kg_m2").Number(new(1e-6, 1e5)),
            Valves: ReadValves(root.Child("valves")),
            Jets: [.. root.Children("jet", Limits.Jets).Select(jet => ReadJet(jet, thrustN, radiusM, massKg))],
            Sag: root["sag"] is { } sag ? ReadSag(sag.Section()) : null);
        return model.Jets.Count > 0
            ? model with { Source = sourceName, Markers = ReadMarkers(root.Child("markers"), radiusM) }
            : throw root.PlaceOf("jet").Error("there is none. Add a [[jet]] table for each jet.");
    }

    private static Vec3 ReadPointOnBoard(Field field, string what, double radiusM)
    {
        var pointM = field.Vector(2, Quantities.Position);
        return pointM.Length <= MaxReach * radiusM
            ? pointM
            : throw field.Error($"{what} is {pointM.Length:G4} m from the centre of a vehicle of radius {radiusM} m. {Quantities.Millimetres}");
    }

    private static Markers ReadMarkers(Section section, double radiusM)
    {
        section.AllowOnly("offset_m", "turn_deg", "latency_s");
        return new(
            section["offset_m"] is { } offset ? ReadPointOnBoard(offset, "the tracked point", radiusM) : Vec3.Zero,
            section["turn_deg"]?.Radians() ?? 0,
            section["latency_s"]?.Number(Quantities.Latency));
    }

    private static Valves ReadValves(Section section)
    {
        section.AllowOnly("drive", "rate_hz", "period_s", "min_pulse_s", "delay_s", "ramp_s");
        if (section["rate_hz"] is not null)
            section.Refuse(["period_s"], "give rate_hz or period_s, not both.");

        var time = new Interval(0, 0.5, IfAbove: Quantities.Milliseconds);
        var period = new Interval(Limits.MinPeriodUs / 1e6, Limits.MaxPeriodUs / 1e6, IfAbove: Quantities.Milliseconds);
        var drive = section["drive"]?.Choice(Drives) ?? ValveDrive.Pwm;
        var valves = new Valves(
            drive,
            PeriodS: Quantities.WholeMicroseconds(section["period_s"]?.Number(period) ?? 1 / (section["rate_hz"]?.Number(Quantities.Rate) ?? 10)),
            MinPulseS: section["min_pulse_s"]?.Number(time) ?? (drive == ValveDrive.Pwm ? 0.01 : 0),
            DelayS: section["delay_s"]?.Number(time) ?? 0,
            RampS: section["ramp_s"]?.Number(time) ?? 0);
        return Quantities.PulseObjection(valves, valves.PeriodS) is { } objection ? throw section.PlaceOf("min_pulse_s").Error(objection) : valves;
    }

    private static ThrustSag ReadSag(Section section)
    {
        section.AllowOnly("onset_duty", "slope", "floor");
        return new(
            section.Required("onset_duty").Number(new(0, 1)),
            section.Required("slope").Number(new(0, 100)),
            section.Required("floor").Number(new(0.01, 1)));
    }

    private static JetModel ReadJet(Section section, double? defaultThrustN, double radiusM, double massKg)
    {
        section.AllowOnly("position_m", "direction", "thrust_n");
        var positionM = ReadPointOnBoard(section.Required("position_m"), "the jet", radiusM);
        var thrustN = section["thrust_n"]?.Number(Thrust) ?? defaultThrustN
            ?? throw section.Place.Error("'thrust_n' is missing. Give it here, or once at the top of the file for every jet.");
        if (thrustN / massKg > Limits.AccelerationMPerS2)
        {
            throw section.PlaceOf("thrust_n").Error(
                $"{thrustN} N on {massKg} kg is more than the limit of {Limits.AccelerationMPerS2} m/s^2. The unit is newtons.");
        }

        return new(positionM, ReadDirection(section.Required("direction")), thrustN);
    }

    private static Vec3 ReadDirection(Field field)
    {
        if (field.IsText)
        {
            // Not a Choice: its nearest-name advice would guess at a sign.
            return Directions.TryGetValue(field.Text().Trim().ToLowerInvariant(), out var axis)
                ? axis
                : throw field.Error($"'{field.Text()}' is not known. Write \"+x\", \"-x\", \"+y\", \"-y\" or a vector [x, y].");
        }

        var vector = field.Vector(2, Interval.Within(1e6));
        return vector.Length >= 1e-6 ? vector.Direction : throw field.Error("must not be zero.");
    }

    private static InputException NotFound(string name, string? folder)
    {
        if (BuiltIns.Scenarios.Named(name) is not null)
            return NotAVehicle(name);
        var where = string.IsNullOrEmpty(folder) ? "" : $" in {folder}";
        return new($"'{name}' is neither a file{where} nor a built-in vehicle. {BuiltIns.Vehicles.Suggest(name)}");
    }

    private static InputException NotAVehicle(string name) =>
        new($"'{name}' is a scenario, not a vehicle. `fsw init reference` writes a vehicle file to start from.");
}
