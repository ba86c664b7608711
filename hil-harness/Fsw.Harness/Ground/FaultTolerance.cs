using System.Collections.Concurrent;
using Fsw.Core.Setup;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Ground;

/// <summary>The share of its authority that a vehicle keeps when one jet fails. Zero if it can then no longer push every way and turn.</summary>
internal static class FaultTolerance
{
    private const int MaxRemembered = 64;

    // A campaign plans the same few vehicles thousands of times.
    private static readonly ConcurrentDictionary<string, (float Dead, float Stuck)[]> Known = new();

    public static void Fill(TableSettings table, VehicleModel model, JetAuthority sound)
    {
        float Left(JetAuthority failed) => failed.Steers ? (float)Math.Min(failed.PushMPerS2 / sound.PushMPerS2, 1) : 0;

        if (Known.Count > MaxRemembered)
            Known.Clear();
        var layout = string.Join(' ', table.Jets.Select(jet => (jet.ForceXN, jet.ForceYN, jet.TorqueNm)));
        var shares = Known.GetOrAdd(
            $"{layout} {table.MassKg} {table.InertiaKgM2} {model.Valves.MaxDuty} {model.Sag}",
            _ => [.. table.Jets.Select((_, jet) => (Left(JetAuthority.Of(model, table, dead: jet)), Left(JetAuthority.Of(model, table, stuck: jet))))]);
        foreach (var (jet, share) in table.Jets.Zip(shares))
            (jet.LeftIfDead, jet.LeftIfStuck) = share;
    }
}
