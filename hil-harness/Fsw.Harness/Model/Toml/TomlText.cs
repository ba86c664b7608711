using System.Globalization;
using System.Text;

namespace Fsw.Harness.Model.Toml;

/// <summary>Writes a validated tree back as TOML, without its comments. Its keys need no quotes.</summary>
internal static class TomlText
{
    public static string Of(Section root)
    {
        var text = new StringBuilder();
        Append(text, root, prefix: "");
        return text.ToString();
    }

    private static void Append(StringBuilder text, Section section, string prefix)
    {
        foreach (var (key, field) in section.Fields.Where(entry => TablesIn(entry.Value).Count == 0))
            text.Append(key).Append(" = ").Append(ValueOf(field)).Append('\n');

        foreach (var (key, field) in section.Fields)
        {
            foreach (var table in TablesIn(field))
            {
                text.Append(field.IsList ? $"\n[[{prefix}{key}]]\n" : $"\n[{prefix}{key}]\n");
                Append(text, table, $"{prefix}{key}.");
            }
        }
    }

    private static List<Section> TablesIn(Field field) =>
        [.. (field.IsList ? field.Items() : [field]).Select(item => item.Value).OfType<Section>()];

    private static string ValueOf(Field field) => field.Value switch
    {
        double number => number.ToString("R", CultureInfo.InvariantCulture),
        bool flag => flag ? "true" : "false",
        string text => $"\"{string.Concat(text.Select(Escaped))}\"",
        _ => $"[{string.Join(", ", field.Items().Select(ValueOf))}]",
    };

    private static string Escaped(char letter) => letter is '"' or '\\' ? $"\\{letter}" : char.IsControl(letter) ? $"\\u{(int)letter:X4}" : $"{letter}";
}
