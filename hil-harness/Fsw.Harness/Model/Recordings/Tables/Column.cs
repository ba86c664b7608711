using System.Text.RegularExpressions;

namespace Fsw.Harness.Model.Recordings.Tables;

/// <param name="Index">From 0.</param>
/// <param name="Title">As the file has it.</param>
/// <param name="Key">The title's letters and digits in lower case, without its unit.</param>
/// <param name="UnitText">Blank if it has none. It may be one that is not known.</param>
internal sealed partial record Column(int Index, string Title, string Key, string UnitText)
{
    public ColumnUnit? Unit => ColumnUnit.Find(UnitText);

    /// <summary>What its format uses, if the title gives no unit.</summary>
    public ColumnUnit? UsualUnit { get; init; }

    /// <summary>For whole seconds: the column of what is added to them, in its <see cref="UsualUnit"/>.</summary>
    public Column? Fraction { get; init; }

    /// <summary>Reads titles such as <c>X [mm]</c>, <c>Time (ms)</c>, <c>x_m</c>, <c>t/s</c> and <c>yaw in deg</c>.</summary>
    public static Column Titled(int index, string title)
    {
        var (name, unit) = Bracketed().Match(title) is { Success: true } bracketed ? (bracketed.Groups[1].Value, bracketed.Groups[2].Value.Trim())
            : Suffixed().Match(title) is { Success: true } suffixed && ColumnUnit.Find(suffixed.Groups[2].Value) is not null ? (suffixed.Groups[1].Value, suffixed.Groups[2].Value)
            : (title, "");
        return new(index, title, KeyOf(name), unit);
    }

    public static string KeyOf(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    public override string ToString() => Title == "" ? $"column {Index + 1}" : $"'{Title}'";

    // Digits alone are an index, as in q[0].
    [GeneratedRegex(@"^(.*)[\[(](?![0-9]+[\])])([^\[\]()]*)[\])]$")]
    private static partial Regex Bracketed();

    [GeneratedRegex(@"^(.{1,200}?)(?:[\s_]in[\s_]|[\s_/,.-]+|(?=°))([^\s_/,.-]+)$", RegexOptions.IgnoreCase)]
    private static partial Regex Suffixed();
}
