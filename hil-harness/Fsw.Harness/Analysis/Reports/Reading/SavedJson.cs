using System.Text.Json;

namespace Fsw.Harness.Analysis.Reports.Reading;

/// <summary>A value in a saved summary. What is absent reads as nothing, and what has the wrong type is refused by name.</summary>
internal sealed class SavedJson(JsonElement value, string file, string key)
{
    private const int MaxBytes = 64_000_000;

    public bool Exists => value.ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Null);

    public double? Number => !Has("a number", JsonValueKind.Number) ? null : value.TryGetDouble(out var number) && double.IsFinite(number) ? number : throw Wrong("a number");

    public string Text
    {
        get
        {
            try
            {
                return Has("text", JsonValueKind.String) ? value.GetString()! : "";
            }
            catch (InvalidOperationException)
            {
                throw Wrong("valid Unicode");
            }
        }
    }

    public bool Flag => value.ValueKind != JsonValueKind.False && Has("true or false", JsonValueKind.True);

    public SavedJson[] Items => Has("a list", JsonValueKind.Array) ? [.. value.EnumerateArray().Select((item, i) => new SavedJson(item, file, $"{key}[{i}]"))] : [];

    public IEnumerable<string> Texts => Items.Select(item => item.Text);

    public IEnumerable<string> Keys => Has("an object", JsonValueKind.Object) ? value.EnumerateObject().Select(each => each.Name) : [];

    public SavedJson this[string name] =>
        new(Has("an object", JsonValueKind.Object) && value.TryGetProperty(name, out var child) ? child : default, file, key == "" ? name : $"{key}.{name}");

    /// <summary>Null if there is no such file.</summary>
    public static SavedJson? Load(string path, int format) => File.Exists(path) ? Parse(TextFile.Read(path, MaxBytes), path, format) : null;

    public static SavedJson Parse(string json, string path, int format)
    {
        SavedJson root;
        try
        {
            root = new(JsonElement.Parse(json), path, "");
        }
        catch (JsonException error)
        {
            throw new InputException($"{path}, line {error.LineNumber + 1}: the file is damaged or cut short.");
        }

        var found = root["format"].Number;
        if (found > format)
            throw new InputException($"{path} has format {found}, from a newer fsw. This one reads format {format}.");
        if (found is null || !root["passed"].Exists)
            throw new InputException($"{path} has no format or no verdict, so fsw did not write it.");
        return root;
    }

    private bool Has(string what, JsonValueKind kind) => Exists && (value.ValueKind == kind ? true : throw Wrong(what));

    private InputException Wrong(string what) => new($"{file}: {(key == "" ? "the content" : key)} must be {what}.");
}
