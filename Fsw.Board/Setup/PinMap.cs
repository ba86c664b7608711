using Fsw.Board.Valves;

namespace Fsw.Board.Setup;

/// <summary>How the board is wired, in GPIO numbers.</summary>
internal sealed class PinMap
{
    public Drive Drive;

    /// <summary>In the order of the vehicle file's jets.</summary>
    public int[] Valves = new int[0];

    public int Enable = -1, Heartbeat = -1;

    /// <summary>Why these pins must not be driven, or null if they may.</summary>
    public string? Problem()
    {
        if (Valves.Length == 0)
            return "Pins.Valves is empty.";

        var all = new int[Valves.Length + 2];
        all[0] = Enable;
        all[1] = Heartbeat;
        Valves.CopyTo(all, 2);
        for (int i = 0; i < all.Length; i++)
        {
            if (Hazard(all[i]) is { } hazard)
                return Place(i) + ": GPIO " + all[i] + " " + hazard + ". Choose from 4, 18, 19, 21, 22, 23, 25, 26, 27, 32 and 33.";

            for (int earlier = 0; earlier < i; earlier++)
            {
                if (all[earlier] == all[i])
                    return Place(i) + ": GPIO " + all[i] + " is already " + Place(earlier) + ".";
            }
        }

        return null;
    }

    private static string Place(int index) => index == 0 ? "Pins.Enable" : index == 1 ? "Pins.Heartbeat" : "Pins.Valves[" + (index - 2) + "]";

    private static string? Hazard(int pin) => pin switch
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
}
