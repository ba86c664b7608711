using Fsw.Harness.Ground;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Device.Bench.Counting;

/// <summary>The start of any scenario: as it is written, and with each fault that makes a cycle longer.</summary>
internal static class FaultFlights
{
    public const string AsWritten = "as written";

    // For each vehicle. A crowd's flight as written is cut to the total, but never to less than one with a fault.
    private const int WrittenCycles = 3000, WrittenCyclesInAll = 12_000, FaultCycles = 500;
    private const int ShoveCycle = 40, StuckCycle = 100;

    // Of the speed from which a vehicle could just stop. The rest is for the margin, and for noticing the shove.
    private const double ShoveShare = 0.6;

    public static IEnumerable<CostFlight> Of(Scenario scenario)
    {
        var count = scenario.Vehicles.Count;
        yield return new(AsWritten, AsWritten, scenario) { MaxCycles = Math.Clamp(WrittenCyclesInAll, FaultCycles * count, WrittenCycles * count) };
        if (scenario.World.ScaledAt is not null)
            yield break;

        // Without the ground's plans the flight code has to do all the avoiding, and the flight is quick to simulate.
        CostFlight With(string group, Func<Vehicle, int, Fault?> fault) => new(group, group, scenario with
        {
            Plan = Planning.Never,
            DurationS = Math.Max(scenario.DurationS, FaultCycles * scenario.PeriodS),
            Vehicles = [.. scenario.Vehicles.Select((vehicle, index) => vehicle with { Faults = fault(vehicle, index) is { } one ? [one] : [] })],
        })
        { MaxCycles = FaultCycles * count };

        if (scenario.Vehicles.Any(vehicle => vehicle.Craft is VehicleModel))
        {
            yield return With(CostFlight.DeadJet, (vehicle, _) => vehicle.Craft is VehicleModel ? new DeadJet(0) : null);
            yield return With(CostFlight.StuckJet, (vehicle, _) => vehicle.Craft is VehicleModel ? new StuckJet(0) { StartS = StuckCycle * scenario.PeriodS } : null);
        }

        var plans = FlightPlan.For(scenario);
        yield return With(CostFlight.Shove, (vehicle, index) => AtWhatIsNearest(scenario, vehicle, plans[index].Configuration.MaxAccelerationMPerS2));
    }

    /// <summary>Null if there is nothing to hit.</summary>
    private static Shove? AtWhatIsNearest(Scenario scenario, Vehicle vehicle, double brakingMPerS2)
    {
        var startM = vehicle.StartM;
        Vec3[] edgesM = scenario.World is TableWorld { SizeM: var sizeM }
            ? [new(Math.CopySign(sizeM.X / 2, startM.X), startM.Y), new(startM.X, Math.CopySign(sizeM.Y / 2, startM.Y))]
            : [];

        // Another vehicle is shoved too, so each has half of the gap between them.
        (Vec3 OffsetM, double GapM) To(Vec3 atM, double radiusM, double share = 1) => (atM - startM, share * ((atM - startM).Length - radiusM - vehicle.Craft.RadiusM));
        var gaps = scenario.ObstaclesThenTarget.Select(each => To(each.Body.PositionAt(0), each.Body.RadiusM))
            .Concat(scenario.Vehicles.Where(other => !ReferenceEquals(other, vehicle)).Select(other => To(other.StartM, other.Craft.RadiusM, share: 0.5)))
            .Concat(edgesM.Select(edgeM => To(edgeM, 0)));
        return gaps.Where(gap => gap.GapM > 0).OrderBy(gap => gap.GapM)
            .Select(gap => new Shove(gap.OffsetM * (ShoveShare * Math.Sqrt(2 * brakingMPerS2 * gap.GapM) / gap.OffsetM.Length), 0) { StartS = ShoveCycle * scenario.PeriodS })
            .FirstOrDefault();
    }
}
