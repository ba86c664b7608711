using Fsw.Harness.Flights.Logs;
using Fsw.Harness.Model.FlightCode;

namespace Fsw.Harness.Flights.Runs;

/// <param name="MatchingCycles">Summed over the vehicles.</param>
internal sealed record ReplayResult(IReadOnlyList<string> Vehicles, long MatchingCycles, ReplayDifference? FirstDifference, bool Stopped)
{
    public bool Identical => FirstDifference is null && !Stopped;
}

internal sealed record ReplayDifference(LoggedCycle Cycle, OutputDifference Output);

/// <summary>Feeds a log's frames to fresh flight code, up to the first cycle whose outputs differ.</summary>
internal static class Replay
{
    /// <exception cref="InputException">The log is damaged, holds no cycle, or needs an arithmetic that is not built in.</exception>
    public static ReplayResult Run(FlightLogReader log, Action<double>? report = null, CancellationToken stop = default)
    {
        var computers = new SortedDictionary<byte, (string Name, IFlightCode Code)>();
        var matching = 0L;
        ReplayResult Result(ReplayDifference? difference = null, bool stopped = false) =>
            new([.. computers.Values.Select(computer => computer.Name)], matching, difference, stopped);

        foreach (var cycle in log.ReplayableCycles())
        {
            if (cycle.Number == 0)
                computers[cycle.Vehicle.Id] = (cycle.Vehicle.Name, Boot(log, cycle.Vehicle));

            var code = computers[cycle.Vehicle.Id].Code;
            code.Step(cycle.NowUs, cycle.Frames, cycle.Frames.Length);
            if (ReplayComparison.FirstDifference(cycle.Outputs, CycleOutputs.Of(code)) is { } difference)
                return Result(new(cycle, difference));

            matching += cycle.Outputs.AreKnown ? 1 : 0;
            report?.Invoke(log.FractionRead);
            if (stop.IsCancellationRequested)
                return Result(stopped: true);
        }

        return matching > 0 ? Result() : throw NothingIn(log);
    }

    public static InputException NothingIn(FlightLogReader log) => new($"{log.Name}: the log ends before its first whole cycle, so there is nothing to replay.");

    private static IFlightCode Boot(FlightLogReader log, LoggedVehicle vehicle) => Arithmetic.Named(log.Header.Arithmetic) is { } arithmetic
        ? arithmetic.Boot(vehicle.Address, vehicle.BootId)
        : throw new InputException($"{log.Name}: it was flown in '{log.Header.Arithmetic}' arithmetic, which this fsw does not have. Update fsw.");
}
