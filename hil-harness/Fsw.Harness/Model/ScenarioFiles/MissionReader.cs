using Fsw.Harness.Model.Docking;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Model.Toml;

namespace Fsw.Harness.Model.ScenarioFiles;

/// <summary>Reads point_at, spin_deg_s and dock, once every vehicle has a name.</summary>
internal static class MissionReader
{
    private const double DefaultSpeedMPerS = 0.01;

    private static readonly Interval Spin = Interval.Within(30, "The unit is degrees a second.");
    private static readonly Interval Speed = new(0.001, 0.2, IfAbove: "The unit is metres a second.");

    public static IReadOnlyList<Vehicle> Read(IReadOnlyList<Vehicle> vehicles, IReadOnlyList<Section> sections, WorldKind kind)
    {
        Vehicle[] read = [.. vehicles.Select((vehicle, index) => WithAttitude(vehicle, sections[index], vehicles) with { Dock = ReadDock(index, sections[index], vehicles, kind) })];
        foreach (var corridor in Corridor.In(read).ToArray())
        {
            var (chaser, target, place) = (read[corridor.Chaser], read[corridor.Target], sections[corridor.Chaser].PlaceOf("dock"));
            if (target.Dock is not null || read.Take(corridor.Chaser).Any(other => other.Dock?.With == corridor.Target))
                throw place.Error($"'{target.Name}' is already in a docking. A vehicle can be in only one.");
            if (target.PointAt?.Vehicle == corridor.Chaser)
                throw place.Error($"'{target.Name}' points at '{chaser.Name}', so its port would turn away as fast as the chaser came round.");
            if (chaser.Craft.RadiusM <= 0 || target.Craft.RadiusM <= 0)
                throw place.Error("both craft need a radius_m, as the port is on the target's rim.");

            var last = target.Waypoints[^1];
            var (holdM, headingRad) = corridor.PoseAt(corridor.OuterGapM, last.PositionM, last.HeadingRad);
            Waypoint[] before = [.. chaser.Waypoints is [{ Kind: WaypointKind.Implied }] ? [] : chaser.Waypoints];
            if (before is [] && chaser.PointAt is { } facing && facing.Vehicle != corridor.Target)
                throw sections[corridor.Chaser].PlaceOf("point_at").Error($"'{chaser.Name}' faces '{target.Name}' while it docks, and it has no goal or waypoint before that.");
            var hold = new Waypoint(before is [] ? 0 : TimingReader.LikelyDoneS(chaser.StartM, before, chaser.Craft, kind), holdM, headingRad) { Kind = WaypointKind.ToPort };
            read[corridor.Chaser] = chaser with { Waypoints = [.. before, hold] };
        }

        return read;
    }

    private static Vehicle WithAttitude(Vehicle vehicle, Section section, IReadOnlyList<Vehicle> vehicles)
    {
        var (pointAt, spin) = (section["point_at"], section["spin_deg_s"]);
        foreach (var waypoint in section.Children("waypoint", Core.Limits.Waypoints).Where(_ => (pointAt ?? spin) is not null))
            waypoint.Refuse(["heading_deg"], $"cannot go with {(pointAt is null ? "spin_deg_s" : "point_at")}, which sets the heading.");
        if (pointAt is null)
            return vehicle with { SpinRadPerS = spin?.Radians(Spin) ?? 0 };

        section.Refuse(["heading_deg", "spin_deg_s"], "cannot go with point_at, which sets the heading.");
        var target = pointAt.IsList ? new PointingTarget(null, pointAt.Vector(2, Quantities.Position))
            : !pointAt.IsText ? throw pointAt.Error("must be a vehicle's name in quotes, or a position such as [0, 1].")
            : new(IndexOfOther(pointAt, vehicle, vehicles), Vec3.Zero);
        var placeM = target.Vehicle is { } other ? vehicles[other].StartM : target.PositionM;
        if (target.Vehicle is null && vehicle.Waypoints.Select(goal => goal.PositionM).Append(vehicle.StartM).Any(atM => (atM - placeM).Length < vehicle.Craft.RadiusM))
            throw pointAt.Error($"this place is under '{vehicle.Name}' at its start or at a goal, so it has no direction from there.");
        var facingRad = (placeM - vehicle.StartM).BearingRad;
        return vehicle with
        {
            PointAt = target,
            StartHeadingRad = section["start_heading_deg"] is null ? facingRad : vehicle.StartHeadingRad,
            Waypoints = [.. vehicle.Waypoints.Select(goal => goal with { HeadingRad = facingRad })],
        };
    }

    private static Dock? ReadDock(int index, Section vehicle, IReadOnlyList<Vehicle> vehicles, WorldKind kind)
    {
        if (vehicle["dock"]?.Section() is not { } dock)
            return null;
        vehicle.Refuse(["path", "spin_deg_s"], "cannot go with dock.");
        kind.AllowOnly(dock, "with", "port_deg", "speed_m_s");
        var (aroundRad, upRad) = (dock["port_deg"]?.Radians() ?? 0, dock["port_elevation_deg"]?.Radians(Interval.Within(90)) ?? 0);
        return new(IndexOfOther(dock.Required("with"), vehicles[index], vehicles), new Vec3(Math.Cos(upRad), 0, Math.Sin(upRad)).RotatedAboutZ(aroundRad), dock["speed_m_s"]?.Number(Speed) ?? DefaultSpeedMPerS);
    }

    private static int IndexOfOther(Field field, Vehicle own, IReadOnlyList<Vehicle> vehicles)
    {
        string[] names = [.. vehicles.Select(vehicle => vehicle.Name)];
        var name = field.Text();
        return name == own.Name ? throw field.Error($"'{name}' is this vehicle itself. Name another.")
            : Array.IndexOf(names, name) is >= 0 and var index ? index
            : throw field.Error($"there is no vehicle '{name}'. {Names.Suggest(name, names)}");
    }
}
