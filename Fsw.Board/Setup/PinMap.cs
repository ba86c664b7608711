using Fsw.Core;

namespace Fsw.Board.Setup;

/// <summary>How the board is wired, in GPIO numbers.</summary>
internal sealed class PinMap
{
    public const int S3PwmChannels = 8;

    public Chip Chip = Chip.Esp32;

    public Drive Drive;

    /// <summary>In the order of the vehicle file's jets.</summary>
    public int[] Valves = new int[0];

    public int Enable = -1, Heartbeat = -1;

    /// <summary>Why these pins must not be driven, or null if they may.</summary>
    public string? Problem()
    {
        if (Valves.Length == 0)
            return "Pins.Valves is empty.";
        if (CountProblem() is { } tooMany)
            return "Pins.Valves: " + tooMany;

        var all = new int[Valves.Length + 2];
        all[0] = Enable;
        all[1] = Heartbeat;
        Valves.CopyTo(all, 2);
        for (int i = 0; i < all.Length; i++)
        {
            if (PinProblem(all[i]) is { } problem)
                return Place(i) + ": " + problem;

            for (int earlier = 0; earlier < i; earlier++)
            {
                if (all[earlier] == all[i])
                    return Place(i) + ": GPIO " + all[i] + " is already " + Place(earlier) + ".";
            }
        }

        return null;
    }

    /// <summary>Why the chip cannot drive this many valves, or null if it can.</summary>
    public string? CountProblem()
    {
        if (Chip == Chip.Esp32S3 && Drive == Drive.Pwm && Valves.Length > S3PwmChannels)
            return "the ESP32-S3 has " + S3PwmChannels + " PWM channels, so it cannot drive " + Valves.Length + " valves by PWM.";
        return Valves.Length > Limits.Jets ? "a board drives at most " + Limits.Jets + " valves, not " + Valves.Length + "." : null;
    }

    /// <summary>Why one pin of the chip must not be driven, or null if it may.</summary>
    public string? PinProblem(int pin)
    {
        bool s3 = Chip == Chip.Esp32S3;
        string? hazard = s3 ? S3Hazard(pin) : Esp32Hazard(pin);
        string choices = s3 ? "1, 2, 4 to 18, 21, 38 to 42, 47 and 48." : "4, 18, 19, 21, 22, 23, 25, 26, 27, 32 and 33.";
        return hazard == null ? null : "GPIO " + pin + " " + hazard + ". Choose from " + choices;
    }

    private static string Place(int index) => index == 0 ? "Pins.Enable" : index == 1 ? "Pins.Heartbeat" : "Pins.Valves[" + (index - 2) + "]";

    private static string? Esp32Hazard(int pin) => pin switch
    {
        4 or 18 or 19 or 21 or 22 or 23 or 25 or 26 or 27 or 32 or 33 => null,
        0 or 2 or 5 or 12 or 15 => "is a strapping pin, which decides how the chip boots",
        1 or 3 => "carries the serial port",
        >= 6 and <= 11 => "is wired to the flash",
        13 or 14 => "belongs to JTAG",
        16 or 17 => "is wired to the PSRAM on some modules",
        >= 34 and <= 39 => "is an input only",
        _ => "is not a pin of the ESP32",
    };

    private static string? S3Hazard(int pin) => pin switch
    {
        1 or 2 or (>= 4 and <= 18) or 21 or (>= 38 and <= 42) or 47 or 48 => null,
        0 or 3 or 45 or 46 => "is a strapping pin, which decides how the chip boots",
        19 or 20 => "carries the USB port",
        43 or 44 => "carries the serial port",
        >= 26 and <= 32 => "is wired to the flash",
        >= 33 and <= 37 => "is wired to the PSRAM on some modules",
        _ => "is not a pin of the ESP32-S3",
    };
}
