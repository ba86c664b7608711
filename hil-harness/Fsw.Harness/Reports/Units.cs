using Fsw.Harness.Halo;

namespace Fsw.Harness.Reports;

/// <param name="PerSi">How many of it make the SI unit.</param>
internal sealed record Unit(string Name, double PerSi = 1)
{
    public static Unit Seconds { get; } = new("s");

    public static Unit Degrees { get; } = new("°", 180 / Math.PI);

    public string Label(string quantity) => Name == "" ? quantity : $"{quantity} ({Name})";

    public string Text(double? si) => Text(si, digits: 4);

    /// <summary>A dash stands for no value.</summary>
    public string Text(double? si, int digits) => si * PerSi is { } value ? $"{Rounded(value, digits)}{(Name is "" or "°" ? "" : " ")}{Name}" : "–";

    private static string Rounded(double value, int digits) =>
        value.ToString(Math.Abs(value) >= Math.Pow(10, digits - 1) && Math.Abs(value) < 1e12 ? "F0" : $"G{digits}", provider: null).Replace('-', '−').Replace('E', 'e');
}

/// <summary>The units that a world is read in. Every axis and cell of a report takes its time and length from here.</summary>
/// <param name="ShortLength">For values in tables that are less than one <paramref name="Length"/>.</param>
internal sealed record Units(Unit Time, Unit Length, Unit ShortLength, string[] AxisNames)
{
    private static readonly Units Table = new(Unit.Seconds, new("m"), new("mm", 1e3), ["x", "y"]);

    private static readonly Dictionary<string, Units> ByWorld = new()
    {
        ["table"] = Table,
        ["orbit"] = Table with { AxisNames = ["x, radial", "y, along-track", "z, normal"] },
        [HaloWorld.Name] = new(new("days", 1 / HaloWorld.DayS), new("km", 1 / HaloWorld.KmM), new("m"), ["x, away from the Sun", "y, along the Earth's motion", "z, ecliptic north"]),
    };

    public static Units Of(string world) => ByWorld.GetValueOrDefault(world, ByWorld["orbit"]);

    /// <summary>By the SI unit that ends a column's or a key's name.</summary>
    public Unit For(string name) => name.Split('_') switch
    {
        [.., "m", "s"] => new("m/s"),
        [.., "m", "s2"] => new("m/s²"),
        [.., "m", "s3"] => new("m/s³"),
        [.., "rad", "s"] => Unit.Degrees with { Name = "°/s" },
        [.., "rad", "s2"] => Unit.Degrees with { Name = "°/s²" },
        [.., "rad"] => Unit.Degrees,
        [.., "m"] => Length,
        [.., "s"] => Time,
        _ => new(""),
    };

    public string Distance(double? metres) => (Math.Abs(metres ?? 0) * Length.PerSi < 1 ? ShortLength : Length).Text(metres);

    public string Text(string name, double? si) => For(name) == Length ? Distance(si) : For(name).Text(si);
}
