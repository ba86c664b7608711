namespace Fsw.Harness.Model.Toml;

/// <summary>One TOML value. Each method gives it as one type, or refuses it by file, line and key.</summary>
/// <param name="Value">A double, string, bool, <see cref="Toml.Section"/> or list of fields; null for a date or time.</param>
internal sealed record Field(Place Place, object? Value)
{
    public bool IsList => Value is List<Field>;

    public bool IsText => Value is string;

    public InputException Error(string cause) => Place.Error(cause);

    public string Text() => Value as string ?? throw Expected("text in quotes");

    public bool Flag() => Value as bool? ?? throw Expected("true or false");

    public double Number(Interval allowed)
    {
        var number = Value as double? ?? throw Expected(IsText ? "a number, without quotes or a unit" : "a number");
        return allowed.Objection(number) is { } objection ? throw Error(objection) : number;
    }

    public int Integer(Interval allowed)
    {
        var number = Number(allowed);
        return double.IsInteger(number) ? (int)number : throw Expected("a whole number");
    }

    public T Choice<T>(IReadOnlyDictionary<string, T> choices)
    {
        var typed = Text();
        return choices.Keys.FirstOrDefault(name => Names.Match(typed, name)) is { } match
            ? choices[match]
            : throw Error($"'{typed}' is not known. {Names.Suggest(typed, [.. choices.Keys])}");
    }

    public IReadOnlyList<Field> Items() => Value as List<Field> ?? throw Expected("a list in square brackets");

    /// <summary>Exactly two or three parts. With two, Z is zero.</summary>
    public Vec3 Vector(int axes, Interval allowed)
    {
        if (Value is not List<Field> parts || parts.Count != axes)
            throw Expected(axes == 2 ? "two numbers, [x, y]" : "three numbers, [x, y, z]");
        return new(parts[0].Number(allowed), parts[1].Number(allowed), axes == 3 ? parts[2].Number(allowed) : 0);
    }

    /// <summary>A vector, or one number that stands for every axis.</summary>
    public Vec3 PerAxis(int axes, Interval allowed)
    {
        if (IsList)
            return Vector(axes, allowed);
        var number = Number(allowed);
        return new(number, number, axes == 3 ? number : 0);
    }

    public Section Section() => Value as Section ?? throw Expected($"one table, headed [{Place.Key}]");

    public IReadOnlyList<Section> Sections(int maxCount)
    {
        if (Value is not List<Field> items)
            throw Expected($"tables headed [[{Place.Key}]], with double brackets");
        if (items.Count > maxCount)
            throw items[maxCount].Error($"there are {items.Count}, and the limit is {maxCount}.");
        return items.ConvertAll(item => item.Value as Section ?? throw item.Expected("a table of keys"));
    }

    private InputException Expected(string what) => Error($"expected {what}, but found {Describe()}.");

    private string Describe() => Value switch
    {
        double number => $"the number {number}",
        string text => $"the text \"{text}\"",
        bool flag => flag ? "true" : "false",
        List<Field> items => $"a list of {items.Count}",
        Toml.Section => "a table",
        _ => "a date or time",
    };
}
