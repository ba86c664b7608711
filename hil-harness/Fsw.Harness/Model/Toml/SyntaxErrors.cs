using System.Text.RegularExpressions;
using Tomlyn.Syntax;

namespace Fsw.Harness.Model.Toml;

/// <summary>Reports the first TOML syntax error with its line, and names the usual slips in plain words.</summary>
internal static class SyntaxErrors
{
    private const int ShownCharacters = 120;

    private const string Secret = @"(?i)^[^#]*(\b(\w*pass(word|wd|phrase)?|psk|secret|key)\W*[=:]|://.*@)";

    private static readonly (string Pattern, string Advice)[] Slips =
    [
        (@"^[^#]*[\u2018\u2019\u201C\u201D\u201E]", "Use straight quotes (\"), not typographic ones."),
        (@"^[^#]*[\u2212\u2013]", "Use a plain hyphen (-) as the minus sign."),
        ("^```", "Remove the Markdown fence."),
        (@"^[^#]*=\s*""[^""]*\\", "In a path, write / for \\, or use single quotes."),
        (@"^[^#=]*=\s*[-+]?\d+,\d", "Write numbers with a decimal point and no commas."),
        (@"^[^#""]*[=\[,]\s*[-+]?(\.\d|\d+\.(?!\d))", "A decimal point needs a digit on each side, as in 0.5."),
        (@"^[^#=]*=\s*(True|False|TRUE|FALSE)\b", "Write true and false in lower case."),
        (@"^[^#=]*=\s*[-+]?(?i:nan|inf|infinity)\b", "The value must be a finite number."),
        (@"^[^#=]*=\s*[-+]?[\d.]+(?>([eE][-+]?\d+)?)\s*[\p{L}°%]", "Write the number alone: the key carries the unit."),
        (@"^[^#=]*=\s*(?!true|false)\p{L}", "Text needs quotes."),
        (@"^\s*\w+\s*:", "Write key = value."),
    ];

    public static InputException Explain(DiagnosticsBag diagnostics, string toml, string sourceName)
    {
        var first = diagnostics.Where(message => message.Kind == DiagnosticMessageKind.Error).MinBy(message => message.Span.Start.Line)!;
        var lines = toml.Split('\n');
        var index = Math.Clamp(first.Span.Start.Line, 0, lines.Length - 1);
        var line = Printable(lines[index].Trim(' ', '\t'));
        var advice = Slips.FirstOrDefault(slip => Regex.IsMatch(line, slip.Pattern)).Advice;
        var detail = Regex.IsMatch(lines[index], Secret) ? $"{advice} The line is not shown, as it may hold a password.".TrimStart() : $"{advice ?? Printable(first.Message)}\n    {line}";
        return new Place(sourceName, index + 1, "").Error($"not valid TOML. {detail}".TrimEnd());
    }

    private static string Printable(string text) =>
        string.Concat(text.Take(ShownCharacters).Select(character => char.IsControl(character) ? ' ' : character));
}
