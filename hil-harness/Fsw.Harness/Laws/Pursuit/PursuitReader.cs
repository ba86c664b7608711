using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Model.Toml;

namespace Fsw.Harness.Laws.Pursuit;

/// <summary>Reads [pursuit], and derives what it leaves out.</summary>
internal static class PursuitReader
{
    private const double PapersSeparationM = 0.1;

    // The paper's k_α over its k_r: (80 × 3n/π) / (n/√3).
    private static readonly double TurnOverSpeedGain = 240 * Math.Sqrt(3) / Math.PI;
    private static readonly Interval Distance = new(1e-6, ScenarioLimits.PositionM);
    private static readonly Dictionary<string, bool> ByBearing = new() { ["bearing"] = true, ["file"] = false };

    public static LawKind[] Laws { get; } = LawKind.Sharing(new("pursuit", [], Read), Law.PursuitLinear, Law.PursuitNonlinear);

    private static PursuitFormation Read(FormationSource source)
    {
        var (table, vehicles, periodS) = (source.Table, source.Vehicles, source.PeriodS);
        table.AllowOnly("ring_radius_m", "order", "gain_per_s", "turn_gain_per_s", "response_s", "max_separation_m", "max_drift_m");
        if (vehicles.Count < 2)
            throw source.VehicleSections[0].Place.Error("pursuit needs at least two vehicles, and there is one.");

        Vec3[] startsM = [.. vehicles.Select(vehicle => vehicle.StartM)];
        var (orbit, centroidM, chord) = (source.World as OrbitWorld, Plane.Mean(startsM), Ring.Chord(vehicles.Count));
        var ring = Ring.Fit(orbit is null ? Plane.Level : Plane.Through(vehicles), startsM, ReadRadiusM(source, chord), table["order"]?.Choice(ByBearing) ?? true);
        RequireOnTable(source, ring, centroidM);

        var gapM = startsM.Select((startM, vehicle) => (startsM[ring.QuarryOf(vehicle)] - startM - ring.ChordM(vehicle)).Length).Max();
        var gainPerS = table["gain_per_s"]?.Number(new(1e-9, 0.5 / periodS)) ?? orbit?.MeanMotionRadPerS / chord ?? TableGainPerS(source, gapM);
        var circlingRadPerS = orbit is null ? 0 : Math.Min(gainPerS * chord, 0.1);

        // In orbit the pull is so weak that noise alone moves a craft by more than other laws' tolerance.
        var gatheredM = orbit is null ? source.Kind.DefaultToleranceM : PapersSeparationM;

        // The slowest mode, in the plane or normal to it, must shrink the formation to a tenth of the tolerance.
        var decayPerS = Math.Min(gainPerS * chord * chord / 2, orbit is null ? double.MaxValue : circlingRadPerS / 2);
        return new PursuitFormation
        {
            Ring = ring,
            CentroidM = centroidM,
            GainPerS = gainPerS,
            TurnGainPerS = table["turn_gain_per_s"]?.Number(new(1e-9, 1 / periodS)) ?? Math.Min(TurnOverSpeedGain * gainPerS, 0.4),
            CirclingRadPerS = circlingRadPerS,
            ResponseS = table["response_s"]?.Number(new(periodS, 1000)),
            GatheredM = gatheredM,
            GatheringS = Math.Log(Math.E + 10 * gapM / chord / gatheredM) / decayPerS + source.Kind.SettlingS,
            MaxSeparationM = table["max_separation_m"]?.Number(Distance),
            MaxDriftM = table["max_drift_m"]?.Number(Distance),
        };
    }

    /// <summary>By default, neighbours on the ring have the widest vehicle's width between their rims.</summary>
    private static double ReadRadiusM(FormationSource source, double chord)
    {
        var touchingM = 2 * source.Vehicles.Max(vehicle => vehicle.Craft.RadiusM) / chord;
        if (source.Table["ring_radius_m"] is not { } field)
            return 2 * touchingM;
        var radiusM = field.Number(new(0, ScenarioLimits.PositionM / 2));
        return radiusM > touchingM || touchingM == 0
            ? radiusM
            : throw field.Error($"these {source.Vehicles.Count} vehicles touch on a ring of {touchingM:G3} m or less. The default is {2 * touchingM:G3} m.");
    }

    private static void RequireOnTable(FormationSource source, Ring ring, Vec3 centroidM)
    {
        foreach (var (index, vehicle) in source.Vehicles.Index())
        {
            var placeM = centroidM + ring.OffsetM(index);
            if (source.World is TableWorld table && !Placement.Fits(table, placeM, vehicle.Craft.RadiusM))
            {
                throw source.Table.PlaceOf("ring_radius_m").Error(
                    $"a ring of {ring.RadiusM:G3} m about the starts' centroid puts '{vehicle.Name}' off the table, at [{placeM.X:G3}, {placeM.Y:G3}].");
            }
        }
    }

    /// <summary>The widest gap is flown at about the weakest vehicle's cruise speed, and the gain stays well under the velocity loop's.</summary>
    private static double TableGainPerS(FormationSource source, double gapM) => Math.Min(
        Math.Sqrt(source.Vehicles.Min(vehicle => vehicle.Craft.RoughAccelerationMPerS2) / (30 * Math.Max(gapM, 0.1))), Math.Min(0.1, 0.02 / source.PeriodS));
}
