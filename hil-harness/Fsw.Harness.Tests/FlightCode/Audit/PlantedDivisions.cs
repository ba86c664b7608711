namespace Fsw.Harness.Tests.FlightCode.Audit;

/// <summary>Guards that hold, beside ones that only look as if they did.</summary>
internal static class PlantedDivisions
{
    [Breaks(Rule.Division)]
    public static class Unguarded
    {
        public static float Run(float x, float d) => x / d;
    }

    [Breaks(Rule.Division)]
    public static class UnguardedRemainder
    {
        public static uint Run(uint x, uint d) => x % d;
    }

    [Breaks(Rule.Division)]
    public static class ConstantZero
    {
        public static float Run(float x) => x / 0f;
    }

    [Clean]
    public static class Constant
    {
        public static long Run(long x, ulong y) => x / 3 + (long)(y % 7);
    }

    [Clean]
    public static class Positive
    {
        public static float Run(float x, float d) => d > 0f ? x / d : 0f;
    }

    [Breaks(Rule.Division)]
    public static class NotNegative
    {
        public static float Run(float x, float d) => d >= 0f ? x / d : 0f;
    }

    [Breaks(Rule.Division)]
    public static class WrongBranch
    {
        public static float Run(float x, float d) => d > 0f ? 0f : x / d;
    }

    [Breaks(Rule.Division)]
    public static class AboveNegative
    {
        public static float Run(float x, float d) => d > -1f ? x / d : 0f;
    }

    [Clean]
    public static class BelowNegative
    {
        public static float Run(float x, float d) => -1f > d ? x / d : 0f;
    }

    [Clean]
    public static class EitherSide
    {
        public static float Run(float x, float d) => d > 1e-6f || d < -1e-6f ? x / d : 0f;
    }

    [Clean]
    public static class EarlyReturn
    {
        public static int Run(int x, int d) { if (d == 0) return 0; return x % d; }
    }

    [Breaks(Rule.Division)]
    public static class OtherVariable
    {
        public static int Run(int x, int d) => x > 0 ? x / d : 0;
    }

    [Breaks(Rule.Division)]
    public static class VariableBound
    {
        public static int Run(int x, int d) => d > x ? x / d : 0;
    }

    [Breaks(Rule.Division)]
    public static class OnePathOnly
    {
        public static int Run(int x, int d) => d > 0 || x > 0 ? x / d : 0;
    }

    [Breaks(Rule.Division)]
    public static class UnsignedBelowLarge
    {
        public static uint Run(uint x, uint d) => d < 0xF0000000 ? x / d : 0;
    }

    [Clean]
    public static class UnsignedAboveLarge
    {
        public static uint Run(uint x, uint d) => d > 0xF0000000 ? x / d : 0;
    }

    [Breaks(Rule.Division)]
    public static class StoreAfterGuard
    {
        public static int Run(int x, int d) { if (d <= 0) return 0; d--; return x / d; }
    }

    [Breaks(Rule.Division)]
    public static class StoreInLoop
    {
        public static int Run(int x, int d) { if (d <= 0) return 0; while (x > 9) { x /= d; d--; } return x; }
    }

    [Clean]
    public static class GuardInLoop
    {
        public static int Run(int x, int d) { while (d > 0) { x /= d; d--; } return x; }
    }

    [Breaks(Rule.Division)]
    public static class StoreByAddress
    {
        public static int Run(int x, int d) { if (d <= 0) return 0; Clear(out d); return x / d; }
        private static void Clear(out int d) => d = 0;
    }

    [Breaks(Rule.Division)]
    public static class StoreInFinally
    {
        public static int Run(int x, int d) { if (d <= 0) return 0; try { x++; } finally { d = 0; } return x / d; }
    }

    [Breaks(Rule.Division)]
    public static class StoreBeforeCatch
    {
        public static int Run(int[] a, int d) { if (d <= 0) return 0; try { d--; return a[0]; } catch { return 1 / d; } }
    }

    [Breaks(Rule.Division)]
    public static class ElementReadTwice
    {
        public static int Run(int x, int[] a) => a[0] > 0 ? x / a[0] : 0;
    }

    [Clean]
    public static class ElementCopied
    {
        public static int Run(int x, int[] a) { int d = a[0]; return d > 0 ? x / d : 0; }
    }

    [Clean]
    public static class Floored
    {
        public static int Run(int x, int d) => x / (d > 0 ? d : 1);
    }

    [Clean]
    public static class Widened
    {
        public static float Run(float x, int d) => d > 0 ? x / d : 0f;
    }

    [Breaks(Rule.Division)]
    public static class Truncated
    {
        public static long Run(long x, float d) => d > 0f ? x / (long)d : 0;
    }

    [Breaks(Rule.Division)]
    public static class Narrowed
    {
        public static float Run(float x, double d) => d > 0 ? x / (float)d : 0f;
    }
}
