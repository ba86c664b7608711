using System.Text.RegularExpressions;
using Fsw.Board.Setup;

namespace Fsw.Harness.Device.Flashing;

/// <summary>The chips as a board file names them, and why Espressif's others are refused.</summary>
internal static class ChipNames
{
    private const string NoFloatingPoint = "has no floating-point unit, which the flight code needs to finish a cycle in time";

    private static readonly Dictionary<string, Chip> Supported = new() { ["esp32"] = Chip.Esp32, ["esp32-s3"] = Chip.Esp32S3 };

    private static readonly Dictionary<string, string> Refused = new()
    {
        ["esp32-s2"] = NoFloatingPoint,
        ["esp32-c2"] = $"{NoFloatingPoint}, and only 6 PWM channels",
        ["esp32-c3"] = $"{NoFloatingPoint}, and only 6 PWM channels",
        ["esp32-c5"] = $"{NoFloatingPoint}, and only 6 PWM channels",
        ["esp32-c6"] = $"{NoFloatingPoint}, and only 6 PWM channels",
        ["esp32-c61"] = $"{NoFloatingPoint}, and only 6 PWM channels",
        ["esp32-h2"] = "has no Wi-Fi",
        ["esp32-p4"] = "has no Wi-Fi of its own",
        ["esp8266"] = "cannot run nanoFramework",
    };

    public static string Of(Chip chip) => Supported.Single(entry => entry.Value == chip).Key;

    /// <summary>Null if the firmware does not run on it.</summary>
    public static Chip? Find(string typed) => Supported.Where(entry => Same(typed, entry.Key)).Select(entry => (Chip?)entry.Value).FirstOrDefault();

    public static string Refusal(string typed) => Refused.FirstOrDefault(entry => Same(typed, entry.Key)) is { Key: not null } known
        ? $"the {known.Key.ToUpperInvariant()} {known.Value}. Use an ESP32 or an ESP32-S3."
        : $"the firmware does not know the pins and timers of '{typed}'. Choose from: {string.Join(", ", Supported.Keys)}.";

    // Espressif itself writes both esp32s3 and ESP32-S3.
    private static bool Same(string typed, string name) => Names.Match(Regex.Replace(typed, "[-_ ]", ""), name.Replace("-", ""));
}
