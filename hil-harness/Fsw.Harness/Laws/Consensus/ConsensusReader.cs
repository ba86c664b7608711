using Fsw.Core.Formation.Consensus;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Model.Toml;

namespace Fsw.Harness.Laws.Consensus;

/// <summary>Reads [consensus]. The defaults are the paper's Table 1.</summary>
internal static class ConsensusReader
{
    private const double MaxPeriodS = 0.1;
    private const double MaxEccentricity = 0.01;
    private const double DefaultWeight = 0.8;
    private const double RadPerArcsecond = Math.PI / 180 / 3600;

    public static LawKind[] Laws { get; } = LawKind.Sharing(new("consensus", ["place_m"], Read), Law.Consensus);

    private static ConsensusFormation Read(FormationSource source)
    {
        var table = source.Table;
        table.AllowOnly(
            "position_gain_m_s2", "velocity_gain_m_s2", "start_s", "disturbance_m_s2", "thrust_uncertainty",
            "estimate_within_m", "estimate_within_m_s", "observer_within_m", "sensor", "observer", "link");
        CheckSetting(source);
        var sensor = ReadSensor(table.Child("sensor"));
        Vec3[] placesM = [.. source.VehicleSections.Select((section, vehicle) => vehicle == 0 ? Vec3.Zero : section.Required("place_m").Vector(3, Quantities.Position))];
        var links = ReadLinks(source);
        var ends = links.Select(link => (Link: link, FromM: source.Vehicles[link.A].StartM - source.Vehicles[link.B].StartM, ToM: placesM[link.A] - placesM[link.B])).ToArray();
        foreach (var (link, fromM, toM) in ends)
        {
            CheckReach(source, sensor, link, "start_m", fromM.Length);
            CheckReach(source, sensor, link, "place_m", toM.Length);
        }

        var positionGain = table["position_gain_m_s2"]?.Number(new(1e-5, 10)) ?? 0.06;
        var velocityGain = table["velocity_gain_m_s2"]?.Number(new(1e-5, 10)) ?? 0.3;
        return new()
        {
            PlacesM = placesM,
            Links = links,
            Sensor = sensor,
            Observer = ReadObserver(table.Child("observer")),
            PositionGainMPerS2 = positionGain,
            VelocityGainMPerS2 = velocityGain,
            StartS = table["start_s"]?.Number(new(0, ScenarioLimits.DurationS)) ?? 60,
            DisturbanceMPerS2 = table["disturbance_m_s2"]?.Number(new(0, 0.01)) ?? 1e-6,
            ThrustUncertainty = table["thrust_uncertainty"]?.Number(new(0, 1, IfAbove: "It is a fraction: 0.1 is 10 %.")) ?? 0.1,
            SpanM = ends.Max(end => Math.Max(end.FromM.Length, end.ToM.Length)),
            TravelS = ends.Max(end => (end.FromM - end.ToM).Length) / Math.Min(1, positionGain / velocityGain),
            EstimateWithinM = table["estimate_within_m"]?.Number(new(0, 1e4)),
            EstimateWithinMPerS = table["estimate_within_m_s"]?.Number(new(0, 100)),
            ObserverWithinM = table["observer_within_m"]?.Number(new(0, 1e4)),
        };
    }

    private static void CheckSetting(FormationSource source)
    {
        var (place, reference) = (source.Table.Place, source.VehicleSections[0]);
        if (source.World is not OrbitWorld { Eccentricity: <= MaxEccentricity })
            throw place.Error($"the law's filters need a nearly circular orbit: [world] must have kind = \"orbit\" and an eccentricity of at most {MaxEccentricity}.");
        if (source.PeriodS > MaxPeriodS)
            throw place.Error($"a filter's update is spread over nine cycles of each second, so rate_hz must be at least {1 / MaxPeriodS}.");
        if (source.Vehicles.Count < 2)
            throw place.Error("the law needs a reference, which is the first [[vehicle]], and at least one more.");
        foreach (var (vehicle, section) in source.Vehicles.Zip(source.VehicleSections).Where(each => each.First.Faults.OfType<SensorFault>().Any()))
            throw section.PlaceOf("fault").Error($"'{vehicle.Name}' gets no poses under this law, so they cannot fail. Give a [[consensus.link]] lost_s instead.");
        reference.Refuse(["place_m"], "the first vehicle is the reference, from which the others' places are measured.");
        if (source.Vehicles[0].StartM != Vec3.Zero || source.Vehicles[0].StartVelocityMPerS != Vec3.Zero)
            throw reference.PlaceOf("start_m").Error("the first vehicle is the reference, which defines the frame, so it must start at rest at [0, 0, 0].");
    }

    private static void CheckReach(FormationSource source, FormationSensor sensor, GraphLink link, string key, double rangeM)
    {
        if (!sensor.Reaches(rangeM))
        {
            var (near, far) = (Math.Min(link.A, link.B), Math.Max(link.A, link.B));
            throw source.VehicleSections[far].PlaceOf(key).Error(
                $"'{source.Vehicles[far].Name}' is linked to '{source.Vehicles[near].Name}' but {rangeM:G6} m from it, and the sensor works from {sensor.NearestM:G4} to {sensor.ReachM:G6} m.");
        }
    }

    private static FormationSensor ReadSensor(Section section)
    {
        section.AllowOnly("side_m", "reach_m", "range_noise_m", "phase_noise_m", "attitude_noise_arcsec", "clock_error_m");
        return new(
            SideM: section["side_m"]?.Number(new(0.1, 10)) ?? 1,
            ReachM: section["reach_m"]?.Number(new(1, ScenarioLimits.PositionM)) ?? 2000,
            RangeNoiseM: section["range_noise_m"]?.Number(new(1e-4, 1)) ?? 3.33e-3,
            PhaseNoiseM: section["phase_noise_m"]?.Number(new(1e-7, 1e-3)) ?? 3.33e-6,
            AttitudeNoiseRad: RadPerArcsecond * (section["attitude_noise_arcsec"]?.Number(new(0, 200)) ?? 1),
            ClockErrorM: section["clock_error_m"]?.Number(new(0, 100)) ?? 0.03);
    }

    private static ObserverGain ReadObserver(Section section)
    {
        section.AllowOnly("boost_m_s", "decay_per_s", "cut_m_s", "least_m_s");
        return new(
            section["boost_m_s"]?.Number(new(0, 1e5)) ?? 600,
            section["decay_per_s"]?.Number(new(0, 10)) ?? 0.03,
            section["cut_m_s"]?.Number(new(0, 1e5)) ?? 200,
            section["least_m_s"]?.Number(new(0, 1e5)) ?? 1);
    }

    /// <summary>With none given, the vehicles form a chain in their order.</summary>
    private static List<GraphLink> ReadLinks(FormationSource source)
    {
        var sections = source.Table.Children("link", ConsensusLayout.MaxCraft * ConsensusLayout.MaxLinks / 2);
        if (sections.Count == 0)
            return [.. Enumerable.Range(1, source.Vehicles.Count - 1).Select(vehicle => new GraphLink(vehicle - 1, vehicle, DefaultWeight))];

        var numbers = source.Vehicles.Index().ToDictionary(each => each.Item.Name, each => each.Index);
        var links = new List<GraphLink>();
        foreach (var section in sections)
        {
            var link = ReadLink(section, numbers);
            var twin = links.FindIndex(other => other.Joins(link.A) && other.Joins(link.B));
            if (twin >= 0)
                throw section.PlaceOf("between").Error($"these two are already linked on line {sections[twin].PlaceOf("between").Line}.");
            links.Add(link);
            if (numbers.Keys.FirstOrDefault(name => links.Count(each => each.Joins(numbers[name])) > ConsensusLayout.MaxLinks) is { } busy)
                throw section.PlaceOf("between").Error($"one link too many for '{busy}': the limit is {ConsensusLayout.MaxLinks} a vehicle.");
        }

        HashSet<int> reached = [0];
        while (links.Find(link => reached.Contains(link.A) != reached.Contains(link.B)) is { } outward)
            reached.UnionWith([outward.A, outward.B]);
        string[] apart = [.. source.Vehicles.Where((_, vehicle) => !reached.Contains(vehicle)).Select(vehicle => $"'{vehicle.Name}'")];
        return apart.Length == 0 ? links : throw source.Table.PlaceOf("link").Error(
            $"the graph is not connected: no chain of links joins {string.Join(", ", apart)} to the reference '{source.Vehicles[0].Name}'.");
    }

    private static GraphLink ReadLink(Section section, Dictionary<string, int> numbers)
    {
        section.AllowOnly("between", "weight", "lost_s");
        var between = section.Required("between");
        if (between.Items().Select(end => numbers.TryGetValue(end.Text(), out var number) ? number : end.Choice(numbers)).ToArray() is not [var a, var b] || a == b)
            throw between.Error("expected the names of two different vehicles.");
        var lostS = section["lost_s"]?.Items().Select(time => time.Number(new(0, ScenarioLimits.DurationS))).ToArray();
        if (lostS is not null && (lostS.Length != 2 || lostS[1] <= lostS[0]))
            throw section.PlaceOf("lost_s").Error("expected two times, [from, until], the second later than the first.");
        return new(a, b, section["weight"]?.Number(new(0.01, 1)) ?? DefaultWeight, lostS?[0] ?? 0, lostS?[1] ?? 0);
    }
}
