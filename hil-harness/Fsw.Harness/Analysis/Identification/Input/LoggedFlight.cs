using Fsw.Core.Link;
using Fsw.Harness.Flights.Logs;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Plant;

namespace Fsw.Harness.Analysis.Identification.Input;

/// <summary>Takes one vehicle's poses from the frames in a flight log, and its valve times from the telemetry.</summary>
internal sealed class LoggedFlight
{
    private const double UsPerS = 1e6;

    /// <summary>A boot's clock says nothing of the last one's, so their flights are laid this many periods apart.</summary>
    private const int PeriodsBetweenBoots = 200;

    private readonly string _path;
    private readonly long _periodUs;

    private LoggedFlight(string path, string vehicle, long periodUs) => (_path, Vehicle, _periodUs) = (path, vehicle, periodUs);

    public string Vehicle { get; }

    /// <summary>Finds the vehicle, and its control period, which a scenario may have changed from the model's.</summary>
    public static LoggedFlight Open(string path, string? vehicle)
    {
        const int StepsKept = 1001;
        using var log = FlightLogReader.Open(path);
        Dictionary<string, (double LastS, List<double> StepsS)> flown = [];
        foreach (var cycle in log.Cycles().Where(cycle => cycle.Outputs.IsArmed))
        {
            var (lastS, stepsS) = flown.GetValueOrDefault(cycle.Vehicle.Name, (double.NaN, []));
            if (cycle.UptimeS > lastS && stepsS.Count < StepsKept)
                stepsS.Add(cycle.UptimeS - lastS);
            flown[cycle.Vehicle.Name] = (cycle.UptimeS, stepsS);
        }

        string[] names = [.. flown.Where(entry => entry.Value.StepsS.Count > 0).Select(entry => entry.Key)];
        var name = names.Length == 0 ? throw new InputException($"{path}: no vehicle was armed in this log, so there is no flight to fit.")
            : vehicle is not null ? names.FirstOrDefault(known => known.Equals(vehicle, StringComparison.OrdinalIgnoreCase))
                ?? throw new InputException($"{path}: no vehicle '{vehicle}' flew. {Names.Suggest(vehicle, names)}")
            : names is [var only] ? only
            : throw new InputException($"{path}: several vehicles flew. Choose one with --body: {string.Join(", ", names)}.");
        var steps = flown[name].StepsS;
        return new(path, name, (long)Math.Round(steps.Order().ElementAt(steps.Count / 2) * UsPerS));
    }

    /// <summary>Time counts from arming. Only armed time is used: at other times a hand may hold the vehicle.</summary>
    /// <param name="flown">Those by which the ground moved the poses before it sent them.</param>
    public void Read(FlightBuilder flight, Markers flown, CancellationToken stop)
    {
        using var log = FlightLogReader.Open(_path);
        var (model, telemetry, frame) = (flight.Model, new Telemetry(), new FrameReader());
        var driver = new CoilDriver(model.Valves.Drive, model.Jets.Count, _periodUs);
        flight.PeriodS = _periodUs / UsPerS;

        LoggedCycle? last = null;
        long originUs = 0, endUs = 0, lost = 0, boots = 0;
        foreach (var cycle in log.Cycles().Where(cycle => cycle.Vehicle.Name == Vehicle && cycle.FlightTimeS is not null))
        {
            stop.ThrowIfCancellationRequested();
            var sameBoot = ReferenceEquals(cycle.Vehicle, last?.Vehicle);
            if (!sameBoot && boots++ > 0)
                originUs = (endUs / _periodUs + PeriodsBetweenBoots) * _periodUs;
            var nowUs = originUs + (long)Math.Round(cycle.FlightTimeS!.Value * UsPerS);
            var follows = sameBoot && cycle.Number == last!.Number + 1;
            if (!follows)
                flight.CloseValves(endUs);

            foreach (var bytes in cycle.Frames)
            {
                if (frame.Read(bytes) && frame is { Kind: FrameKind.Pose, PayloadEnd: PoseLayout.TableEnd } && frame.VehicleId == cycle.Vehicle.Address)
                    flight.AddPose(flown.ToTracked(PoseIn(frame, (nowUs + (int)((uint)frame.StampUs - cycle.NowUs)) / UsPerS)));
            }

            var isHeard = telemetry.Read(cycle.Outputs.Telemetry);
            var armed = isHeard && cycle.Outputs.IsArmed;
            driver.Drive(new(armed, armed ? OnTimesUs(cycle, telemetry, model) : [], Vec3.Zero), nowUs, flight);

            // A PWM pulse was commanded a cycle earlier.
            var followsKnown = follows && last!.Outputs.AreKnown;
            if (armed && (followsKnown || model.Valves.Drive == ValveDrive.OnOff))
                flight.Know((followsKnown && last!.Outputs.IsArmed ? Math.Min(endUs, nowUs) : nowUs) / UsPerS, (nowUs + _periodUs) / UsPerS);
            lost += (isHeard ? 0 : 1) + (sameBoot ? cycle.Number - last!.Number - 1 : 0);
            (last, endUs) = (cycle, nowUs + _periodUs);
        }

        flight.CloseValves(endUs);
        if (lost > 0)
            flight.Warnings.Add($"The valve times of {lost} cycles were lost. The motion at those times is left out.");
        if (boots > 1)
            flight.Warnings.Add($"{Vehicle} flew after each of {boots} boots. The flights are fitted together, laid {PeriodsBetweenBoots * flight.PeriodS:0.#} s apart.");
        if (log.CutShortAt is { } offset)
            flight.Warnings.Add($"The log is cut short. It was read up to its last whole record, which ends at byte {offset}.");
    }

    private static TrueState PoseIn(FrameReader frame, double timeS)
    {
        double Part(int index) => frame.Words[PoseLayout.Position + index] / (double)Frame.PerMetre;
        return new(timeS, new(Part(0), Part(1)), Vec3.Zero, Part(2), 0);
    }

    private int[] OnTimesUs(LoggedCycle cycle, Telemetry telemetry, VehicleModel model)
    {
        if (telemetry.Status.HasFlag(Status.InOrbit))
            throw new InputException($"{_path}: {Vehicle} flew in orbit, where it has no jets to fit. `fsw run identify` flies on the table.");
        if (telemetry.JetCount != model.Jets.Count)
            throw new InputException($"{_path}: {Vehicle} flew with {telemetry.JetCount} jets, and {model.Source} has {model.Jets.Count}.");

        // Telemetry rounds down, which must not take a pulse below the valve's minimum.
        return cycle.Outputs.ValveOnTimeUs.Length >= model.Jets.Count
            ? cycle.Outputs.ValveOnTimeUs
            : [.. telemetry.ValveOnTimeUs.Select(timeUs => timeUs == 0 ? 0 : timeUs + TelemetryLayout.ValveTickUs - 1)];
    }
}
