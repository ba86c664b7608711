namespace Fsw.Tests.Support;

/// <summary>A linear congruential generator, which gives the same numbers on both runtimes.</summary>
internal sealed class Seeded
{
    private long state;

    public Seeded(int seed) => state = seed;

    public double Between(double low, double high)
    {
        state = state * 1103515245 + 12345 & 0x7FFFFFFF;
        return low + (high - low) * (state / 2147483648.0);
    }

    public float Within(double limit) => (float)Between(-limit, limit);
}
