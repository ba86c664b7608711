using System.Diagnostics;
using Fsw.Harness.Flights.Controllers;
using Fsw.Harness.Flights.Runs;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Device.Bench;

/// <summary>How fast a scenario flies in lockstep with a user's controller: the plant, the flight code and the controller together.</summary>
/// <param name="StepsPerS">Of each flight, in rising order.</param>
/// <param name="Failure">The controller's, which ends the measurement.</param>
internal sealed record ControllerBench(IReadOnlyList<double> StepsPerS, double FlownS, string? Failure)
{
    private const int Flights = 9;

    /// <exception cref="OperationCanceledException">It was stopped.</exception>
    public static ControllerBench Run(Scenario scenario, ControllerSource source, CancellationToken stop)
    {
        var (rates, flownS) = (new List<double>(), 0.0);
        while (rates.Count < Flights)
        {
            using var controller = source.Open(stop);
            var watch = new FromFirstSample();
            var result = Simulation.Fly(scenario, controller, [watch], stop);
            rates.Add((controller.Record.Steps - 1) / watch.Clock.Elapsed.TotalSeconds);
            stop.ThrowIfCancellationRequested();
            if (controller.Conclude(result).Controller?.Failure is { } failure)
                return new([], result.FlownS, failure);
            flownS = result.FlownS;
        }

        return new([.. rates.Order()], flownS, null);
    }

    /// <summary>Leaves out the time that the program takes to start.</summary>
    private sealed class FromFirstSample : IFlightObserver
    {
        public Stopwatch Clock { get; } = new();

        public void Sampled(in Sample sample) => Clock.Start();
    }
}
