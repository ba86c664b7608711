namespace Fsw.Harness.Model.Scenarios;

/// <summary>The physical description of a vehicle.</summary>
internal abstract record Craft(double RadiusM)
{
    /// <summary>Good enough to judge how long a flight takes.</summary>
    public abstract double RoughAccelerationMPerS2 { get; }
}

/// <summary>An orbital craft with continuous thrust, limited on each axis.</summary>
internal sealed record PointMass(double RadiusM, double MaxAccelerationMPerS2) : Craft(RadiusM)
{
    public override double RoughAccelerationMPerS2 => MaxAccelerationMPerS2;
}

/// <summary>An air-bearing vehicle with on/off jets: the content of a vehicle file.</summary>
internal sealed record VehicleModel(
    string Name,
    double RadiusM,
    double MassKg,
    double InertiaKgM2,
    Valves Valves,
    IReadOnlyList<JetModel> Jets,
    ThrustSag? Sag = null) : Craft(RadiusM)
{
    public Markers Markers { get; init; } = Markers.None;

    /// <summary>The file or built-in that it was read from.</summary>
    public string Source { get; init; } = Name;

    /// <summary>Set if the file's code page had to be guessed.</summary>
    public string? EncodingWarning { get; init; }

    // About a sixth of the jets' thrust is at work in any one direction.
    public override double RoughAccelerationMPerS2 => Jets.Sum(jet => jet.ThrustN) / (6 * MassKg);
}

/// <summary>In the body frame (x forward, y left). The direction is the unit vector of the force.</summary>
internal sealed record JetModel(Vec3 PositionM, Vec3 Direction, double ThrustN)
{
    public Vec3 ForceN => Direction * ThrustN;

    public double TorqueNm => PositionM.Cross(ForceN).Z;
}

internal enum ValveDrive
{
    /// <summary>A pulse at the start of each period. A new duty takes effect at the next period.</summary>
    Pwm,

    /// <summary>Open or closed for a whole control cycle, from the moment of the command.</summary>
    OnOff,
}

/// <summary>Both edges of a pulse come <paramref name="DelayS"/> late and take <paramref name="RampS"/>.</summary>
internal sealed record Valves(ValveDrive Drive, double PeriodS, double MinPulseS, double DelayS, double RampS)
{
    /// <summary>Above this the ESP32's duty calculation overflows at valve rates.</summary>
    public const double MaxPwmDuty = 0.819;

    public double MaxDuty => Drive == ValveDrive.Pwm ? MaxPwmDuty : 1;
}

/// <summary>Jets that share a regulator: full thrust below a mean duty, then a linear fall to a floor.</summary>
internal sealed record ThrustSag(double OnsetDuty, double Slope, double Floor)
{
    public double FactorAt(double meanDuty) => Math.Clamp(1 - Slope * (meanDuty - OnsetDuty), Floor, 1);
}
