namespace Fsw.Harness.Plant;

/// <summary>Chooses how finely to divide an interval for Runge-Kutta integration.</summary>
internal static class Substeps
{
    /// <summary>An absurd vehicle loses accuracy rather than stalling the run.</summary>
    private const int MaxCount = 1000;

    public static int Count(double durationS, double stepsPerS) =>
        Math.Clamp((int)Math.Ceiling(durationS * stepsPerS), 1, MaxCount);
}
