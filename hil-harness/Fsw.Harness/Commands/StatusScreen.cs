using Fsw.Harness.Live.Station;
using Spectre.Console;

namespace Fsw.Harness.Commands;

/// <summary>
/// The line being typed and a table of the vehicles, redrawn in place below all else. The cursor rests on the first of
/// these lines, so erasing downwards clears them even after the window is resized. Spectre's live display has no line to type on.
/// </summary>
internal sealed class StatusScreen(TextWriter writer, Func<(int Columns, int Rows)> size)
{
    public const string Prompt = "> ";

    private const string EraseDown = "\r\e[J", EraseRight = "\e[K", Alarm = "\e[1;31m", Heading = "\e[7m", Plain = "\e[0m";
    private const int TextColumns = 2;

    // Wide enough for the usual readings, so that the columns stand still.
    private static readonly (string Title, int Width)[] Columns = [("Vehicle", 7), ("Mode", 9), ("Link", 7), ("Error", 8), ("Clearance", 9), ("Cycle", 8)];

    /// <summary>Null if the terminal is a pipe, or cannot move its cursor.</summary>
    public static StatusScreen? On(Terminal terminal) =>
        terminal.ErrorIsScreen && AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(terminal.Error) }).Profile.Capabilities.Ansi && Console.WindowWidth > 0
            ? new(terminal.Error, () => (Console.WindowWidth, Console.WindowHeight))
            : null;

    public void Erase() => writer.Write(EraseDown);

    /// <param name="footer">Kept in view below the table. It may be empty.</param>
    public void Draw(string typed, FlightStatus? status, string footer)
    {
        var (columns, rows) = size();
        var width = Math.Max(columns - 1, Prompt.Length);
        var prompt = Prompt + typed[Math.Max(0, typed.Length + Prompt.Length - width)..];
        var lines = status is null ? [] : Lines(status, Math.Max(rows - 4, 1)).Append((Style: "", Text: footer)).Take(Math.Max(rows - 1, 0)).ToArray();
        var table = string.Concat(lines.Select(line => $"\r\n{line.Style}{Crop(line.Text, width)}{Plain}{EraseRight}"));
        writer.Write($"\r{prompt}{EraseRight}{table}\e[J{(lines.Length > 0 ? $"\e[{lines.Length}A" : "")}\r{prompt}");
    }

    private static IEnumerable<(string Style, string Text)> Lines(FlightStatus status, int room)
    {
        var (ageS, vehicles) = (status.AgeS, status.Vehicles);
        string[] unconfirmed = [.. vehicles.Where(vehicle => vehicle.AbortUnconfirmed).Select(vehicle => vehicle.Name)];
        var stalled = ageS > FlightStatus.FreshS;
        yield return stalled ? (Alarm, $"STALE: the ground station has stood still for {ageS:F0} s.")
            : unconfirmed.Length > 0 ? (Alarm, $"ABORT NOT CONFIRMED by {string.Join(", ", unconfirmed)}.")
            : ("", $"{(status.TimeS is { } timeS ? $"{timeS:F0} of {status.DurationS:0.#} s" : "Not started")}.{(vehicles.Length > room ? $" {vehicles.Length - room} more vehicles do not fit." : "")}");

        string[][] cells = [[.. Columns.Select(column => column.Title)], .. vehicles.Select(Cells)];
        int[] widths = [.. Columns.Select((column, index) => Math.Max(column.Width, cells.Max(row => row[index].Length)))];
        string Row(int row) => string.Join(' ', cells[row].Select((cell, index) => index < TextColumns ? cell.PadRight(widths[index]) : cell.PadLeft(widths[index])));
        yield return (Heading, $"{Row(0)}  Note");
        foreach (var (index, vehicle) in vehicles.Index().Take(room))
            yield return (stalled || !vehicle.IsHeard ? Alarm : "", $"{Row(index + 1)}  {vehicle.Note}");
    }

    private static string[] Cells(VehicleStatus vehicle) =>
    [
        vehicle.Name,
        vehicle.Mode,
        vehicle.LinkAgeS is { } ageS ? $"{ageS:F1} s" : "-",
        vehicle.IsPlaceOld ? "no fix" : Distance(vehicle.ErrorM),
        vehicle.IsPlaceOld ? "-" : Distance(vehicle.ClearanceM),
        vehicle.LongestCycleS is { } cycleS ? $"{cycleS * 1e3:F1} ms" : "-",
    ];

    private static string Distance(double? metres) => metres switch
    {
        null => "-",
        > -0.1 and < 0.1 => $"{metres * 1e3:F1} mm",
        _ => $"{metres:F2} m",
    };

    /// <summary>A note may quote what came over the link, so its control codes are blanked.</summary>
    private static string Crop(string text, int width) =>
        string.Concat((text.Length > width ? text[..(width - 1)] + "…" : text).Select(letter => char.IsControl(letter) ? ' ' : letter));
}
