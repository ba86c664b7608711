namespace Fsw.Harness.Model.Recordings.Tables;

internal enum Quantity
{
    Length,
    Time,
    Angle,
}

/// <param name="InSi">Metres, seconds or radians to one of it.</param>
internal sealed record ColumnUnit(Quantity Quantity, decimal InSi, string Symbol, params string[] Spellings)
{
    public static readonly ColumnUnit Metre = new(Quantity.Length, 1, "m", "meter", "metre");
    public static readonly ColumnUnit Millimetre = new(Quantity.Length, 0.001m, "mm", "millimeter", "millimetre");
    public static readonly ColumnUnit Second = new(Quantity.Time, 1, "s", "sec", "second");
    public static readonly ColumnUnit Microsecond = new(Quantity.Time, 1e-6m, "us", "\u00B5s", "\u03BCs", "usec", "microsecond");
    public static readonly ColumnUnit Nanosecond = new(Quantity.Time, 1e-9m, "ns", "nsec", "nanosecond");
    public static readonly ColumnUnit Radian = new(Quantity.Angle, 1, "rad", "radian");
    public static readonly ColumnUnit Degree = new(Quantity.Angle, 0.0174532925199432957692369077m, "deg", "°", "º", "degree");

    public static readonly IReadOnlyList<ColumnUnit> All =
    [
        Metre,
        new(Quantity.Length, 0.1m, "dm", "decimeter", "decimetre"),
        new(Quantity.Length, 0.01m, "cm", "centimeter", "centimetre"),
        Millimetre,
        new(Quantity.Length, 1000, "km", "kilometer", "kilometre"),
        new(Quantity.Length, 0.0254m, "in", "inch", "inches"),
        new(Quantity.Length, 0.3048m, "ft", "foot", "feet"),
        Second,
        new(Quantity.Time, 0.001m, "ms", "msec", "millis", "millisecond"),
        Microsecond,
        Nanosecond,
        new(Quantity.Time, 60, "min", "minute"),
        Radian,
        Degree,
    ];

    /// <summary>By symbol or name, in any letter case and with or without brackets. Null if there is none.</summary>
    public static ColumnUnit? Find(string text)
    {
        var word = text.Trim(' ', '[', ']', '(', ')', '.');
        return All.FirstOrDefault(unit => Is(unit.Symbol) || unit.Spellings.Any(name => Is(name) || Is($"{name}s")));

        bool Is(string name) => word.Equals(name, StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>At most one of each quantity, with commas between.</summary>
    public static ColumnUnit[] List(string text, Func<string, InputException> error)
    {
        ColumnUnit[] units = [.. text.Split(',').Select(word => Find(word) ?? throw error($"there is no unit '{word}'. Choose from: {string.Join(", ", All)}."))];
        return units.DistinctBy(unit => unit.Quantity).Count() == units.Length ? units : throw error("give at most one unit each of length, time and angle.");
    }

    public static string Symbols(Quantity quantity) => string.Join(", ", All.Where(unit => unit.Quantity == quantity).Select(unit => unit.Symbol));

    public override string ToString() => Symbol;
}
