using MathNet.Numerics.Distributions;

namespace Fsw.Harness.Flights.Campaigns;

/// <summary>How often something happened, with Clopper and Pearson's exact two-sided bounds (Biometrika 26, 1934).</summary>
internal readonly record struct Rate(int Count, int Runs)
{
    public const double Confidence = 0.95;

    private const double Tail = (1 - Confidence) / 2;

    public double? Fraction => Runs > 0 ? (double)Count / Runs : null;

    public double Lower => Count == 0 ? 0 : Beta.InvCDF(Count, Runs - Count + 1, Tail);

    public double Upper => Count == Runs ? 1 : Beta.InvCDF(Count + 1, Runs - Count, 1 - Tail);
}
