using System.Globalization;

namespace Fsw.Harness.Analysis.Reports.Paper;

/// <summary>The range of an axis, and its round ticks.</summary>
/// <param name="Low">On a logarithmic axis, a power of ten, as is <paramref name="High"/>.</param>
internal sealed record AxisScale(double Low, double High, bool IsLog = false)
{
    /// <param name="room">The share of the range that is added at each end.</param>
    public static AxisScale Around(IEnumerable<double> values, bool isLog, double room)
    {
        double[] shown = [.. values.Select(value => isLog ? Math.Log10(value) : value).Where(double.IsFinite).DefaultIfEmpty()];
        var (low, high) = (shown.Min(), shown.Max());

        // Single precision holds nothing finer.
        var spare = high - low > 1e-5 * Math.Abs(high) + 1e-30 ? room * (high - low) : isLog || Math.Abs(high) < 1e-20 ? 1 : Math.Abs(high) / 10;
        return new(low - spare, high + spare, isLog);
    }

    public static double RoundStep(double least)
    {
        var decade = Math.Pow(10, Math.Floor(Math.Log10(least)));
        return decade * (least / decade) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
    }

    /// <summary>From 0 at the low end to 1 at the high. It is not finite for a value that the axis cannot show.</summary>
    public double ShareOf(double value) => ((IsLog ? Math.Log10(value) : value) - Low) / (High - Low);

    /// <summary>At most about so many, and at least two unless they must be whole.</summary>
    public (double Value, string Label)[] Ticks(double most, bool areWhole = false)
    {
        if (IsLog && High - Low > 2)
        {
            var powers = Multiples(Low, High, Math.Min(Math.Ceiling((High - Low) / most), Math.Floor((High - Low) / 2)));
            return Low > -3 && High < 4 ? Labelled([.. powers.Select(power => Math.Pow(10, power))]) : [.. powers.Select(power => (Math.Pow(10, power), $"10^{(power < 0 ? "−" : "")}{Math.Abs((int)power)}"))];
        }

        if (IsLog && High - Low > 0.8)
            return Labelled([.. Multiples(Math.Floor(Low), High, 1).SelectMany(power => (double[])[Math.Pow(10, power), 2 * Math.Pow(10, power), 5 * Math.Pow(10, power)]).Where(value => ShareOf(value) is >= 0 and <= 1)]);

        var (low, high) = IsLog ? (Math.Pow(10, Low), Math.Pow(10, High)) : (Low, High);
        var step = RoundStep((high - low) / most);
        if (Multiples(low, high, step).Length < 2)
            step = RoundStep(step / 2.6);
        return Labelled(Multiples(low, high, areWhole ? Math.Max(step, 1) : step));
    }

    public static (double Value, string Label)[] Labelled(double[] values)
    {
        var format = values.Select(Math.Abs).DefaultIfEmpty().Max() is < 1e-3 or >= 1e6 ? "0.######e0" : "0.##########";
        return [.. values.Select(value => (value, value == 0 ? "0" : value.ToString(format, CultureInfo.InvariantCulture).Replace('-', '−').Replace("e", "×10^")))];
    }

    public static double[] Multiples(double low, double high, double step)
    {
        var (first, last) = (Math.Ceiling(low / step - 1e-6), Math.Floor(high / step + 1e-6));
        return [.. Enumerable.Range(0, (int)Math.Max(last - first + 1, 0)).Select(i => (first + i) * step)];
    }
}
