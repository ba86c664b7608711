namespace Fsw.Tests.Support;

/// <summary>Taylor series in double precision, as the device's core library has no Math.</summary>
internal static class Series
{
    public const double Pi = 3.141592653589793;

    public static double Abs(double x) => x < 0 ? -x : x;

    public static double Wrap(double angleRad) => angleRad - 2 * Pi * (int)(angleRad / (2 * Pi) + (angleRad < 0 ? -0.5 : 0.5));

    public static double Cos(double angleRad) => Sin(angleRad + Pi / 2);

    public static double Sin(double angleRad)
    {
        double x = Wrap(angleRad), term = x, sum = x;
        for (int n = 2; n < 22; n += 2)
            sum += term *= -x * x / (n * (n + 1));
        return sum;
    }

    public static double Exp(double x)
    {
        double size = Abs(x), term = 1, sum = 1;
        for (int n = 1; term > 1e-16 * sum; n++)
            sum += term *= size / n;
        return x < 0 ? 1 / sum : sum;
    }
}
