using System.Text.RegularExpressions;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace Fsw.Harness.Model.Toml;

/// <summary>Turns Tomlyn's syntax tree into sections and fields that remember their lines.</summary>
internal static partial class TomlTree
{
    private const int MaxKeyParts = 16;

    public static Section Parse(string toml, string sourceName)
    {
        var text = WithPlainSpaces(TextFile.Normalise(toml));
        if (string.IsNullOrWhiteSpace(text))
            throw new InputException($"{sourceName}: the file is empty.");

        var document = ParseSyntax(text, sourceName);
        var root = new Section(new Place(sourceName, 1, ""));
        var headed = new HashSet<Section>();
        Fill(root, document.KeyValues);
        foreach (var table in document.Tables)
        {
            var line = LineOf(table.Name!);
            var path = PathOf(table.Name!);
            var parent = Descend(root, path[..^1], line);
            var section = table is TableArraySyntax ? Append(parent, path[^1], line) : Open(parent, path[^1], line);
            if (!headed.Add(section))
                throw parent.Place.Child(path[^1], line).Error($"given twice; the first is on line {section.Place.Line}.");
            Fill(section, table.Items);
        }

        return root;
    }

    /// <summary>Text copied from a web page holds no-break spaces, which TOML refuses and nobody can see.</summary>
    private static string WithPlainSpaces(string toml) =>
        StringCommentOrOddSpace().Replace(toml, match => match.Groups["space"].Success ? " " : match.Value);

    [GeneratedRegex("""
        "(?>[^"\\\n]+|\\.)*"?|'[^'\n]*'?|#.*|(?<space>[\u00A0\u2009\u200B\u202F\u3000\uFEFF])
        """)]
    private static partial Regex StringCommentOrOddSpace();

    private static DocumentSyntax ParseSyntax(string toml, string sourceName)
    {
        try
        {
            // Repeated keys are found while the tree is built, where both lines are known.
            var document = SyntaxParser.Parse(toml, sourceName, validate: false);
            return document.HasErrors ? throw SyntaxErrors.Explain(document.Diagnostics, toml, sourceName) : document;
        }
        catch (TomlException error)
        {
            throw new InputException($"{sourceName}: not valid TOML. {error.Message}");
        }
    }

    private static void Fill(Section section, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (var pair in pairs)
        {
            var line = LineOf(pair.Key!);
            var path = PathOf(pair.Key!);
            var owner = Descend(section, path[..^1], line);
            owner.Add(path[^1], FieldOf(pair.Value!, owner.Place.Child(path[^1], line)));
        }
    }

    private static Field FieldOf(ValueSyntax value, Place place) => new(place, value switch
    {
        IntegerValueSyntax integer => (double)integer.Value,
        FloatValueSyntax real => real.Value,
        StringValueSyntax text => text.Value ?? "",
        BooleanValueSyntax flag => flag.Value,
        ArraySyntax list => list.Items.Select(item => FieldOf(item.Value!, place with { Line = LineOf(item.Value!) })).ToList(),
        InlineTableSyntax table => SectionOf(table, place),
        _ => null,
    });

    private static Section SectionOf(InlineTableSyntax table, Place place)
    {
        var section = new Section(place);
        Fill(section, table.Items.Select(item => item.KeyValue!));
        return section;
    }

    /// <summary>On the way down a dotted name, a list of tables stands for its latest table.</summary>
    private static Section Descend(Section from, string[] path, int line) => path.Length < MaxKeyParts
        ? path.Aggregate(from, (parent, key) =>
            parent[key]?.Value is List<Field> and [.., { Value: Section latest }] ? latest : Open(parent, key, line))
        : throw (from.Place with { Line = line }).Error($"a dotted key may be at most {MaxKeyParts} levels deep.");

    private static Section Open(Section parent, string key, int line)
    {
        if (parent[key]?.Value is Section existing)
            return existing;
        var section = new Section(parent.Place.Child(key, line), parent);
        parent.Add(key, new Field(section.Place, section));
        return section;
    }

    private static Section Append(Section parent, string key, int line)
    {
        var section = new Section(parent.Place.Child(key, line), parent);
        if (parent[key]?.Value is not List<Field> tables)
            parent.Add(key, new Field(section.Place, tables = []));
        tables.Add(new Field(section.Place, section));
        return section;
    }

    private static string[] PathOf(KeySyntax key) => [NameOf(key.Key), .. key.DotKeys.Select(part => NameOf(part.Key))];

    private static string NameOf(BareKeyOrStringValueSyntax? key) =>
        (key as BareKeySyntax)?.Key?.Text ?? (key as StringValueSyntax)?.Value ?? "";

    private static int LineOf(SyntaxNode node) => node.Span.Start.Line + 1;
}
