using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Analysis.Identification.Fitting;

/// <summary>
/// Where each unknown stands in the vector that is fitted. A jet has three: its force along and across its
/// described direction, as fractions of its described thrust, and its torque, in that thrust times <see cref="ArmM"/>.
/// </summary>
/// <param name="turnRad">The poses' heading less the vehicle's. The terms are in the vehicle's frame.</param>
internal sealed class FitTerms(VehicleModel model, double turnRad = 0)
{
    public VehicleModel Model => model;

    public double TurnRad => turnRad;

    public int Jets => model.Jets.Count;

    /// <summary>A typical lever arm, which brings torques to the scale of forces.</summary>
    public double ArmM { get; } = Math.Max(model.RadiusM / 10, model.Jets.Max(jet => Math.Abs(jet.TorqueNm / jet.ThrustN)));

    /// <summary>x, then y.</summary>
    public int Tilt => 3 * Jets;

    public int Drag => Tilt + 2;

    public int SpinDrag => Tilt + 3;

    /// <summary>Of the tracked point from the centre of mass, in the body frame: x, then y.</summary>
    public int Offset => Tilt + 4;

    /// <summary>An acceleration that no command explains, in the body frame: x, y, then the turn.</summary>
    public int Leak => Tilt + 6;

    /// <summary>The only term that the motion is not linear in.</summary>
    public int Delay => Tilt + 9;

    public int Count => Delay + 1;

    public static int Along(int jet) => 3 * jet;

    public static int Across(int jet) => 3 * jet + 1;

    public static int Torque(int jet) => 3 * jet + 2;

    /// <summary>A jet's three terms, if its valve acts as <paramref name="actual"/> does.</summary>
    public Vec3 EffectOf(int jet, JetModel actual) =>
        new Vec3(model.Jets[jet].Direction.Dot(actual.Direction), model.Jets[jet].Direction.Cross(actual.Direction).Z, actual.TorqueNm / (actual.ThrustN * ArmM))
        * (actual.ThrustN / model.Jets[jet].ThrustN);
}
