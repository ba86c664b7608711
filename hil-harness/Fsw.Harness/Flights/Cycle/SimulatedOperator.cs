using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Cycle;

/// <summary>Stands for the operator who watches the table, and so knows whether a vehicle was really moved.</summary>
internal sealed class SimulatedOperator(Scenario scenario, Func<long?> zeroUs)
{
    private readonly double[][] _movesS = [.. scenario.Vehicles.Select(vehicle => vehicle.Faults.OfType<Moved>().Select(moved => moved.StartS).ToArray())];

    /// <summary>Times are on the ground's clock.</summary>
    public bool SawMove(int vehicle, double fromS, double toS)
    {
        foreach (var startS in _movesS[vehicle])
        {
            // A move is made in the first cycle at or after its time, and shows in the pose after that.
            var movedS = startS + zeroUs() / 1e6;
            if (movedS <= toS && movedS + 1.5 * scenario.PeriodS > fromS)
                return true;
        }

        return false;
    }
}
