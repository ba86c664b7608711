using Fsw.Core;
using Fsw.Harness.Commands;
using Fsw.Harness.Device.Bench;
using Fsw.Harness.Device.Bench.Counting;
using Fsw.Harness.Flights.Runs;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Ground;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Tests.Device.Nano;
using Fsw.NanoDriver;

namespace Fsw.Harness.Tests.Device.Bench;

/// <summary>These test the measuring. None depends on how fast anything ran.</summary>
[TestClass]
public class BenchTests
{
    private static readonly Interpreter Nano = new();
    private static readonly Scenario Table = ScenarioFile.Load("table");

    [ClassCleanup]
    public static void CleanUp() => Nano.Dispose();

    [TestMethod]
    public void TicksBecomeUnitsLessTheCostOfMeasuring()
    {
        // A unit is 2 ticks, reading the clock 10 ticks and a mark 4 units. Only a group's first row is calibrated.
        const int Loop = 2 * Protocol.UnitTurns + 10, Marks = 2 * (4 + 1) * Protocol.MarksTimed, None = int.MaxValue;
        var whole = new TimedRows([[Loop, 10, 610, 0], [None, None, 1010, 0]]);
        Assert.AreEqual((300, 500, 200), (whole.Span(0), whole.Span(1), whole.UnitNs));

        var marked = new TimedRows([[Loop, 10, 208, 1, 616, 2, Marks, 0], [None, None, 28, 1, 0, 0, None, 0]]);
        Assert.AreEqual((100, 300, 10, 0), (marked.Stage(0, 0), marked.Stage(0, (Stage)1), marked.Stage(1, 0), marked.Stage(1, (Stage)1)));
    }

    [TestMethod]
    public void OnlyFlyingCyclesCount()
    {
        RecordedCycle[] cycles = [.. Enumerable.Range(0, 4).Select(number => new RecordedCycle("a", number, 0, [], Flying: number > 0, 0))];
        double[] units = [9000, 10, 30, 20];
        Assert.AreEqual(new Cost(20, 30, cycles[2]), Cost.Of(cycles, row => units[row]));
    }

    [TestMethod]
    [DataRow(1600, 2300, null, 24_000, true)]
    [DataRow(1601, 2300, null, 24_000, false)]
    [DataRow(1600, 2301, null, 24_000, false)]
    [DataRow(1600, 2300, 2301, 24_000, false)]
    [DataRow(1600, 2300, null, 24_001, false)]
    public void TheCountedCyclesAreHeldToTheirBudgets(int nominal, int fault, int? faultInstructions, int heapBytes, bool passes)
    {
        static CountedFlight Flight(Budget budget, int worst) => new(new("", "", Table, budget), null, new(1, worst, null));
        var figures = new NanoFigures(1, 1, new(1, 3700, null), new(1, 1200, null), [], new(1, 1, null), [], 1, new(1, 1, heapBytes));
        CountedFlight[] flights =
        [
            Flight(Budget.Nominal, 1), Flight(Budget.Nominal, nominal) with { Timed = new(1, 9000, null) },
            Flight(Budget.Fault, fault) with { Instructions = faultInstructions is { } worst ? new(1, worst, null) : null },
        ];

        var json = new NanoBenchReport("", figures, new(flights, null)).Json();
        Assert.AreEqual((passes, nominal, faultInstructions ?? fault), ((bool)json["passed"], (int)json["nominal_units"], (int)json["fault_units"]));
        Assert.AreEqual((3700, 1200), ((double)json["cycle_units"], (double)json["guidance_units"]));
        Assert.AreEqual("""{"cycle_units":1500,"guidance_units":600,"nominal_units":1600,"fault_units":2300,"heap_esp32_bytes":24000}""", json["budgets"].ToJsonString());
        string[] missed = [.. json["budgets"].AsObject().Where(each => double.Parse(json[each.Key].ToJsonString()) > (int)each.Value).Select(each => each.Key)];
        CollectionAssert.AreEqual(missed, json["missed_budgets"].AsArray().Select(key => (string)key).ToArray());
        Assert.IsTrue(new NanoBenchReport("", figures, new([Flight(null, 9000)], null)).Passed);
        Assert.IsEmpty(new NanoBenchReport("", figures, new([], null)).Json()["budgets"].AsObject());

        using var output = new StringWriter();
        new NanoBenchReport("", figures, new(flights, null)).Print(new Terminal(output, output));
        Assert.Contains("MISSED: by the clock, the worst cycle takes 3700 units, of 1500 allowed.", output.ToString());
    }

    [TestMethod]
    [DataRow(1600, 0, "PASSED")]
    [DataRow(1601, 0, "MISSED")]
    [DataRow(1600, 8, "FAILED")]
    [DataRow(1601, 8, "FAILED MISSED")]
    public void TheDesktopNeverSaysPassedBesideAMissedBudget(int worst, int allocatedBytes, string words)
    {
        using var output = new StringWriter();
        CountedCostReport.PrintDesktopVerdict([new(new("", "", Table, Budget.Nominal), null, new(1, worst, null))], allocatedBytes, 1, new Terminal(output, output));
        Assert.AreEqual(words, string.Join(' ', output.ToString().Split('\n').Where(line => line.Contains(':')).Select(line => line.Split(':')[0])));
    }

    [TestMethod]
    public void TheDesktopSamplesEveryFlyingCycleAndSeesNoAllocation()
    {
        var figures = DesktopBench.Run(ScenarioFile.Parse(Tool.Hop), TimeSpan.Zero);
        Assert.AreEqual((figures.SamplesNs.Count * 2 * 31, 0), (figures.Cycles, figures.AllocatedBytes));
    }

    [TestMethod]
    public void EveryCrowdFliesAndItsNearBodiesAreInReach()
    {
        foreach (var crowd in ObstacleRing.All)
        {
            var scenario = crowd.Scenario(Law.TerminalSmc);
            Assert.AreEqual(crowd.Near, FlightPlan.For(scenario)[0].Configuration.Bodies.Count(body => body.PositionM.ToVec3().Length < body.FieldReachM), $"{crowd}");
            Assert.IsGreaterThan(30, crowd.Fly(Law.TerminalSmc).Cycles.Count(cycle => cycle.Flying), $"{crowd}");
        }
    }

    [TestMethod]
    public void NanoClrGivesEveryFigure()
    {
        var json = new NanoBenchReport("", NanoBench.Run(ScenarioFile.Parse(Tool.Hop), Nano.Driver, repeats: 2), new([], null)).Json();
        foreach (var key in new[] { "cycle_units", "guidance_units", "unit_ns", "flash_bytes", "heap_esp32_bytes" })
            Assert.IsGreaterThan(0, double.Parse(json[key].ToJsonString()), key);
        foreach (var stage in new[] { "decode", "navigate", "guide", "control", "actuate", "telemetry" })
            Assert.IsGreaterThan(0, (double)json["stages"][stage]["mean_units"], stage);
        Assert.HasCount(ObstacleRing.All.Count, json["bodies"].AsArray());
    }

    [TestMethod]
    public void TheBaselineAsksForTheVelocityThatTheFlightCodeDoes()
    {
        var scenario = Table with { DurationS = 60 };
        var (tape, asked) = (new BaselineTape(scenario), new AskedVelocities());
        Simulation.Fly(scenario, [tape, asked]);
        var rows = new TimedRows(Nano.Driver.Measure(tape.Write(repeats: 1)));

        Vec3[] flown = [.. asked.ByVehicle.Values.SelectMany(track => track.Where((_, cycle) => cycle % BaselineTape.Stride == 0))];
        Assert.AreEqual(flown.Length, rows.Count);

        // The baseline is told where the neighbours are, while the flight code extrapolates their reports.
        double[] errors = [.. flown.Select((velocity, row) => (new Vec3(rows.Value(row, 1), rows.Value(row, 2), rows.Value(row, 3)) * 1e-6 - velocity).Length).Order()];
        Assert.IsLessThan(0.02 * flown.Max(velocity => velocity.Length), errors[errors.Length * 95 / 100]);
    }

    [TestMethod]
    public void TheMeasuredHeapAgreesWithACountOfTheObjects()
    {
        var flight = BenchFlight.Of(Table, maxCycles: 3).Flights[0];
        var heap = HeapWeight.Of(flight, Nano.Driver);
        var computer = new FlightComputer(flight.VehicleId, flight.BootId);
        foreach (var cycle in flight.Cycles)
            computer.Step(cycle.NowUs, cycle.Frames, cycle.Frames.Length);

        var counted = HeapWeight.Reachable(computer).Sum(item => 1 + item switch
        {
            object[] references => 1 + references.Length,
            Array numbers => Math.Ceiling((8.0 + Buffer.ByteLength(numbers)) / heap.BlockBytes),
            _ => HeapWeight.Fields(item.GetType()).Count(),
        });
        Assert.AreEqual(counted, heap.Blocks, 0.03 * counted);
        Assert.IsTrue(Budget.Heap.Limit >= heap.Esp32Bytes, $"{heap}");
    }

    private sealed class AskedVelocities : IFlightObserver
    {
        public SortedDictionary<int, List<Vec3>> ByVehicle { get; } = [];

        public void Booted(int vehicle, int bootId) => ByVehicle[vehicle] = [];

        public void Sampled(in Sample sample) => ByVehicle[sample.Vehicle].Add(sample.Telemetry.VelocityMPerS.ToVec3() - sample.Telemetry.SurfaceMPerS.ToVec3());
    }
}
