namespace Fsw.Harness.Model.Toml;

/// <summary>A TOML table. A reader first names the keys it knows, so a misspelt key is never taken for a missing one.</summary>
internal sealed class Section(Place place, Section? parent = null)
{
    private readonly OrderedDictionary<string, Field> fields = [];
    private string[] allowedKeys = [];

    public Place Place => place;

    public IEnumerable<KeyValuePair<string, Field>> Fields => fields;

    public Field? this[string key] => fields.GetValueOrDefault(key);

    public Field Required(string key) => this[key] ?? throw place.Error($"'{key}' is missing.");

    /// <summary>The table under <paramref name="key"/>, or an empty one, in which every default applies.</summary>
    public Section Child(string key) => this[key]?.Section() ?? new Section(place.Child(key, place.Line));

    public IReadOnlyList<Section> Children(string key, int maxCount) => this[key]?.Sections(maxCount) ?? [];

    /// <summary>The key's place, or the table's when the key was left to its default.</summary>
    public Place PlaceOf(string key) => this[key]?.Place ?? place.Child(key, place.Line);

    /// <summary>The free-text name, or the file's when there is none.</summary>
    public string NameOrFileName() =>
        this["name"]?.Text().Trim() is { Length: > 0 } name ? name : Path.GetFileNameWithoutExtension(place.Source);

    public void AllowOnly(params string[] keys)
    {
        allowedKeys = keys;
        foreach (var (key, field) in fields)
        {
            if (!keys.Contains(key))
                throw field.Error($"unknown key. {parent?.Claim(key) ?? Names.Suggest(key, keys)}");
        }
    }

    /// <summary>Refuses keys that are right elsewhere, with a better reason than "unknown".</summary>
    public void Refuse(IEnumerable<string> keys, string cause)
    {
        if (keys.Select(key => this[key]).FirstOrDefault(field => field is not null) is { } misplaced)
            throw misplaced.Error(cause);
    }

    public void Add(string key, Field field)
    {
        if (!fields.TryAdd(key, field))
            throw field.Error($"given twice; the first is on line {fields[key].Place.Line}.");
    }

    public void Set(string key, object value) => fields[key] = new(PlaceOf(key), value);

    public void SetList(string key, IEnumerable<object> items) => Set(key, items.Select(item => new Field(PlaceOf(key), item)).ToList());

    // Adding zero turns −0 into 0.
    public void SetVector(string key, Vec3 vector, int axes) => SetList(key, new object[] { vector.X + 0, vector.Y + 0, vector.Z + 0 }.Take(axes));

    /// <summary>In degrees.</summary>
    public void SetAngle(string key, double angleRad) => Set(key, Math.Round(Math.IEEERemainder(double.RadiansToDegrees(angleRad), 360), 4));

    /// <summary>With none, the key is left out.</summary>
    public void SetTables(string key, IReadOnlyList<Section> tables)
    {
        if (tables.Count > 0)
            SetList(key, tables);
        else
            Remove(key);
    }

    public void Remove(string key) => fields.Remove(key);

    /// <summary>As <see cref="Child"/>, but a table that was absent is added.</summary>
    public Section Open(string key)
    {
        var child = Child(key);
        Set(key, child);
        return child;
    }

    /// <summary>A key added at the end of a file lands in the last table, whichever it was meant for.</summary>
    private string? Claim(string key)
    {
        if (!allowedKeys.Contains(key) || fields.ContainsKey(key))
            return parent?.Claim(key);
        return parent is null
            ? "If it is meant for the whole file, move it above the first [table] header."
            : $"If it is meant for the {place.Key}, move it up, under the header on line {place.Line}.";
    }
}
