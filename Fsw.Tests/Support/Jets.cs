namespace Fsw.Tests.Support;

internal static class Jets
{
    /// <summary>The mean body-frame acceleration of one period's pulses: x and y in m/s², then the turn in rad/s².</summary>
    public static double[] Delivered(Configuration configuration, int[] onTimeUs)
    {
        TableSettings table = configuration.Table;
        var sum = new double[3];
        for (int i = 0; i < table.Jets.Length; i++)
        {
            double duty = (double)onTimeUs[i] / configuration.PeriodUs;
            sum[0] += duty * table.Jets[i].ForceXN / table.MassKg;
            sum[1] += duty * table.Jets[i].ForceYN / table.MassKg;
            sum[2] += duty * table.Jets[i].TorqueNm / table.InertiaKgM2;
        }

        return sum;
    }
}
