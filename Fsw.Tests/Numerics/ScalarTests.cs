namespace Fsw.Tests.Numerics;

[TestClass]
public class ScalarTests
{
    [TestMethod]
    public void RootsUndoPowers()
    {
        for (double x = 1e-5; x < 1e9; x *= 2.7)
        {
            Check.Near(x, Scalar.Sqrt((float)(x * x)), 3.5e-7 * x, "square root");
            Check.Near(1 / x, Scalar.InverseSqrt((float)(x * x)), 3.5e-7 / x, "inverse square root");
            Check.Near(-x, Scalar.Cbrt((float)(-x * x * x)), 1e-6 * x, "cube root");
        }
    }

    [TestMethod]
    public void ZeroAndNegativeArgumentsAreSafe()
    {
        Check.Near(0, Scalar.Sqrt(0), 0, "root of zero");
        Check.Near(0, Scalar.Sqrt(-4), 0, "root of a negative");
        Check.Near(0, Scalar.InverseSqrt(0), 0, "inverse root of zero");
        Check.Near(0, Scalar.Cbrt(0), 0, "cube root of zero");
        Check.Near(2e9, Scalar.Ratio(2, 0), 1e3, "ratio to zero");
    }

    [TestMethod]
    public void ExpMatchesItsSeriesAndIsClamped()
    {
        for (float x = -16; x <= 16; x += 1.28f)
            Check.Near(1, Scalar.Exp(x) / Series.Exp(x), 1e-5, "exp");
        Check.Near(1, Scalar.Exp(1e30f) / 7.896296e13, 2e-4, "exp at the upper clamp");
        Check.Near(1, Scalar.Exp(-1e30f) / 1.2664166e-14, 2e-4, "exp at the lower clamp");
    }

    [TestMethod]
    public void SineAndCosineMatchTheirSeries()
    {
        for (float angleRad = -6.28f; angleRad < 6.28f; angleRad += 0.37f)
        {
            Scalar.SinCos(angleRad, out float sin, out float cos);
            Check.Near(Series.Sin(angleRad), sin, 1.5e-6, "sine");
            Check.Near(Series.Cos(angleRad), cos, 1.5e-6, "cosine");
            Check.Near(Series.Wrap(5 * angleRad), Scalar.WrapAngle(5 * angleRad), 1e-5, "wrapped angle");
        }
    }

    [TestMethod]
    public void LimitsShortenAVectorAndKeepItsDirection()
    {
        var vector = new Vector { X = 3, Y = -4, Z = 12 };
        Assert.IsFalse(vector.LimitLength(13));
        Assert.IsTrue(vector.LimitLength(6.5f));
        Check.Near(new[] { 1.5, -2, 6 }, vector, 1e-5, "length limit");
        Assert.IsFalse(vector.LimitComponents(6.1f));
        Assert.IsTrue(vector.LimitComponents(3));
        Check.Near(new[] { 0.75, -1, 3 }, vector, 1e-5, "component limit");
    }
}
