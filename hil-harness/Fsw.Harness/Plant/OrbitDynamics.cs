using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Plant;

/// <summary>The chief, and the deputy's offset from it, on inertial axes.</summary>
internal readonly record struct OrbitState(Vec3 ChiefM, Vec3 ChiefMPerS, Vec3 OffsetM, Vec3 OffsetMPerS)
{
    public OrbitState Plus(in OrbitState rate, double stepS) => new(
        ChiefM + rate.ChiefM * stepS,
        ChiefMPerS + rate.ChiefMPerS * stepS,
        OffsetM + rate.OffsetM * stepS,
        OffsetMPerS + rate.OffsetMPerS * stepS);
}

/// <summary>
/// Nonlinear relative motion, by fourth-order Runge-Kutta. Integrating the offset on inertial axes
/// needs no angular acceleration of the frame, which J2 makes awkward.
/// </summary>
internal sealed class OrbitDynamics(OrbitWorld orbit, Disturbance disturbance)
{
    private const double StepsPerOrbitRad = 500;
    private const double StepsPerDisturbanceRad = 20;

    private readonly Gravity _gravity = new(orbit.MuM3PerS2, orbit.J2);
    private readonly double _stepsPerS = Math.Max(
        StepsPerOrbitRad * orbit.MeanMotionRadPerS * Math.Sqrt((1 + orbit.Eccentricity) / Math.Pow(1 - orbit.Eccentricity, 3)), // at perigee
        StepsPerDisturbanceRad * disturbance.RateRadPerS.Length);

    /// <summary>The chief at the world's osculating elements, and the deputy at a state in its frame.</summary>
    public OrbitState Start(Vec3 positionM, Vec3 velocityMPerS)
    {
        var semiLatusRectumM = orbit.SemiMajorAxisM * (1 - orbit.Eccentricity * orbit.Eccentricity);
        var (sin, cos) = Math.SinCos(orbit.TrueAnomalyRad);
        var chiefM = FromPerifocal(new Vec3(cos, sin) * (semiLatusRectumM / (1 + orbit.Eccentricity * cos)));
        var chiefMPerS = FromPerifocal(new Vec3(-sin, orbit.Eccentricity + cos) * Math.Sqrt(orbit.MuM3PerS2 / semiLatusRectumM));
        return Place(chiefM, chiefMPerS, positionM, velocityMPerS);
    }

    /// <summary>The deputy at a state in the chief's frame.</summary>
    public OrbitState Place(Vec3 chiefM, Vec3 chiefMPerS, Vec3 positionM, Vec3 velocityMPerS)
    {
        var frame = LvlhFrame.Of(chiefM, chiefMPerS);
        var rotation = frame.RotationRadPerS(chiefM, chiefMPerS, _gravity.Oblateness(chiefM));
        return new(chiefM, chiefMPerS, frame.ToInertial(positionM), frame.ToInertial(velocityMPerS + rotation.Cross(positionM)));
    }

    /// <summary>The deputy as seen from the chief's rotating frame.</summary>
    public TrueState Relative(in OrbitState state, double timeS)
    {
        var frame = LvlhFrame.Of(state.ChiefM, state.ChiefMPerS);
        var rotation = frame.RotationRadPerS(state.ChiefM, state.ChiefMPerS, _gravity.Oblateness(state.ChiefM));
        var positionM = frame.ToLocal(state.OffsetM);
        return new(timeS, positionM, frame.ToLocal(state.OffsetMPerS) - rotation.Cross(positionM), 0, 0);
    }

    /// <param name="thrustMPerS2">Constant in the chief's frame.</param>
    public OrbitState Propagate(OrbitState state, Vec3 thrustMPerS2, double startS, double endS)
    {
        var steps = Substeps.Count(endS - startS, _stepsPerS);
        var stepS = (endS - startS) / steps;
        for (var step = 0; step < steps; step++)
        {
            var timeS = startS + step * stepS;
            var middleMPerS2 = thrustMPerS2 + disturbance.AccelerationAt(timeS + stepS / 2);
            var k1 = Rate(state, thrustMPerS2 + disturbance.AccelerationAt(timeS));
            var k2 = Rate(state.Plus(k1, stepS / 2), middleMPerS2);
            var k3 = Rate(state.Plus(k2, stepS / 2), middleMPerS2);
            var k4 = Rate(state.Plus(k3, stepS), thrustMPerS2 + disturbance.AccelerationAt(timeS + stepS));
            state = state.Plus(k1.Plus(k2, 2).Plus(k3, 2).Plus(k4, 1), stepS / 6);
        }

        return state;
    }

    private OrbitState Rate(in OrbitState state, Vec3 appliedMPerS2)
    {
        // J2 is a thousandth of gravity, so its plain difference loses only about 1e-18 m/s².
        var chiefOblateness = _gravity.Oblateness(state.ChiefM);
        var offsetMPerS2 = _gravity.CentralDifference(state.ChiefM, state.OffsetM)
            + (_gravity.Oblateness(state.ChiefM + state.OffsetM) - chiefOblateness)
            + LvlhFrame.Of(state.ChiefM, state.ChiefMPerS).ToInertial(appliedMPerS2);
        return new(state.ChiefMPerS, _gravity.Central(state.ChiefM) + chiefOblateness, state.OffsetMPerS, offsetMPerS2);
    }

    /// <summary>The ascending node is on X: J2 is symmetric about the pole, so its longitude does not matter.</summary>
    private Vec3 FromPerifocal(Vec3 vector)
    {
        var fromNode = vector.RotatedAboutZ(orbit.ArgumentOfPerigeeRad);
        var (sin, cos) = Math.SinCos(orbit.InclinationRad);
        return new(fromNode.X, fromNode.Y * cos, fromNode.Y * sin);
    }
}
