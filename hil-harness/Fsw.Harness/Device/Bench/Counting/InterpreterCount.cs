using Fsw.Harness.Device.Nano;
using Fsw.NanoDriver;

namespace Fsw.Harness.Device.Bench.Counting;

/// <summary>Counted flights, of which the costliest have been flown again on nanoCLR.</summary>
/// <param name="WhyTimed">Why its machine instructions could not be counted, so that its clock was used. Null if they were.</param>
internal sealed record InterpreterCount(IReadOnlyList<CountedFlight> Flights, string? WhyTimed)
{
    private const int TimedRepeats = 4;

    /// <summary>Counting is slow, so it takes the costliest flight under each budget and with each fault.</summary>
    public static InterpreterCount Of(IReadOnlyList<CountedFlight> flights, NanoDriverRunner driver)
    {
        var whyTimed = WhyNotCounted(driver);
        CountedFlight[] all = [.. flights];
        var costliest = flights.Index()
            .GroupBy(each => each.Item.Flight.Budget is { } budget && budget != Budget.Fault ? budget.Key : each.Item.Flight.Group)
            .Select(alike => alike.MaxBy(each => each.Item.Il.Worst));
        SideBySide.Run(costliest.Select<(int Index, CountedFlight Item), Action>(each => () => all[each.Index] = whyTimed is null
            ? each.Item with { Instructions = Count(each.Item.Vehicle, driver) }
            : each.Item with { Timed = Cost.Of(each.Item.Vehicle.Cycles, NanoBench.Time(driver, [each.Item.Vehicle], TimedRepeats).Span) }));
        return new(all, whyTimed);
    }

    private static string? WhyNotCounted(NanoDriverRunner driver)
    {
        try
        {
            driver.CountInstructions(new Tape(Job.Count));
            return null;
        }
        catch (InputException error)
        {
            return error.Message;
        }
    }

    private static Cost Count(BenchFlight flight, NanoDriverRunner driver)
    {
        var tape = new Tape(Job.Count);
        flight.WriteTo(tape);
        var (units, checksums) = driver.CountInstructions(tape);
        BenchFlight.RequireSameTelemetry([flight], checksums);
        return Cost.Of(flight.Cycles, units.ElementAt);
    }
}
