using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Checks;

/// <summary>Figures that a vehicle file may hold, but that no vehicle of its radius can have.</summary>
internal static class VehicleDoubts
{
    // Shares of m r², which is the inertia of a ring. Real vehicles have a third to a little over one, as radii are rough.
    private const double MostInertia = 1.5;
    private const double LeastInertia = 0.02;

    /// <summary>In radii, along either axis. Published vehicles put their jets at the corners of a square about the circle.</summary>
    private const double MostJetReach = 1.2;

    public static IEnumerable<string> For(Scenario scenario) => scenario.Vehicles.Select(vehicle => vehicle.Craft).OfType<VehicleModel>().SelectMany(Of).Distinct();

    private static IEnumerable<string> Of(VehicleModel model)
    {
        var ringKgM2 = model.MassKg * model.RadiusM * model.RadiusM;
        var inertia = $"The inertia of '{model.Name}' is {model.InertiaKgM2:G4} kg m^2, and {model.MassKg:G4} kg";
        if (model.InertiaKgM2 > MostInertia * ringKgM2)
            yield return $"{inertia} within a radius of {model.RadiusM:G4} m can have at most {ringKgM2:G3}. Check inertia_kg_m2, mass_kg and radius_m.";
        if (model.InertiaKgM2 < LeastInertia * ringKgM2)
            yield return $"{inertia} would have to lie about {Math.Sqrt(model.InertiaKgM2 / model.MassKg) * 1e3:G2} mm from its axis for that. Check inertia_kg_m2, mass_kg and radius_m.";

        var outside = model.Jets.Index().Where(jet => jet.Item.PositionM.Within(MostJetReach * model.RadiusM) != jet.Item.PositionM).ToArray();
        if (outside.Length > 0)
        {
            var jets = outside is [var only] ? $"Jet {only.Index + 1} of '{model.Name}' is" : $"Jets {string.Join(", ", outside.Select(jet => jet.Index + 1))} of '{model.Name}' are up to";
            yield return $"{jets} {outside.Max(jet => jet.Item.PositionM.Length):G3} m from its centre, outside its radius of {model.RadiusM:G4} m. "
                + "Only that radius is kept clear. Check position_m and radius_m.";
        }

        if (model.Markers.OffsetM.Length > model.RadiusM)
            yield return $"The tracked point of '{model.Name}' is {model.Markers.OffsetM.Length:G3} m from its centre, outside its radius of {model.RadiusM:G4} m. Check offset_m in [markers].";
    }
}
