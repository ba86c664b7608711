using Fsw.Harness.Flights.Logs;
using Fsw.Harness.Flights.Runs;
using Fsw.Harness.Model.FlightCode;

namespace Fsw.Harness.Device.Nano;

/// <summary>As <see cref="Replay"/>, but on nanoCLR, with a process for each vehicle.</summary>
internal static class NanoReplay
{
    /// <summary>Stands for the differing field when the flight code threw.</summary>
    public const string ExceptionField = "exception";

    // The log is held in memory.
    private const int MaxCycles = 1_000_000;

    /// <exception cref="InputException">The log is damaged, empty, too long or in another arithmetic, or a tool is missing or fails.</exception>
    public static ReplayResult Run(FlightLogReader log, Func<NanoTools> findTools, Action<double>? report = null, CancellationToken stop = default)
    {
        if (Arithmetic.Named(log.Header.Arithmetic) != Arithmetic.SinglePrecision)
            throw new InputException($"{log.Name}: it was flown in '{log.Header.Arithmetic}' arithmetic, and the nanoCLR build is single precision. Replay it on the desktop.");

        using var driver = new NanoDriverRunner(findTools(), stop);
        var (vehicles, total) = Read(log);
        var (done, reporting, stopped) = (0, new Lock(), false);
        void Advance()
        {
            lock (reporting)
                report?.Invoke(++done / (double)total);
        }

        try
        {
            SideBySide.Run(vehicles.Select(vehicle => (Action)(() => vehicle.Compare(driver, Advance))));
        }
        catch (OperationCanceledException)
        {
            stopped = true;
        }

        // As on the desktop, the result ends at the difference that comes first in the log.
        var first = vehicles.Where(vehicle => vehicle.Difference is not null).MinBy(vehicle => vehicle.Cycles[vehicle.Matching].Place);
        var end = first?.Cycles[first.Matching].Place ?? total;
        var matching = vehicles.Sum(vehicle => vehicle.Cycles.Take(vehicle.Matching).Count(cycle => cycle.Place < end && cycle.Logged.Outputs.AreKnown));
        return new([.. vehicles.Select(vehicle => vehicle.Cycles[^1].Logged.Vehicle.Name)], matching, first?.Difference, stopped);
    }

    private static (TapedVehicle[] Vehicles, int Cycles) Read(FlightLogReader log)
    {
        var vehicles = new SortedDictionary<byte, TapedVehicle>();
        var place = 0;
        foreach (var cycle in log.ReplayableCycles())
        {
            if (place == MaxCycles)
                throw new InputException($"{log.Name}: a replay on nanoCLR takes at most {MaxCycles} cycles, summed over the vehicles. Replay it on the desktop.");
            if (!vehicles.TryGetValue(cycle.Vehicle.Id, out var vehicle))
                vehicles[cycle.Vehicle.Id] = vehicle = new();

            try
            {
                vehicle.Add(place++, cycle);
            }
            catch (InputException error)
            {
                throw new InputException($"{log.Name}: {cycle.Vehicle.Name}: {error.Message} Replay it on the desktop.");
            }
        }

        return place > 0 ? ([.. vehicles.Values], place) : throw Replay.NothingIn(log);
    }

    private sealed class TapedVehicle
    {
        private readonly Tape _tape = new();

        public List<(int Place, LoggedCycle Logged)> Cycles { get; } = [];

        public int Matching { get; private set; }

        public ReplayDifference? Difference { get; private set; }

        public void Add(int place, LoggedCycle cycle)
        {
            if (cycle.Number == 0)
                _tape.Boot(cycle.Vehicle.Address, cycle.Vehicle.BootId);
            _tape.Add(cycle.NowUs, cycle.Frames);
            Cycles.Add((place, cycle with { Frames = [] }));
        }

        public void Compare(NanoDriverRunner driver, Action advance)
        {
            var fault = driver.Replay(_tape, outputs =>
            {
                advance();
                if (Difference is not null || Matching == Cycles.Count)
                    return;
                var logged = Cycles[Matching].Logged;
                if (ReplayComparison.FirstDifference(logged.Outputs, outputs) is { } difference)
                    Difference = new(logged, difference);
                else
                    Matching++;
            });
            if (fault is not null)
                Difference ??= new(Cycles[Matching].Logged, new(ExceptionField, "none", fault));
        }
    }
}
