using CsCheck;

namespace Fsw.Harness.Tests.FlightCode.Stages;

internal static class Cases
{
    /// <summary>The same cases in every run, which Sample's own seed does not give.</summary>
    public static IEnumerable<T> Seeded<T>(this Gen<T> generator, int count)
    {
        var random = new PCG(stream: 1, seed: 1);
        for (var i = 0; i < count; i++)
            yield return generator.Generate(random, null, out _);
    }

    /// <summary>Evenly spread, where Gen.Double favours round numbers.</summary>
    public static Gen<double> Between(double low, double high) => Gen.Int[0, 1_000_000].Select(i => low + (high - low) * i / 1e6);
}
