namespace Fsw.Tests.Support;

/// <summary>The assertions that nanoFramework's test framework lacks.</summary>
internal static class Check
{
    public static void Near(double expected, double actual, double tolerance, string what) =>
        Between(expected - tolerance, expected + tolerance, actual, what);

    public static void Near(double[] expected, Vector actual, double tolerance, string what)
    {
        Near(expected[0], actual.X, tolerance, what + " x");
        Near(expected[1], actual.Y, tolerance, what + " y");
        Near(expected[2], actual.Z, tolerance, what + " z");
    }

    public static void Zero(Vector actual, string what) => Near(new double[3], actual, 0, what);

    public static void Between(double low, double high, double actual, string what)
    {
        // Formatting numbers is slow on the interpreter, so only a failure does it.
        bool inside = !double.IsNaN(actual) && actual >= low && actual <= high;
        Assert.IsTrue(inside, inside ? what : what + " is " + actual + ", outside " + low + " to " + high);
    }

    public static void InMode(Mode expected, Rig rig)
    {
        Assert.AreEqual((int)expected, (int)rig.Computer.Mode, "mode");
        Assert.AreEqual((int)expected, (int)rig.Telemetry.Mode, "mode in telemetry");
    }

    public static void Closed(Rig rig)
    {
        Outputs outputs = rig.Computer.Outputs;
        Assert.IsFalse(outputs.Enabled, "master enable");
        foreach (int onTimeUs in outputs.ValveOnTimeUs)
            Assert.AreEqual(0, onTimeUs, "valve");
        foreach (int counts in outputs.AccelerationCounts)
            Assert.AreEqual(0, counts, "thrust");
    }

    public static void Counted(Rig rig, int corrupt = 0, int foreign = 0, int stale = 0, int refused = 0)
    {
        FrameCounters counters = rig.Telemetry.Counters;
        Assert.AreEqual(corrupt, counters.Corrupt, "corrupt frames");
        Assert.AreEqual(foreign, counters.Foreign, "foreign frames");
        Assert.AreEqual(stale, counters.Stale, "stale frames");
        Assert.AreEqual(refused, counters.Refused, "refused frames");
    }
}
