using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Campaigns.Cases;

/// <summary>Draws the true vehicles, their sensing and their world.</summary>
internal sealed class HardwareDraw(Scenario scenario, SeededRandom random)
{
    private readonly Dispersions _spread = scenario.Dispersions;

    /// <returns>The models are empty if the vehicles keep their own.</returns>
    public (Scenario Scenario, NamedModel[] Models) Draw()
    {
        var models = DrawModels();
        var drawn = scenario with
        {
            PeriodS = models is [var first, ..] ? first.Model.Valves.PeriodS : scenario.PeriodS,
            World = DrawWorld(),
            Sensing = scenario.Sensing with { LatencyS = _spread.LatencyS > 0 ? UpTo(_spread.LatencyS, scenario.Sensing.LatencyS, decimals: 4) : scenario.Sensing.LatencyS },
            Vehicles = [.. scenario.Vehicles.Select((vehicle, index) => DrawVehicle(vehicle, models.ElementAtOrDefault(index)?.Model))],
        };

        // Last, so that a campaign with a dead jet has the same vehicles as one without.
        return (_spread.DeadJet ? WithDeadJet(drawn) : drawn, models);
    }

    /// <summary>A scenario has one rate, so a fleet mixes only models whose valves share it.</summary>
    private NamedModel[] DrawModels()
    {
        if (_spread.Models.Count == 0)
            return [];
        var periodS = random.OneOf(_spread.Models).Model.Valves.PeriodS;
        NamedModel[] alike = [.. _spread.Models.Where(each => each.Model.Valves.PeriodS == periodS)];
        return [.. scenario.Vehicles.Select(_ => random.OneOf(alike))];
    }

    private World DrawWorld() => scenario.World switch
    {
        TableWorld table when _spread.TiltRad > 0 =>
            table with { TiltRad = (UpTo(_spread.TiltRad, table.TiltRad.Length, decimals: 9) * random.Direction(planar: true)).Rounded(9) },
        OrbitWorld orbit => orbit with { TrueAnomalyRad = orbit.TrueAnomalyRad + random.Within(_spread.TrueAnomalyRad) },
        var world => world,
    };

    private Vehicle DrawVehicle(Vehicle vehicle, VehicleModel? otherModel)
    {
        var craft = otherModel ?? (vehicle.Craft is PointMass { RadiusM: 0 } ? vehicle.Craft with { RadiusM = _spread.PointRadiusM } : vehicle.Craft);
        var ownJetErrors = otherModel is null ? vehicle.Errors.JetThrust : [];
        var turnRad = craft is VehicleModel && !_spread.KeepsMission ? random.Within(_spread.HeadingRad) : 0;
        return vehicle with
        {
            Craft = craft,
            Errors = vehicle.Errors with
            {
                Thrust = Around(vehicle.Errors.Thrust, _spread.ThrustError),
                Mass = Around(vehicle.Errors.Mass, _spread.MassError),
                JetThrust = craft is VehicleModel model ? [.. model.Jets.Select((_, jet) => Around(ownJetErrors.ElementAtOrDefault(jet), _spread.JetThrustError))] : [],
            },
            StartHeadingRad = vehicle.StartHeadingRad + turnRad,
            Waypoints = [.. vehicle.Waypoints.Select(goal => goal with { HeadingRad = goal.HeadingRad + turnRad })],
            Faults = _spread.GapS > 0 ? [.. vehicle.Faults, new Gaps(_spread.GapRatePerS, _spread.GapS)] : vehicle.Faults,
        };
    }

    private Scenario WithDeadJet(Scenario drawn)
    {
        var victim = random.OneOf(drawn.Vehicles);
        var lamed = victim with { Faults = [.. victim.Faults, new DeadJet(random.Below(((VehicleModel)victim.Craft).Jets.Count))] };
        return drawn with { Vehicles = [.. drawn.Vehicles.Select(vehicle => ReferenceEquals(vehicle, victim) ? lamed : vehicle)] };
    }

    /// <summary>A scenario that is worse than the limit raises it.</summary>
    private double UpTo(double limit, double own, int decimals) => Math.Round(random.Uniform(0, Math.Max(limit, own)), decimals);

    private double Around(double own, double spread) =>
        Math.Clamp(own + Math.Round(random.Within(spread), 4), VehicleReader.Error.Min, VehicleReader.Error.Max);
}
