namespace Fsw.Harness.Model.Numerics;

/// <summary>
/// SplitMix64 (Steele, Lea and Flood). <see cref="Random"/> may change between .NET versions, and
/// library generators take 32-bit seeds, which collide over a campaign's streams.
/// </summary>
internal sealed class SeededRandom(int seed, int stream)
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;

    private ulong _state = Mix(((ulong)(uint)seed << 32) | (uint)stream);
    private double? _spareNormal;

    /// <summary>In [0, 1).</summary>
    public double Uniform()
    {
        _state += GoldenGamma;
        return (Mix(_state) >> 11) * (1.0 / (1L << 53));
    }

    public double Uniform(double low, double high) => low + (high - low) * Uniform();

    /// <summary>Between −<paramref name="limit"/> and <paramref name="limit"/>.</summary>
    public double Within(double limit) => Uniform(-limit, limit);

    /// <summary>A whole number from 0 to <paramref name="count"/> − 1.</summary>
    public int Below(int count) => (int)(Uniform() * count);

    public T OneOf<T>(IReadOnlyList<T> items) => items[Below(items.Count)];

    /// <summary>Zero mean and unit variance, by Marsaglia's polar method.</summary>
    public double Normal()
    {
        if (_spareNormal is { } spare)
        {
            _spareNormal = null;
            return spare;
        }

        double x, y, radiusSquared;
        do
        {
            x = Uniform(-1, 1);
            y = Uniform(-1, 1);
            radiusSquared = x * x + y * y;
        }
        while (radiusSquared is >= 1 or 0);

        var scale = Math.Sqrt(-2 * Math.Log(radiusSquared) / radiusSquared);
        _spareNormal = y * scale;
        return x * scale;
    }

    /// <summary>A unit vector, uniform on the circle or the sphere.</summary>
    public Vec3 Direction(bool planar) => new Vec3(Normal(), Normal(), planar ? 0 : Normal()).Direction;

    /// <summary>Uniform in the unit disc or ball.</summary>
    public Vec3 InBall(bool planar) => Direction(planar) * (planar ? Math.Sqrt(Uniform()) : Math.Cbrt(Uniform()));

    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
