using System.Text.Json.Nodes;
using Fsw.Harness.Laws.Halo.Dynamics;
using Fsw.Harness.Laws.Seam;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Plant;

namespace Fsw.Harness.Laws.Halo;

/// <summary>A virtual craft on a halo orbit about the Sun-Earth L2 point. Positions are from it, on the axes of <see cref="ThreeBody"/>.</summary>
/// <param name="PhaseRad">How far round the halo it is at time zero, as a share of the period.</param>
internal sealed record HaloWorld(double AmplitudeKm, double PhaseRad, double MassRatio) : LawWorld
{
    public const string Name = "halo";

    /// <summary>A day, a kilometre and a kilometre per day squared, in SI units.</summary>
    public const double DayS = 86_400, KmM = 1000, KmPerDay2MPerS2 = KmM / (DayS * DayS);

    public override string Kind => Name;

    public override string ScaledAt => "at L2";

    public HaloOrbit Orbit => HaloOrbit.Of(new(MassRatio), AmplitudeKm / ThreeBody.KmPerUnit);

    public double PeriodDays => Orbit.Period * ThreeBody.DaysPerUnit;

    public override Scenario OnBoard(Scenario scenario) => ScaledFlight.Of(scenario);

    public override IPlant PlantFor(Scenario scenario, Vehicle vehicle) => new HaloPlant(scenario, this, vehicle, (PointMass)vehicle.Craft);

    public override string? CampaignObjection(Scenario nominal) => HaloCases.Objection(nominal);

    public override string DrawCase(string toml, Scenario nominal, int index) => HaloCases.Draw(toml, nominal, index);

    public override JsonObject Describe(Dispersions spread) => HaloCases.Describe(spread);

    /// <summary>By the day of the flight.</summary>
    public Func<double, RelativeField> Field()
    {
        var (orbit, startDay) = (Orbit, PeriodDays * PhaseRad / Math.Tau);
        return day => new(orbit, startDay + day);
    }

    public static Motion InKmAndDays(Vec3 positionM, Vec3 velocityMPerS) => new(positionM / KmM, velocityMPerS * (DayS / KmM));

    public static (Vec3 PositionM, Vec3 VelocityMPerS) InSi(Motion kmAndDays) => (kmAndDays.Position * KmM, kmAndDays.Velocity * (KmM / DayS));
}
