using System.Text.RegularExpressions;

namespace Fsw.Harness.Analysis.Exports;

/// <summary>Turns names into ones that another tool takes, and keeps them apart. A name that it takes already never changes.</summary>
internal static partial class ExportNames
{
    public const int MaxMatlabLength = 63;

    // This leaves room for a prefix and a number.
    private const int MaxStem = 54;

    private static readonly string[] MatlabKeywords =
    [
        "break", "case", "catch", "classdef", "continue", "else", "elseif", "end", "for", "function", "global", "if", "otherwise", "parfor", "persistent", "return", "spmd", "switch", "try", "while",
    ];

    /// <summary>ROS forbids two underscores together, and hides a name that starts with one.</summary>
    public static string[] ForRos(IEnumerable<string> names) => Mend([.. names], name => Identifier().IsMatch(name) && !name.Contains("__", StringComparison.Ordinal));

    public static string[] ForMatlab(IEnumerable<string> names) => Mend([.. names], name => Identifier().IsMatch(name) && name.Length <= MaxMatlabLength && !MatlabKeywords.Contains(name));

    private static string[] Mend(string[] names, Func<string, bool> isValid)
    {
        var taken = names.Where(isValid).ToHashSet();
        string Mended(string name)
        {
            var stem = Separators().Replace(name[..Math.Min(name.Length, MaxStem)], "_").Trim('_');
            stem = isValid(stem) ? stem : $"v_{stem}".TrimEnd('_');
            return Enumerable.Range(1, names.Length).Select(number => number == 1 ? stem : $"{stem}_{number}").First(taken.Add);
        }

        return [.. names.Select(name => isValid(name) ? name : Mended(name))];
    }

    [GeneratedRegex(@"^[A-Za-z][A-Za-z0-9_]*\z")]
    private static partial Regex Identifier();

    [GeneratedRegex("[^A-Za-z0-9]+")]
    private static partial Regex Separators();
}
