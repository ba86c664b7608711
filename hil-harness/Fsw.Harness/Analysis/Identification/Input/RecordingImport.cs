using Fsw.Harness.Model.Recordings;
using Fsw.Harness.Model.Recordings.Bags.Containers;
using Fsw.Harness.Model.Recordings.Formats;
using Fsw.Harness.Model.Recordings.Layouts;
using Fsw.Harness.Model.Recordings.Tables;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Plant;

namespace Fsw.Harness.Analysis.Identification.Input;

/// <summary>What a user says about the valve commands that go with a recording.</summary>
/// <param name="Path">Null if they are in the recording itself.</param>
internal sealed record ValveOptions(string? Path, string? Columns, string? TimeColumn)
{
    public const string TimeOption = "--valve-time-column";
}

/// <summary>Takes a flight from a lab's own files: a recording of poses, and a table of valve commands on the same clock.</summary>
internal sealed class RecordingImport(string path, RecordingOptions options, ValveOptions valves)
{
    private const double UsPerS = 1e6;

    /// <summary>Stamps from a network can swap places. A longer step back is another run.</summary>
    private const double MaxStepBackS = 0.05;

    private static readonly string[] TimeKeys = ["t", "time", "timestamp", "stamp", "datetime"];

    /// <summary>What was detected and assumed.</summary>
    public List<string> Notes { get; } = [];

    public string? Body { get; private set; }

    /// <summary>Null unless the stamps are suspect.</summary>
    public StampCheck? Stamps { get; private set; }

    /// <summary>Time counts from the first tracked frame.</summary>
    public void Read(FlightBuilder flight, Mocap mocap, CancellationToken stop)
    {
        using var bag = Bag.IsAt(valves.Path ?? path) ? new BagImport(valves.Path ?? path, flight.Model.Jets.Count, valves, Notes) : null;
        IFrameSource? poses = null;
        using var recording = Recording.Open(path, options, source =>
        {
            poses = source;
            bag?.ChooseClock(source, options);
        });
        foreach (var pose in recording.Poses())
        {
            stop.ThrowIfCancellationRequested();
            flight.AddPose(recording.Tracked(pose, mocap, flight.Model.Markers));
        }

        Body = recording.Body;
        Notes.InsertRange(0, recording.Notes);
        if (bag is not null)
        {
            Stamps = bag.Stamps;
            AddStates(bag.Commands(recording.OriginS, stop), flight);
            return;
        }

        using var table = TextTable.Open(valves.Path ?? path);
        if (table.Head.Count == 1)
            throw table.Error(table.Head[0].Line, "the file has only this row, so it holds no valve commands.");
        var header = new TableHeader(table, titles => titles.Count > 1 && titles.Any(title => TimeKeys.Contains(title.Key)));
        var layout = valves.Path is null ? KnownFormats.Recognise(table, options) : null;
        var time = layout is { SharesRows: false } && valves.TimeColumn is null ? layout.Time : FindTime(table, header);
        var received = RosTable.Received(table, header) is { } column && column.Index != time.Index ? TimeSource.Stamps(column, column.UsualUnit!) : null;
        Stamps = StampCheck.Of(PoseLag(poses), received is null ? null : Lag(valves.Path ?? path, header.LastLine, time, received), mayChoose: false);
        var columns = new ValveColumns(table, header, time.Index, flight.Model.Jets.Count, valves.Columns);
        table.SkipThrough(header.LastLine);
        if (time.Index < 0)
            throw header.Error($"valve commands need a column of times. Name it with {ValveOptions.TimeOption}.");
        Notes.Add($"{columns.Description} Their time is from {time.Description}.");

        var commands = Commands(table, layout, time, columns, recording.OriginS, stop);
        if (columns.AreOnTimes)
            AddOnTimes(commands, flight);
        else
            AddStates(commands, flight);
    }

    private static StampLag? Lag(string file, long afterLine, TimeSource stamps, TimeSource received)
    {
        using var table = TextTable.Open(file);
        table.SkipThrough(afterLine);
        return StampLag.Of(Times(table, stamps, received));
    }

    private static IEnumerable<(decimal StampS, decimal ReceivedS)> Times(TextTable table, TimeSource stamps, TimeSource received)
    {
        while (stamps.Index >= 0 && table.Read() && table.LineEnded)
        {
            if (!table.IsComment && !table.IsMissing(stamps.Index) && !table.IsMissing(received.Index))
                yield return (stamps.SecondsIn(table), received.SecondsIn(table));
        }
    }

    /// <summary>A row holds until the next, and the last for one period.</summary>
    private static void AddStates(IEnumerable<(long TimeUs, double[] Values)> commands, FlightBuilder flight)
    {
        long? lastUs = null;
        foreach (var (timeUs, states) in commands)
        {
            flight.Know((lastUs ?? timeUs) / UsPerS, timeUs / UsPerS + flight.PeriodS);
            for (var jet = 0; jet < states.Length; jet++)
                flight.Set(jet, states[jet] > 0, timeUs);
            lastUs = timeUs;
        }

        flight.CloseValves((lastUs ?? 0) + (long)(flight.PeriodS * UsPerS));
    }

    /// <summary>A row is one control cycle, which the vehicle's drive turns into pulses. A missing row leaves a gap.</summary>
    private static void AddOnTimes(IEnumerable<(long TimeUs, double[] Values)> commands, FlightBuilder flight)
    {
        var (model, periodUs) = (flight.Model, (long)Math.Round(flight.PeriodS * UsPerS));
        var driver = new CoilDriver(model.Valves.Drive, model.Jets.Count, periodUs);
        long? lastUs = null;
        foreach (var (timeUs, onTimesS) in commands)
        {
            if (timeUs - lastUs < periodUs / 2)
                throw new InputException($"At {timeUs / UsPerS:0.###} s, rows of on-times are {(timeUs - lastUs) / 1e3:0.#} ms apart, and the valves' period in {model.Source} is {periodUs / 1e3:0.#} ms.");
            var follows = timeUs - lastUs < periodUs * 3 / 2;
            if (!follows)
                flight.CloseValves((lastUs ?? 0) + periodUs);
            driver.Drive(new(Enabled: true, [.. onTimesS.Select(timeS => (int)Math.Round(timeS * UsPerS))], Vec3.Zero), timeUs, flight);
            if (follows || model.Valves.Drive == ValveDrive.OnOff)
                flight.Know((follows ? Math.Min(timeUs, lastUs!.Value + periodUs) : timeUs) / UsPerS, (timeUs + periodUs) / UsPerS);
            lastUs = timeUs;
        }

        flight.CloseValves((lastUs ?? 0) + periodUs);
    }

    private StampLag? PoseLag(IFrameSource? source)
    {
        if (source is BagFrameSource bag)
            return bag.UsesReceiveTimes ? null : StampLag.Of(bag.Clock);

        using var table = TextTable.Open(path);
        var layout = KnownFormats.Recognise(table, options);
        return layout.Received is null ? null : StampLag.Of(Times(table, layout.Time, layout.Received));
    }

    /// <summary>The column that the user named, else that of the poses' time, else one whose title says so.</summary>
    private TimeSource FindTime(TextTable table, TableHeader header)
    {
        const string Option = ValveOptions.TimeOption;
        var ros = RosTable.Times(table, header);
        var column = (valves.TimeColumn is { } typed ? header.Named(Option, typed) : header.Columns.FirstOrDefault(each => each.Title == options.TimeColumn))
            ?? ros.FirstOrDefault() ?? header.Find(Option, TimeKeys) ?? throw header.Error($"no column is known to hold the time. Give {Option}. {header.Listing}");
        if (TextTable.ClockSeconds(header.FirstRow?[column.Index] ?? "") is not null)
            return new($"the clock times in {column}", column.Index, 1);

        column = SplitStamp.Joined(table, header, ros.FirstOrDefault(known => known.Index == column.Index) ?? column);
        var unit = new[] { column.Unit, options.UnitOf(Quantity.Time), column.UsualUnit, ros.FirstOrDefault()?.UsualUnit }.FirstOrDefault(each => each?.Quantity == Quantity.Time);
        return TimeSource.Stamps(column, unit ?? throw header.Error($"there is no unit for {column}. Put it in the title, as in 'Time [s]', or give it as in --units s."));
    }

    private IEnumerable<(long TimeUs, double[] Values)> Commands(TextTable table, PoseColumns? layout, TimeSource time, ValveColumns columns, decimal originS, CancellationToken stop)
    {
        var (lastS, blanks) = (double.NegativeInfinity, 0L);
        while (table.Read() && layout?.EndsAt?.Invoke(table) is not true)
        {
            stop.ThrowIfCancellationRequested();
            if (table.IsComment || layout?.Owns?.Invoke(table) is false)
                continue;
            if (ReadRow(table, columns) is not { } values)
            {
                blanks += table.LineEnded ? 1 : 0;
                continue;
            }

            var timeS = (double)(time.SecondsIn(table) - originS);
            if (Math.Abs(timeS) > 1e6)
                throw table.Error($"this row is {timeS:G3} s from the first pose. The valve commands and the poses must be on one clock.");
            if (timeS < lastS - MaxStepBackS)
                throw table.Error($"time runs backwards, by {lastS - timeS:0.######} s. Sort the rows, or split the file if it holds two runs.");
            lastS = Math.Max(lastS, timeS);
            yield return ((long)Math.Round(lastS * UsPerS), values);
        }

        if (double.IsInfinity(lastS))
            throw table.Error("the file ends with no valve command.");
        if (blanks > 0)
            Notes.Add($"{blanks} rows have no valve command, and were passed over.");
    }

    private double[]? ReadRow(TextTable table, ValveColumns columns)
    {
        try
        {
            return columns.Read(table);
        }
        catch (InputException) when (!table.LineEnded)
        {
            Notes.Add($"{table.Path}, line {table.Line}: the last line is cut short, so its valve command was left out.");
            return null;
        }
    }
}
