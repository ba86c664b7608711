using Fsw.Harness.Device.Bench.Counting;

namespace Fsw.Harness.Tests.Device.Bench;

/// <summary>Keeps the worst cycle from growing, without an interpreter. A count of IL does not depend on the machine's speed.</summary>
[TestClass]
public sealed class WorstCycleTests
{
    // Another compiler gives slightly other IL, and another system's sines a slightly other flight.
    private const double Room = 1.03;

    /// <summary>A line for each flight: its worst cycle in units, and its name.</summary>
    private static readonly string Table = Path.Combine(Repository.Root, "hil-harness", "Fsw.Harness.Tests", "Device", "Bench", "worst-cycles.txt");

    [TestMethod]
    public void NoWorstCycleHasGrown()
    {
        var recorded = File.ReadLines(Table).Select(line => line.Trim().Split(' ', 2)).ToDictionary(words => words[1], words => int.Parse(words[0]));

        // This also throws unless the counted copy gives the real one's telemetry in every cycle.
        var flights = CountedFlight.Of(CostFlight.All());
        var grown = flights.Where(each => each.Il.Worst > Room * recorded.GetValueOrDefault(each.Flight.Name)).Select(each =>
            $"{each.Flight.Name} takes {each.Il.Worst:0}, not {recorded.GetValueOrDefault(each.Flight.Name)}: "
            + string.Join(", ", CountedCore.Shared.Profile(each.Vehicle, each.Il.WorstCycle).Take(5).Select(part => $"{part.Method} {part.Units:0}"))).ToArray();
        var advice = $"If that is meant, write this to {Table}:\n{string.Concat(flights.Select(each => $"{each.Il.Worst:0} {each.Flight.Name}\n"))}";

        Assert.IsEmpty(grown, $"\n{string.Join('\n', grown)}\n{advice}");
        CollectionAssert.AreEquivalent(recorded.Keys, flights.Select(each => each.Flight.Name).ToArray(), advice);
    }
}
