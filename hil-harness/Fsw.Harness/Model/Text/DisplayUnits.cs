namespace Fsw.Harness.Model.Text;

/// <param name="PerSi">How many of it make the SI unit.</param>
internal sealed record DisplayUnit(string Name, double PerSi = 1)
{
    public static DisplayUnit Seconds { get; } = new("s");

    public static DisplayUnit Degrees { get; } = new("°", 180 / Math.PI);

    public string Label(string quantity) => Name == "" ? quantity : $"{quantity} ({Name})";

    public string Text(double? si) => Text(si, digits: 4);

    /// <summary>A dash stands for no value.</summary>
    public string Text(double? si, int digits) => si * PerSi is { } value ? $"{Rounded(value, digits)}{(Name is "" or "°" ? "" : " ")}{Name}" : "–";

    private static string Rounded(double value, int digits) =>
        value.ToString(Math.Abs(value) >= Math.Pow(10, digits - 1) && Math.Abs(value) < 1e12 ? "F0" : $"G{digits}", provider: null).Replace('-', '−').Replace('E', 'e');
}

/// <summary>The units that a world is read in. Every axis and cell of a report takes its time and length from here.</summary>
/// <param name="ShortLength">For values in tables that are less than one <paramref name="Length"/>.</param>
internal sealed record DisplayUnits(DisplayUnit Time, DisplayUnit Length, DisplayUnit ShortLength, string[] AxisNames)
{
    public static DisplayUnits Table { get; } = new(DisplayUnit.Seconds, new("m"), new("mm", 1e3), ["x", "y"]);

    /// <summary>By the SI unit that ends a column's or a key's name.</summary>
    public DisplayUnit For(string name) => name.Split('_') switch
    {
        [.., "m", "s"] => new("m/s"),
        [.., "m", "s2"] => new("m/s²"),
        [.., "m", "s3"] => new("m/s³"),
        [.., "rad", "s"] => DisplayUnit.Degrees with { Name = "°/s" },
        [.., "rad", "s2"] => DisplayUnit.Degrees with { Name = "°/s²" },
        [.., "rad"] => DisplayUnit.Degrees,
        [.., "m"] => Length,
        [.., "s"] => Time,
        _ => new(""),
    };

    public string Distance(double? metres) => (Math.Abs(metres ?? 0) * Length.PerSi < 1 ? ShortLength : Length).Text(metres);

    public string Text(string name, double? si) => For(name) == Length ? Distance(si) : For(name).Text(si);
}
