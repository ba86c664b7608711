using System;
using System.Numerics;

namespace Fsw.Core.Numerics;

/// <summary>
/// Q31.32 fixed point: ±2.1e9 in steps of 2.3e-10. Every operation rounds to nearest, and saturates
/// and counts it rather than wrap. Floating point only carries literals and settings in.
/// </summary>
public readonly record struct Fixed(long Raw)
{
    private const int FractionBits = 32;
    private const double One = 1L << FractionBits;
    private const int MantissaBits = 52;
    private const int ExponentBias = 1023 - FractionBits;

    [ThreadStatic]
    private static long saturations;

    /// <summary>How many results on this thread have not fitted.</summary>
    public static long Saturations => saturations;

    public static implicit operator Fixed(int value) => new((long)value << FractionBits);

    public static implicit operator Fixed(float value) => (Fixed)(double)value;

    public static explicit operator Fixed(double value) =>
        Math.Abs(value) < long.MaxValue / One ? new((long)Math.Round(value * One)) : Saturated(value < 0);

    public static explicit operator double(Fixed value) => value.Raw / One;

    /// <summary>Rounds towards zero, as a cast from floating point does.</summary>
    public static explicit operator int(Fixed value) => (int)(value.Raw / (1L << FractionBits));

    public static Fixed operator -(Fixed value) => new(-value.Raw);

    public static Fixed operator +(Fixed a, Fixed b) => Fit((Int128)a.Raw + b.Raw);

    public static Fixed operator -(Fixed a, Fixed b) => Fit((Int128)a.Raw - b.Raw);

    public static Fixed operator *(Fixed a, Fixed b) => Fit(Math.BigMul(a.Raw, b.Raw) + (1L << FractionBits - 1) >> FractionBits);

    public static Fixed operator /(Fixed a, Fixed b)
    {
        if (b.Raw == 0)
            return Saturated(a.Raw < 0);
        Int128 halves = ((Int128)a.Raw << FractionBits + 1) / b.Raw;
        return Fit((halves + Int128.Sign(halves)) / 2);
    }

    public static bool operator <(Fixed a, Fixed b) => a.Raw < b.Raw;

    public static bool operator >(Fixed a, Fixed b) => a.Raw > b.Raw;

    public static bool operator <=(Fixed a, Fixed b) => a.Raw <= b.Raw;

    public static bool operator >=(Fixed a, Fixed b) => a.Raw >= b.Raw;

    /// <summary>A positive value's exponent and mantissa, laid out as a double's: a piecewise-linear logarithm.</summary>
    internal static long ToLogBits(Fixed value)
    {
        int top = BitOperations.Log2((ulong)value.Raw);
        return ((long)(ExponentBias + top - 1) << MantissaBits) + (long)((ulong)value.Raw << 63 - top >> 63 - MantissaBits);
    }

    /// <summary>The inverse of <see cref="ToLogBits"/>, for values that fit.</summary>
    internal static Fixed FromLogBits(long bits)
    {
        int top = (int)(bits >> MantissaBits) - ExponentBias;
        return new((long)(((ulong)bits << 63 - MantissaBits | 1UL << 63) >> 63 - top));
    }

    private static Fixed Fit(Int128 raw) => raw > long.MaxValue || raw < -long.MaxValue ? Saturated(raw < 0) : new((long)raw);

    private static Fixed Saturated(bool negative)
    {
        saturations++;
        return new(negative ? -long.MaxValue : long.MaxValue);
    }
}
