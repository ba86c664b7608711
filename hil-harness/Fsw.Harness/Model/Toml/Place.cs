namespace Fsw.Harness.Model.Toml;

/// <summary>Where a value stands: its file, its line (from 1) and its dotted key, which is empty for the whole file.</summary>
internal sealed record Place(string Source, int Line, string Key)
{
    public Place Child(string key, int line) => new(Source, line, Key.Length == 0 ? key : $"{Key}.{key}");

    public InputException Error(string cause) =>
        new(Key.Length == 0 ? $"{Source}, line {Line}: {cause}" : $"{Source}, line {Line}: {Key}: {cause}");
}
