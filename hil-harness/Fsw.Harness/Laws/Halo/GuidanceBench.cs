using System.Diagnostics;
using Fsw.Harness.Laws.Seam;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Laws.Halo;

/// <summary>Measures the optimiser at L2, with the scenario's intervals and with ten times as many.</summary>
internal static class GuidanceBench
{
    private const int Samples = 41, UpdatesPerSample = 5;

    public static GuidanceTimes[] Run(Scenario scenario, HaloFormation formation, TimeSpan warmUp, CancellationToken stop)
    {
        for (var start = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(start) < warmUp;)
            Sample(scenario, formation, stop);
        HaloFormation[] sizes = [formation, formation with { Solver = formation.Solver with { Intervals = 10 * formation.Solver.Intervals } }];
        return [.. sizes.Select(each => Measure(scenario, each, stop))];
    }

    private static GuidanceTimes Measure(Scenario scenario, HaloFormation formation, CancellationToken stop)
    {
        double[][] samples = [.. Enumerable.Range(0, Samples).Select(_ => Sample(scenario, formation, stop))];
        static double Median(IEnumerable<double> times) => MathNet.Numerics.Statistics.Statistics.Median(times);
        return new(formation.Solver.Intervals, Median(samples.Select(times => times[0])), Median(samples.SelectMany(times => times[1..])));
    }

    /// <summary>The first updates of the first craft, which follows each plan until the next.</summary>
    private static double[] Sample(Scenario scenario, HaloFormation formation, CancellationToken stop)
    {
        stop.ThrowIfCancellationRequested();
        var (planner, timesMs) = (formation.PlannerFor(scenario.Law, vehicle: 0), new double[UpdatesPerSample]);
        var state = HaloWorld.InKmAndDays(scenario.Vehicles[0].StartM, scenario.Vehicles[0].StartVelocityMPerS);
        for (var update = 0; update < UpdatesPerSample; update++)
        {
            var start = Stopwatch.GetTimestamp();
            var plan = planner.Replan(update * formation.UpdateDays, state);
            timesMs[update] = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
            state = plan?.StateAt((update + 1) * formation.UpdateDays) ?? throw new InputException("The optimiser does not converge, so there is no update to measure. See `fsw run`.");
        }

        return timesMs;
    }
}
