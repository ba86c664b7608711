namespace Fsw.Harness.Device.Flashing;

/// <summary>Judges what a newly flashed board prints.</summary>
internal static class FirstStart
{
    public const string Offline = "Offline: ";

    // The first tries often fail while the Wi-Fi is still coming up.
    private const int RepeatsToBelieve = 5;

    private const string Online = "Online as ";

    /// <summary>The firmware's own word, and then the interpreter's for an image that it cannot run.</summary>
    private static readonly string[] Fatal = ["Wrong setting: ", "Invalid native checksum", "Link failure", "Cannot find any entrypoint"];

    /// <summary>Reads until the board is online, or it is clear why not. Null if it is online.</summary>
    /// <param name="show">Takes each line that bears on that.</param>
    public static string? Problem(IEnumerable<string> lines, string name, Action<string> show)
    {
        var (cause, repeats, heard) = ((string?)null, 0, false);
        foreach (var line in lines)
        {
            heard = true;
            if (From(line, Online) is { } online)
                return online == $"{Online}{name}." ? null : $"the board said \"{online}\", so it is not running the image for {name}.";
            if (Fatal.Select(words => From(line, words)).FirstOrDefault(found => found is not null) is { } fatal)
                return fatal.TrimEnd('*', ' ');
            if (From(line, Offline) is not { } offline)
                continue;

            (cause, repeats) = (offline, offline == cause ? repeats + 1 : 1);
            if (repeats == 1)
                show(offline);
            if (repeats == RepeatsToBelieve)
                break;
        }

        return cause?[Offline.Length..] ?? $"the board {(heard ? "did not say whether it is online" : "printed nothing")}. Press its reset button, and read the port at {BoardSerialPort.BaudRate} baud.";
    }

    private static string? From(string line, string words) => line.IndexOf(words, StringComparison.Ordinal) is >= 0 and var at ? line[at..].TrimEnd() : null;
}
