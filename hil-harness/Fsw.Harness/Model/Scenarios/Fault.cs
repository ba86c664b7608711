namespace Fsw.Harness.Model.Scenarios;

/// <summary>Something that goes wrong for one vehicle, from the first cycle at or after its start. docs/scenarios.md describes each.</summary>
internal abstract record Fault
{
    public double StartS { get; init; }

    public double EndS { get; init; } = double.PositiveInfinity;

    /// <summary>When the fault last changes: it ends, or is at its worst for good.</summary>
    public virtual double SettledS => double.IsFinite(EndS) ? EndS : StartS;

    public bool IsActiveAt(double timeS) => timeS >= StartS && timeS < EndS;
}

internal abstract record SensorFault : Fault;

internal sealed record Dropout : SensorFault;

internal sealed record Gaps(double RatePerS, double LongestS) : SensorFault;

/// <param name="Fraction">The chance that a pose is held back for the next.</param>
internal sealed record Bursts(double Fraction, int MaxPoses) : SensorFault;

internal sealed record Outliers(double RatePerS, double SizeM) : SensorFault;

/// <summary>The measurement shifts; the vehicle does not. A flip is a jump of half a turn.</summary>
internal sealed record Jump(Vec3 OffsetM, double TurnRad) : SensorFault;

internal sealed record Freeze : SensorFault;

internal sealed record Latency(double ExtraS) : SensorFault;

internal sealed record Silence : Fault;

internal abstract record PlantFault : Fault;

/// <param name="Jet">Counted from 0.</param>
internal abstract record JetFault(int Jet) : PlantFault;

internal sealed record DeadJet(int Jet) : JetFault(Jet);

internal sealed record WeakJet(int Jet, double Factor) : JetFault(Jet);

internal sealed record StuckJet(int Jet) : JetFault(Jet);

internal sealed record Shove(Vec3 VelocityMPerS, double TurnRateRadPerS) : PlantFault;

internal sealed record Moved(Vec3 OffsetM, double TurnRad) : PlantFault;

internal sealed record FallingPressure(double Factor, double RampS) : PlantFault
{
    public override double SettledS => double.IsFinite(EndS) ? EndS : StartS + RampS;

    public double FactorAt(double timeS) => double.Lerp(1, Factor, timeS - StartS < RampS ? (timeS - StartS) / RampS : 1);
}

internal static class FaultEffects
{
    /// <summary>The fraction of a jet's thrust that the faults present from time zero leave, at their worst.</summary>
    /// <param name="jet">Null for a craft without jets.</param>
    public static double ThrustLeftAtStart(this IEnumerable<Fault> faults, int? jet) => faults.Where(fault => fault.IsActiveAt(0)).Aggregate(1.0, (left, fault) => fault switch
    {
        WeakJet weak when weak.Jet == jet => left * weak.Factor,
        JetFault lost when lost.Jet == jet => 0,
        FallingPressure pressure => left * pressure.Factor,
        _ => left,
    });
}
