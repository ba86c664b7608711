using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Model.Toml;

namespace Fsw.Harness.Flights.Campaigns.Cases;

/// <summary>Writes a fault that a campaign has drawn as a [[vehicle.fault]] table.</summary>
internal static class FaultText
{
    public static Section Of(Fault fault, Place place, int axes)
    {
        (string Key, object Value)[] keys = fault switch
        {
            Gaps gaps => [("kind", "gaps"), ("rate_per_s", gaps.RatePerS), ("longest_s", gaps.LongestS)],
            Dropout => [("kind", "dropout")],
            Freeze => [("kind", "freeze")],
            Outliers outliers => [("kind", "outliers"), ("rate_per_s", outliers.RatePerS), ("size_m", outliers.SizeM)],
            Jump { TurnRad: 0 } jump => [("kind", "jump"), ("offset_m", jump.OffsetM)],
            Jump jump => [("kind", "jump"), ("offset_m", jump.OffsetM), ("turn_deg", Math.Round(double.RadiansToDegrees(jump.TurnRad), 9))],
            DeadJet dead => [("kind", "dead-jet"), ("jet", dead.Jet + 1.0)],
            StuckJet stuck => [("kind", "stuck-jet"), ("jet", stuck.Jet + 1.0)],
            Shove { TurnRateRadPerS: 0 } shove => [("kind", "shove"), ("velocity_m_s", shove.VelocityMPerS)],
            FallingPressure pressure => [("kind", "pressure"), ("factor", pressure.Factor), ("ramp_s", pressure.RampS)],
            _ => throw new ArgumentException($"A campaign does not draw {fault}.", nameof(fault)),
        };
        var section = new Section(place);
        foreach (var (key, value) in keys.Append(("t_s", fault.StartS)))
        {
            if (value is Vec3 vector)
                section.SetVector(key, vector, axes);
            else
                section.Set(key, value);
        }

        if (double.IsFinite(fault.EndS))
            section.Set("duration_s", Math.Round(fault.EndS - fault.StartS, 6));
        return section;
    }
}
