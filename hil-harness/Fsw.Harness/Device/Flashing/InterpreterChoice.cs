using System.Globalization;
using System.Text.RegularExpressions;
using Fsw.Board.Setup;

namespace Fsw.Harness.Device.Flashing;

/// <summary>Which of nanoFramework's builds of the interpreter goes on a board.</summary>
/// <param name="Target">The user's choice, or null to go by what the chip reports.</param>
internal sealed partial record InterpreterChoice(Chip Chip, string? Target, string Version)
{
    public const string PinnedVersion = "1.17.0.285";

    private const string S3Quad = "ESP32_S3_QUAD";

    // With 2 MB of flash, 64 kB are left for an image.
    private const int MinFlashMB = 4;

    /// <summary>Those that run at 240 MHz, the usual one first. nanoff's own choice for an ESP32 often runs at 160.</summary>
    private static readonly Dictionary<Chip, string[]> Targets = new()
    {
        [Chip.Esp32] = ["ESP32_REV0", "ESP32_PSRAM_REV3", "ESP32_PICO"],
        [Chip.Esp32S3] = ["ESP32_S3_OCTAL", S3Quad],
    };

    /// <summary>The target unless the chip turns out to need another.</summary>
    public string UsualTarget => Target ?? Targets[Chip][0];

    /// <exception cref="InputException">The target or the version cannot be used.</exception>
    public static InterpreterChoice For(Chip chip, string? target, string? version)
    {
        if (version is not null && !VersionPattern().IsMatch(version))
            throw new InputException($"--interpreter must be a version of nanoFramework 1, such as {PinnedVersion}.");

        var known = target is null ? null : Array.Find(Targets[chip], name => Names.Match(target, name))
            ?? throw new InputException($"--target must be a 240 MHz build for the {ChipNames.Of(chip)}. Choose from: {string.Join(", ", Targets[chip])}.");
        return new(chip, known, version ?? PinnedVersion);
    }

    /// <param name="description">What nanoff printed about the chip.</param>
    /// <exception cref="InputException">The firmware cannot run on that board.</exception>
    public string TargetFor(string description)
    {
        if (ChipLine().Match(description) is not { Success: true } line)
            throw new InputException("nanoff did not say which chip is on the port, so nothing was written.");

        var name = line.Groups[1].Value;
        if ((ChipNames.Find(name) ?? throw new InputException($"Nothing was written: {ChipNames.Refusal(name)}")) is var found && found != Chip)
            throw new InputException($"Nothing was written: the board file is for an {ChipNames.Of(Chip)}, but the board has an {ChipNames.Of(found)}. Change its chip and its pins.");
        if (Number(description, @"Flash size (\d+)MB") is < MinFlashMB and var flashMB)
            throw new InputException($"Nothing was written: the board has {flashMB} MB of flash, and the firmware needs {MinFlashMB}.");
        if (Number(description, @"Crystal (\d+)") == 26)
            throw new InputException("Nothing was written: nanoFramework has no 240 MHz interpreter for a board with a 26 MHz crystal.");
        if (UsualTarget.EndsWith("REV3", StringComparison.Ordinal) && Number(line.Value, @"revision v(\d+)") is < 3 and var revision)
            throw new InputException($"Nothing was written: {UsualTarget} needs a chip of revision 3, and this one is of revision {revision}. Leave out --target.");

        // Both S3 builds start without PSRAM. The 2 MB kind is the one that is wired quad.
        return Target is null && Chip == Chip.Esp32S3 && Number(description, @"PSRAM: (\d+)MB") == 2 ? S3Quad : UsualTarget;
    }

    private static int? Number(string text, string pattern) =>
        int.TryParse(Regex.Match(text, pattern).Groups[1].Value, CultureInfo.InvariantCulture, out var number) ? number : null;

    [GeneratedRegex(@"Connected to:\s+(ESP[\w-]+).*")]
    private static partial Regex ChipLine();

    [GeneratedRegex(@"^1(\.[0-9]+){3}\z")]
    private static partial Regex VersionPattern();
}
