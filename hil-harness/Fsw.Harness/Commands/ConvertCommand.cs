using System.CommandLine;
using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using Fsw.Harness.Analysis.Exports;
using Fsw.Harness.Model.Recordings;

namespace Fsw.Harness.Commands;

internal sealed class ConvertCommand : FswCommand
{
    private const int BlockCharacters = 1 << 14;

    // Pi rounds up at nine decimals, and would then wrap when it is read again.
    private const double MaxHeadingRad = 3.141592653;

    private readonly Argument<string> _file = new("FILE") { Description = "A recording: a ROS bag, MCAP, ULog, Motive, Vicon, Qualisys, rostopic, TUM, PX4 or a plain table." };
    private readonly RecordingOptionSet _reading;
    private readonly Option<string> _out = new("--out") { Description = "Save a flight's folder of results as this new file: .mcap for ROS 2 tools, or .mat for MATLAB.", HelpName = "FILE" };

    public ConvertCommand()
        : base(
            "convert",
            "Print a recording as t_s,x_m,y_m,heading_rad, or save a flight for other tools.",
            "fsw convert take.csv --body sat1",
            "fsw convert runs/table-001 --out flight.mcap",
            "fsw convert log.csv --time-column Clock --x-column PX --y-column PY --heading-column Angle --units mm,s,deg")
    {
        Add(_file);
        Add(_out);
        _reading = new(this);
    }

    public override ExitStatus Execute(ParseResult arguments, Terminal terminal, CancellationToken stop)
    {
        if (arguments.GetValue(_out) is not null || FlightExport.HoldsFlight(arguments.GetRequiredValue(_file)))
            return ResultConversion.Execute(arguments.GetRequiredValue(_file), arguments.GetValue(_out), _reading.AnyGiven(arguments), arguments.GetValue(Json), terminal, stop);

        var asJson = arguments.GetValue(Json);
        using var recording = Recording.Open(arguments.GetRequiredValue(_file), _reading.Read(arguments));

        // Rows and a progress bar cannot share a screen.
        var (poses, durationS) = (terminal.OutputIsScreen && !asJson ? terminal with { ErrorIsScreen = false } : terminal)
            .WithProgress("Converting", report => Convert(recording, asJson ? null : terminal.Output, report, stop));
        foreach (var note in recording.Notes)
            terminal.Note(note);
        terminal.Note($"{(stop.IsCancellationRequested ? "Stopped after" : "Converted")} {poses} pose{(poses == 1 ? "" : "s")} over {durationS:0.###} s.");

        if (asJson)
            terminal.Json(Describe(recording, poses, durationS, stop.IsCancellationRequested));
        return stop.IsCancellationRequested ? ExitStatus.Failed : ExitStatus.Success;
    }

    private static (long Poses, double DurationS) Convert(Recording recording, TextWriter? output, Action<double> report, CancellationToken stop)
    {
        var (poses, durationS) = (0L, 0.0);

        // The console flushes at every call, so it is given blocks.
        var block = new StringBuilder("t_s,x_m,y_m,heading_rad\n", 2 * BlockCharacters);
        foreach (var (timeS, positionM, headingRad) in recording.Poses().TakeWhile(_ => !stop.IsCancellationRequested))
        {
            (poses, durationS) = (poses + 1, timeS);
            block.Append(CultureInfo.InvariantCulture, $"{Short(timeS)},{Short(positionM.X)},{Short(positionM.Y)},{Short(Math.Clamp(headingRad, -MaxHeadingRad, MaxHeadingRad))}\n");
            if (block.Length >= BlockCharacters)
            {
                output?.Write(block);
                block.Clear();
                report(recording.FractionRead);
            }
        }

        output?.Write(block);
        return (poses, durationS);
    }

    /// <summary>At most nine decimals, with no exponent and no trailing zeros.</summary>
    private static decimal Short(double value)
    {
        var (steps, decimals) = ((ulong)Math.Round(Math.Abs(value) * 1e9), (byte)9);
        for (; decimals > 0 && steps % 10 == 0; decimals--)
            steps /= 10;
        return new((int)steps, (int)(steps >> 32), 0, value < 0 && steps > 0, decimals);
    }

    private static JsonObject Describe(Recording recording, long poses, double durationS, bool stopped) => new()
    {
        ["read_as"] = recording.Format,
        ["body"] = recording.Body,
        ["poses"] = poses,
        ["duration_s"] = durationS,
        ["origin_s"] = recording.OriginS,
        ["gap_count"] = recording.GapCount,
        ["gaps"] = new JsonArray([.. recording.Gaps.Select(gap => new JsonObject { ["from_s"] = gap.FromS, ["to_s"] = gap.ToS })]),
        ["notes"] = new JsonArray([.. recording.Notes]),
        ["stopped"] = stopped,
    };
}
