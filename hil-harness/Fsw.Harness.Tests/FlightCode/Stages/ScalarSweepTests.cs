using Fsw.Core.Numerics;

namespace Fsw.Harness.Tests.FlightCode.Stages;

[TestClass]
public class ScalarSweepTests
{
    [TestMethod]
    public void RootsKeepTheirBounds()
    {
        // Their error repeats every few octaves, so those are swept more densely than the rest.
        var arguments = Floats(1, 8, stride: 13).Concat(Floats(float.BitIncrement(Scalar.Tiny), float.MaxValue, stride: 2003));
        AssertWorst(3e-7, arguments, x => Scalar.InverseSqrt(x) * Math.Sqrt(x) - 1);
        AssertWorst(3e-7, arguments, x => Scalar.Sqrt(x) / Math.Sqrt(x) - 1);
        AssertWorst(1e-6, arguments, x => Scalar.Cbrt(-x) / Math.Cbrt(-x) - 1);
    }

    [TestMethod]
    public void ExpKeepsItsBounds()
    {
        AssertWorst(1e-5, BothSigns(16), x => Scalar.Exp(x) / Math.Exp(x) - 1);
        AssertWorst(2e-4, BothSigns(Scalar.MaxExponent), x => Scalar.Exp(x) / Math.Exp(x) - 1);
    }

    [TestMethod]
    public void SineAndCosineKeepTheirBound() => AssertWorst(1.5e-6, BothSigns(Scalar.TwoPi), x =>
    {
        Scalar.SinCos(x, out var sin, out var cos);
        return Math.Max(Math.Abs(sin - Math.Sin(x)), Math.Abs(cos - Math.Cos(x)));
    });

    [TestMethod]
    [DataRow(1e-8f)]
    [DataRow(1f)]
    [DataRow(1e12f)]
    public void TheArctangentKeepsItsBound(float size) => AssertWorst(2e-6, Enumerable.Range(-31_415, 62_831).Select(step => step * 1e-4f), angle =>
    {
        var (y, x) = (size * MathF.Sin(angle), size * MathF.Cos(angle));
        return Scalar.Atan2(y, x) - Math.Atan2(y, x);
    });

    [TestMethod]
    public void AWrappedAngleIsOffByNoMoreThanTheAnglesOwnRounding()
    {
        AssertWorst(2e-7, BothSigns(1e6f), x => Math.IEEERemainder((double)Scalar.WrapAngle(x) - x, Math.Tau) / x);
        AssertWorst(2e-7, BothSigns(1e6f), x => Math.Max(0, Math.Abs(Scalar.WrapAngle(x)) - Math.PI) / x);
    }

    [TestMethod]
    public void NoFiniteAngleGivesASineOrCosineBeyondOne() => AssertWorst(1 + 1.5e-6, BothSigns(float.MaxValue), x =>
    {
        Scalar.SinCos(x, out var sin, out var cos);
        return Math.Max(Math.Abs(sin), Math.Abs(cos));
    });

    private static IEnumerable<float> BothSigns(float limit) => Floats(1e-4f, limit, stride: 401).SelectMany(x => new[] { x, -x });

    private static IEnumerable<float> Floats(float from, float to, int stride)
    {
        for (var bits = BitConverter.SingleToInt32Bits(from); bits < BitConverter.SingleToInt32Bits(to); bits += stride)
            yield return BitConverter.Int32BitsToSingle(bits);
        yield return to;
    }

    private static void AssertWorst(double bound, IEnumerable<float> arguments, Func<float, double> error)
    {
        var (worst, at) = arguments.Max(x => (Math.Abs(error(x)) is var size && double.IsNaN(size) ? double.PositiveInfinity : size, x));
        Console.WriteLine($"worst error {worst:0.00e0} at {at}");
        Assert.IsLessThanOrEqualTo(bound, worst, $"at {at}");
    }
}
