using System;

namespace Fsw.Core.Formation.Consensus;

/// <summary>
/// Arithmetic in double whatever <c>Real</c> is: a phase of micrometres is a difference between ranges of
/// kilometres. It uses no library function, so every runtime gives the same bits.
/// </summary>
internal static class DoubleMath
{
    private const double Tiny = 1e-30;
    private const double MaxExponent = 40;
    private const long InverseSqrtBias = 0x5FE6EB50C7B537A9;

    /// <summary>1/√x to rounding; zero for x up to 1e-30.</summary>
    public static double InverseSqrt(double x)
    {
        if (x <= Tiny)
            return 0;
        double root = BitConverter.Int64BitsToDouble(InverseSqrtBias - (BitConverter.DoubleToInt64Bits(x) >> 1));
        x *= 0.5;
        root *= 1.5 - x * root * root;
        root *= 1.5 - x * root * root;
        root *= 1.5 - x * root * root;
        return root * (1.5 - x * root * root);
    }

    public static double Sqrt(double x) => x * InverseSqrt(x);

    /// <summary>e⁻ˣ within 1e-12, for x of zero or more.</summary>
    public static double Decay(double x)
    {
        if (x > MaxExponent)
            return 0;
        x /= -256;
        x = 1 + x * (1 + x * (0.5 + x * (1.0 / 6 + x * (1.0 / 24 + x * (1.0 / 120 + x * (1.0 / 720))))));
        x *= x;
        x *= x;
        x *= x;
        x *= x;
        x *= x;
        x *= x;
        x *= x;
        return x * x;
    }

    public static double Tanh(double x)
    {
        double decay = Decay(x < 0 ? -2 * x : 2 * x);
        return Ratio(x < 0 ? decay - 1 : 1 - decay, 1 + decay);
    }

    /// <summary>Zero unless the divisor is positive.</summary>
    public static double Ratio(double numerator, double divisor) => divisor > Tiny ? numerator / divisor : 0;

    public static double Clamp(double value, double limit) => value > limit ? limit : value < -limit ? -limit : value;

    /// <summary>The nearest whole number, held within a limit.</summary>
    public static int Round(double value, int limit) => value >= limit ? limit : value <= -limit ? -limit : (int)(value < 0 ? value - 0.5 : value + 0.5);

    /// <summary>Replaces the lower triangle of a matrix, stored by rows, with its Cholesky factor. False unless it is positive definite.</summary>
    /// <param name="inverses">Gets one over each element of the factor's diagonal.</param>
    public static bool Factor(double[] matrix, int size, double[] inverses)
    {
        for (int i = 0, row = 0; i < size; i++, row += size)
        {
            for (int j = 0, other = 0; j <= i; j++, other += size)
            {
                double sum = matrix[row + j];
                for (int k = 0; k < j; k++)
                    sum -= matrix[row + k] * matrix[other + k];
                if (j == i)
                {
                    if (sum <= Tiny)
                        return false;
                    inverses[i] = InverseSqrt(sum);
                }

                matrix[row + j] = sum * inverses[j];
            }
        }

        return true;
    }

    /// <summary>Replaces a vector, which begins at an index, with the inverse of a <see cref="Factor"/> times it.</summary>
    public static void Whiten(double[] factor, int size, double[] inverses, double[] vector, int at)
    {
        for (int i = 0, row = 0; i < size; i++, row += size)
        {
            double sum = vector[at + i];
            for (int k = 0; k < i; k++)
                sum -= factor[row + k] * vector[at + k];
            vector[at + i] = sum * inverses[i];
        }
    }

    public static double Dot(double[] a, int atA, double[] b, int atB, int count)
    {
        // Three at a time, in the same order, since a turn of the loop costs as much as a product.
        double sum = 0;
        for (; count > 2; count -= 3, atA += 3, atB += 3)
            sum = sum + a[atA] * b[atB] + a[atA + 1] * b[atB + 1] + a[atA + 2] * b[atB + 2];
        for (; count > 0; count--)
            sum += a[atA++] * b[atB++];
        return sum;
    }
}
