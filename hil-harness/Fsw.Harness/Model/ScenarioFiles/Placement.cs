using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Model.Toml;

namespace Fsw.Harness.Model.ScenarioFiles;

/// <summary>Where a vehicle may stand.</summary>
internal static class Placement
{
    // The slack lets a vehicle stand exactly at the edge in spite of rounding.
    public static bool Fits(TableWorld table, Vec3 centreM, double marginM) =>
        Math.Abs(centreM.X) + marginM <= table.SizeM.X / 2 + 1e-9 && Math.Abs(centreM.Y) + marginM <= table.SizeM.Y / 2 + 1e-9;

    /// <summary>Why a vehicle does not fit on the table there, or null.</summary>
    public static string? OffTableObjection(TableWorld table, Vec3 positionM, double radiusM)
    {
        if (Fits(table, positionM, radiusM))
            return null;
        var advice = Fits(table, positionM, 0) ? $"The vehicle's radius of {radiusM} m counts."
            : Fits(table, positionM / 10, 0) ? "The unit is metres (not millimetres), from the table's centre."
            : Quantities.Millimetres;
        return $"[{positionM.X}, {positionM.Y}] is off the table, which spans +/-{table.SizeM.X / 2} m by +/-{table.SizeM.Y / 2} m. {advice}";
    }

    public static void CheckStartsAreClear(Scenario scenario, IReadOnlyList<Section> vehicleSections, IReadOnlyList<Section> obstacleSections, string startKey)
    {
        foreach (var (index, vehicle) in scenario.Vehicles.Index())
        {
            void CheckClearOf(string what, Vec3 centreM, double radiusM)
            {
                var distanceM = (vehicle.StartM - centreM).Length;
                var radiiM = vehicle.Craft.RadiusM + radiusM;
                if (distanceM <= radiiM)
                {
                    throw vehicleSections[index].PlaceOf(startKey).Error(
                        $"'{vehicle.Name}' starts overlapping {what}: the centres are {distanceM:G4} m apart and the radii add up to {radiiM:G4} m.");
                }
            }

            foreach (var (obstacle, section) in scenario.Obstacles.Zip(obstacleSections))
                CheckClearOf($"the obstacle on line {section.Place.Line}", obstacle.PositionM, obstacle.RadiusM);
            foreach (var other in scenario.Vehicles.Take(index))
                CheckClearOf($"'{other.Name}'", other.StartM, other.Craft.RadiusM);
        }
    }
}
