using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Ground.Patterns;

/// <summary>A vehicle's jets in units that make a typical one push by one and turn by one. An effect is x, y and, as Z, the turn.</summary>
internal sealed class JetScale
{
    public JetScale(VehicleModel model)
    {
        PushMPerS2 = Math.Sqrt(model.Jets.Average(jet => jet.ThrustN * jet.ThrustN)) / model.MassKg;
        TurnRadPerS2 = Math.Sqrt(model.Jets.Average(jet => jet.TorqueNm * jet.TorqueNm)) / model.InertiaKgM2;
        Described = [.. model.Jets.Select(jet => jet.ForceN / (model.MassKg * PushMPerS2) + new Vec3(0, 0, jet.TorqueNm / (model.InertiaKgM2 * TurnRadPerS2)))];
    }

    public double PushMPerS2 { get; }

    public double TurnRadPerS2 { get; }

    /// <summary>Each jet's effect by the vehicle file, in the body frame.</summary>
    public Vec3[] Described { get; }

    public int Jets => Described.Length;
}
