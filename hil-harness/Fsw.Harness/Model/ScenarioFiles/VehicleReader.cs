using System.Text.RegularExpressions;
using Fsw.Core;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Model.Toml;

namespace Fsw.Harness.Model.ScenarioFiles;

/// <summary>Reads a scenario's [[vehicle]] tables.</summary>
internal sealed partial class VehicleReader(WorldKind kind, World world, Mocap mocap, Func<Field, VehicleModel> loadModel, string? folder, FormationKind? formation = null)
{
    public static readonly Interval Error = new(-0.9, 1, "It is a fraction: -0.1 is 10 % less.", "It is a fraction: 0.1 is 10 % more.");

    /// <summary>If set, every path is taken from here by its file's name, and no file is read.</summary>
    public IReadOnlyDictionary<string, ReferencePath>? Paths { get; init; }

    public IReadOnlyList<Vehicle> ReadAll(IReadOnlyList<Section> sections) => ReadAll(sections, Read);

    /// <param name="read">Reads all of a vehicle but its name, which it is given.</param>
    public static IReadOnlyList<Vehicle> ReadAll(IReadOnlyList<Section> sections, Func<Section, string, Vehicle> read)
    {
        var vehicles = new List<Vehicle>();
        foreach (var section in sections)
        {
            var vehicle = read(section, section["name"] is { } name ? ReadName(name) : $"sat{vehicles.Count + 1}");
            var namesake = vehicles.FindIndex(other => other.Name.Equals(vehicle.Name, StringComparison.OrdinalIgnoreCase));
            if (namesake >= 0)
            {
                throw section.PlaceOf("name").Error(
                    $"'{vehicle.Name}' is a duplicate of the name on line {sections[namesake].PlaceOf("name").Line}. Names must differ in more than letter case.");
            }

            if (vehicles.Find(other => other.Body == vehicle.Body) is { } twin)
                throw section.PlaceOf("body").Error($"'{vehicle.Body}' is already the body of '{twin.Name}'. Each vehicle needs its own.");
            vehicles.Add(vehicle);
        }

        return vehicles;
    }

    private Vehicle Read(Section section, string name)
    {
        string[] goalKeys = ["goal_m", "waypoint", "path", "dock"];
        if (formation is not null)
            section.Refuse([.. goalKeys, "point_at", "spin_deg_s"], "cannot go with a formation law, which decides where each vehicle goes.");
        kind.AllowOnly(section, ["name", "start_m", "start_velocity_m_s", .. formation?.VehicleKeys ?? goalKeys, "radius_m", "mass_error", "thrust_error", "fault"]);
        var craft = kind.ReadCraft(section, loadModel);
        var path = section["path"] is { } file ? Paths?[file.Text()] ?? PathReader.Read(file, folder, world, mocap, craft, section["heading_deg"]?.Radians()) : null;
        if (path is not null)
            section.Refuse(["goal_m", "waypoint"], "cannot go with a path, whose end is the goal.");
        var outline = path?.Outline(Limits.Waypoints);
        var startM = outline is not null && section["start_m"] is null ? outline[0].PositionM : ReadPosition(section.Required("start_m"), craft);
        var headingRad = section["heading_deg"]?.Radians() ?? outline?[0].HeadingRad ?? 0;
        return new Vehicle
        {
            Name = name,
            Body = section["body"] is { } body ? ReadBody(body) : name,
            Craft = craft,
            Errors = ReadErrors(section, craft),
            StartM = startM,
            StartVelocityMPerS = section["start_velocity_m_s"]?.Velocity(kind.Axes) ?? Vec3.Zero,
            StartHeadingRad = section["start_heading_deg"]?.Radians() ?? headingRad,
            StartTurnRadPerS = section["start_turn_rate_deg_s"]?.Radians(Interval.Within(90)) ?? 0,
            Path = path,
            Waypoints = outline ?? [.. ReadWaypoints(section, craft, new Waypoint(0, startM, headingRad))],
            Faults = new FaultReader(kind, craft).ReadAll(section),
        };
    }

    private List<Waypoint> ReadWaypoints(Section vehicle, Craft craft, Waypoint holdStart)
    {
        var sections = vehicle.Children("waypoint", Limits.Waypoints);
        var waypoints = new List<Waypoint>();
        if (vehicle["goal_m"] is { } goal)
            waypoints.Add(holdStart with { PositionM = ReadPosition(goal, craft) });
        else if (formation is not null)
            waypoints.Add(holdStart);
        else if (sections.Count == 0 && vehicle["dock"] is not null)
            waypoints.Add(holdStart with { Kind = WaypointKind.Implied });
        else if (sections.Count == 0)
            throw vehicle.Place.Error("'goal_m' is missing. Give it, at least one [[vehicle.waypoint]], a path or a dock.");

        foreach (var (index, section) in sections.Index())
        {
            kind.AllowOnly(section, "t_s", "position_m", "dwell_s");
            var time = section["t_s"];
            var timeS = time is null ? TimingReader.LikelyDoneS(holdStart.PositionM, waypoints, craft, kind) : Quantities.WholeMicroseconds(time.Number(new(0, ScenarioLimits.DurationS)));
            if (time is not null)
            {
                section.Refuse(["dwell_s"], "goes with a waypoint that has no t_s. A timed one is the goal until the next one's time.");
                if (waypoints.LastOrDefault(each => each.Kind != WaypointKind.InTurn) is { } previous && timeS <= previous.TimeS)
                    throw time.Error($"must be later than the goal before it, which starts at {previous.TimeS} s.");
            }

            if (waypoints.Count == 0 && timeS > 0)
                waypoints.Add(holdStart with { Kind = WaypointKind.Implied });
            if (waypoints.Count == Limits.Waypoints)
                throw section.Place.Error($"the limit is {Limits.Waypoints} a vehicle, counting the goal at time zero.");

            var headingRad = section["heading_deg"]?.Radians() ?? (waypoints.LastOrDefault() ?? holdStart).HeadingRad;
            waypoints.Add(new(timeS, ReadPosition(section.Required("position_m"), craft), headingRad)
            {
                Kind = time is null ? WaypointKind.InTurn : WaypointKind.Timed,
                Number = index + 1,
                DwellS = section["dwell_s"]?.Number(new(0, ScenarioLimits.DurationS)) ?? 0,
            });
        }

        return waypoints;
    }

    private Vec3 ReadPosition(Field field, Craft craft)
    {
        if (world is not TableWorld table)
            return field.Vector(kind.Axes, Quantities.Position);

        var positionM = field.Vector(kind.Axes, Interval.Within(double.MaxValue));
        return Placement.OffTableObjection(table, positionM, craft.RadiusM) is { } objection ? throw field.Error(objection) : positionM;
    }

    public static ModelErrors ReadErrors(Section section, Craft craft)
    {
        var perJet = section["jet_thrust_error"];
        if (perJet is not null && craft is VehicleModel model && perJet.Items().Count != model.Jets.Count)
            throw perJet.Error($"'{model.Name}' has {model.Jets.Count} jets, but this list has {perJet.Items().Count}.");
        return new ModelErrors
        {
            Mass = section["mass_error"]?.Number(Error) ?? 0,
            Thrust = section["thrust_error"]?.Number(Error) ?? 0,
            JetThrust = perJet?.Items().Select(item => item.Number(Error)).ToArray() ?? [],
            MarkerOffsetM = section["marker_offset_error_m"]?.Vector(2, Interval.Within(ScenarioLimits.MarkerErrorM, Quantities.Millimetres)) ?? Vec3.Zero,
            MarkerTurnRad = section["marker_turn_error_deg"]?.Radians() ?? 0,
        };
    }

    private static string ReadBody(Field field)
    {
        var body = field.Text();
        return string.IsNullOrWhiteSpace(body) || body.Length > ScenarioLimits.BodyNameLength || body.Any(char.IsControl)
            ? throw field.Error($"must be 1 to {ScenarioLimits.BodyNameLength} characters on one line: the body's name in the tracker.")
            : body;
    }

    /// <summary>The name becomes a file name, on any system.</summary>
    private static string ReadName(Field field)
    {
        var name = field.Text();
        if (name.Length > ScenarioLimits.VehicleNameLength || !PlainName().IsMatch(name))
            throw field.Error($"'{name}' must be 1 to {ScenarioLimits.VehicleNameLength} letters (A to Z), digits, - and _.");
        if (WindowsDevice().IsMatch(name))
            throw field.Error($"'{name}' is reserved on Windows, so it cannot name the vehicle's CSV file.");
        return name;
    }

    [GeneratedRegex(@"^[A-Za-z0-9_-]+\z")]
    private static partial Regex PlainName();

    [GeneratedRegex(@"^(con|prn|aux|nul|com\d|lpt\d)\z", RegexOptions.IgnoreCase)]
    private static partial Regex WindowsDevice();
}
