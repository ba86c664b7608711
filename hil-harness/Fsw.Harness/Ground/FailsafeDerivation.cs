using Fsw.Core;
using Fsw.Core.Setup;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Ground;

/// <summary>What a vehicle does without poses: the scenario's [failsafe] table, and its defaults.</summary>
internal static class FailsafeDerivation
{
    public static void Fill(FailsafeSettings settings, Scenario scenario)
    {
        var (given, (holdS, trimS)) = (scenario.Failsafe, scenario.World is TableWorld ? (30, 10) : (1800, 60));
        settings.PoseTimeoutUs = (int)Math.Round(given.PoseTimeoutS * 1e6 ?? Math.Max(Limits.PoseGapUs, Limits.LostPoses * scenario.PeriodUs));
        settings.BlindHoldMs = (int)Math.Round((given.BlindHoldS ?? Math.Max(holdS, given.UnlinkedHoldS ?? 0)) * 1000);
        settings.UnlinkedHoldMs = (int)Math.Round((given.UnlinkedHoldS ?? 0) * 1000);
        settings.TrimS = trimS;
    }
}
