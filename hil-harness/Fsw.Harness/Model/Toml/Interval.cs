namespace Fsw.Harness.Model.Toml;

/// <summary>The values that a key may take, ends included, and advice for a value beyond either end.</summary>
internal sealed record Interval(double Min, double Max, string? IfBelow = null, string? IfAbove = null)
{
    public static Interval Within(double magnitude, string? ifBeyond = null) => new(-magnitude, magnitude, ifBeyond, ifBeyond);

    /// <summary>Why the value is refused, or null.</summary>
    public string? Objection(double value)
    {
        if (value >= Min && value <= Max)
            return null;
        if (!double.IsFinite(value))
            return $"must be a finite number, not {(double.IsNaN(value) ? "nan" : "inf")}.";
        if (value < 0 && Min >= 0)
            return $"must not be negative, but is {value}.";
        return $"must be from {Min:G10} to {Max:G10}, but is {value}. {(value < Min ? IfBelow : IfAbove)}".TrimEnd();
    }
}
