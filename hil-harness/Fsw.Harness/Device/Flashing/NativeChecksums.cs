using System.Globalization;
using System.Text.RegularExpressions;

namespace Fsw.Harness.Device.Flashing;

/// <summary>The interpreter loads a library only if its own half has the same checksum. nanoff deploys without comparing them.</summary>
internal static partial class NativeChecksums
{
    /// <param name="description">What nanoff printed about the interpreter.</param>
    public static Dictionary<string, uint> Parse(string description) => NativeAssembly().Matches(description)
        .DistinctBy(line => line.Groups["name"].Value)
        .ToDictionary(line => line.Groups["name"].Value, line => uint.Parse(line.Groups["checksum"].Value, NumberStyles.HexNumber, CultureInfo.InvariantCulture));

    /// <summary>One phrase for each assembly that the interpreter could not run.</summary>
    public static string[] Mismatches(FirmwareImage image, IReadOnlyDictionary<string, uint> onBoard) =>
    [
        .. from assembly in image.Assemblies
           let has = onBoard.TryGetValue(assembly.Name, out var checksum) ? checksum : (uint?)null
           where assembly.NativeChecksum != (has ?? 0)
           select $"{assembly.Name} needs 0x{assembly.NativeChecksum:X8}, and the interpreter has {(has is null ? "no such library" : $"0x{has:X8}")}",
    ];

    [GeneratedRegex(@"(?<name>[\w.]+) v[\d.]+, checksum 0x(?<checksum>[0-9A-Fa-f]{8})")]
    private static partial Regex NativeAssembly();
}
