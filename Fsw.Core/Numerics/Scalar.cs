namespace Fsw.Core.Numerics;

/// <summary>
/// Elementary functions from +, − and × alone, so that the desktop and the device agree bit for
/// bit. None divides by a variable, and none gives a NaN or an infinity for a finite argument.
/// </summary>
internal static class Scalar
{
    public const float Pi = 3.14159265f;
    public const float TwoPi = 6.28318531f;

    /// <summary>Roots treat anything up to this as zero.</summary>
    public const float Tiny = 1e-18f;

    /// <summary>The smallest divisor that <see cref="Ratio"/> uses.</summary>
    public const float MinDivisor = 1e-9f;

    public const float MaxExponent = 32;

    private const float MaxAngleRad = 1e6f;
    private const long InverseSqrtBias = 0x5FE6EB50C7B537A9;
    private const long InverseCbrtBias = 0x553EF0FF289DD796;

    /// <summary>1/√x within 3e-7 of its value; zero for x up to <see cref="Tiny"/>.</summary>
    public static Real InverseSqrt(Real x)
    {
        if (x <= Tiny)
            return 0;

        // Halving a double's bits halves its exponent, which gives the root within 3.5 %.
#if FIXED_POINT
        Real root = Real.FromLogBits(InverseSqrtBias - (Real.ToLogBits(x) >> 1));
#else
        Real root = (Real)System.BitConverter.Int64BitsToDouble(InverseSqrtBias - (System.BitConverter.DoubleToInt64Bits(x) >> 1));
#endif
        Real error = 1f - x * root * root;
        root += root * error * (0.5f + error * (0.375f + error * 0.3125f));
        return root * (1.5f - 0.5f * (x * root * root));
    }

    /// <summary>√x within 3e-7 of its value; zero for x up to <see cref="Tiny"/>.</summary>
    public static Real Sqrt(Real x) => x * InverseSqrt(x);

    /// <summary>The signed cube root within 1e-6 of its value; zero for |x| up to <see cref="Tiny"/>.</summary>
    public static Real Cbrt(Real x)
    {
        Real size = x < 0f ? -x : x;
        if (size <= Tiny)
            return 0;

#if FIXED_POINT
        Real inverse = Real.FromLogBits(InverseCbrtBias - Real.ToLogBits(size) / 3);
#else
        Real inverse = (Real)System.BitConverter.Int64BitsToDouble(InverseCbrtBias - System.BitConverter.DoubleToInt64Bits(size) / 3);
#endif
        Real error = 1f - size * inverse * inverse * inverse;
        inverse += inverse * error * (1f / 3 + error * (2f / 9 + error * (14f / 81)));
        inverse += inverse * (1f - size * inverse * inverse * inverse) / 3f;
        return x * inverse * inverse;
    }

    /// <summary>eˣ within 1e-5 of its value for |x| up to 16, and within 2e-4 up to 32, where x is clamped.</summary>
    public static Real Exp(Real x)
    {
        x = (x > MaxExponent ? MaxExponent : x < -MaxExponent ? -MaxExponent : x) / 64f;
        x = 1f + x * (1f + x * (0.5f + x * (1f / 6 + x * (1f / 24 + x * (1f / 120 + x * (1f / 720))))));
        x *= x;
        x *= x;
        x *= x;
        x *= x;
        x *= x;
        return x * x;
    }

    /// <summary>Sine and cosine, each within 1.5e-6 for angles up to ±2π.</summary>
    public static void SinCos(Real angleRad, out Real sin, out Real cos)
    {
        // The series converge fast on a quarter of the angle; doubling twice restores it.
        Real quarter = WrapAngle(angleRad) * 0.25f;
        Real square = quarter * quarter;
        Real quarterSin = quarter * (1f - square * (1f / 6 - square * (1f / 120 - square * (1f / 5040 - square * (1f / 362880)))));
        Real quarterCos = 1f - square * (0.5f - square * (1f / 24 - square * (1f / 720 - square * (1f / 40320))));
        Real halfSin = 2f * quarterSin * quarterCos;
        Real halfCos = 1f - 2f * quarterSin * quarterSin;
        sin = 2f * halfSin * halfCos;
        cos = 1f - 2f * halfSin * halfSin;
    }

    /// <summary>The direction of (x, y) within 2e-6 rad, if either is larger than <see cref="MinDivisor"/>; zero at the origin.</summary>
    public static Real Atan2(Real y, Real x)
    {
        Real across = y < 0f ? -y : y, along = x < 0f ? -x : x;
        Real tangent = across > along ? Ratio(along, across) : Ratio(across, along);

        // The series converges fast on half the angle.
        Real half = Ratio(tangent, 1f + Sqrt(1f + tangent * tangent)), square = half * half;
        Real angle = 2f * half * (1f - square * (1f / 3 - square * (1f / 5 - square * (1f / 7 - square * (1f / 9 - square * (1f / 11 - square * (1f / 13)))))));
        if (across > along)
            angle = 0.5f * Pi - angle;
        if (x < 0f)
            angle = Pi - angle;
        return y < 0f ? -angle : angle;
    }

    /// <summary>The same direction within ±π, to the angle's own rounding; zero beyond a million radians.</summary>
    public static Real WrapAngle(Real angleRad)
    {
        if (angleRad > Pi)
            return angleRad > MaxAngleRad ? 0 : angleRad - TwoPi * (Real)(int)(angleRad / TwoPi + 0.5f);
        if (angleRad < -Pi)
            return angleRad < -MaxAngleRad ? 0 : angleRad - TwoPi * (Real)(int)(angleRad / TwoPi - 0.5f);
        return angleRad;
    }

    /// <summary>The value, kept within ±<paramref name="limit"/>.</summary>
    public static Real Clamp(Real value, Real limit) => value > limit ? limit : value < -limit ? -limit : value;

    /// <summary>Division by a positive quantity that might be zero, where nanoCLR would throw.</summary>
    public static Real Ratio(Real numerator, Real divisor) => divisor > MinDivisor ? numerator / divisor : numerator / MinDivisor;
}
