using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core.Navigation;

/// <summary>
/// f of eq. 7: the free acceleration relative to a chief on an ellipse. It is linear in the offset,
/// because in single precision the two full gravity terms would cancel to noise.
/// </summary>
internal sealed class OrbitModel
{
    private const int StartIterations = 12;

    private readonly OrbitSettings orbit;
    private readonly Real minorAxisRatio;
    private readonly int periodMs;

    // E − M, which changes slowly and never wraps, so one Newton step a cycle follows Kepler's equation.
    private Real anomalyLeadRad;
    private Real sinE, cosE, nearness;

    public OrbitModel(OrbitSettings orbit)
    {
        this.orbit = orbit;
        minorAxisRatio = Scalar.Sqrt(1f - orbit.Eccentricity * orbit.Eccentricity);
        Real periodS = Scalar.Ratio(Scalar.TwoPi, orbit.MeanMotionRadPerS);
        periodMs = periodS < Limits.MissionMs / 1000 ? (int)(periodS * 1000f) : int.MaxValue;
        anomalyLeadRad = Scalar.WrapAngle(orbit.MeanAnomalyRad) < 0f ? -orbit.Eccentricity : orbit.Eccentricity;
        for (int i = 0; i < StartIterations; i++)
            FollowKepler(0);
    }

    public void Update(int missionMs, Navigator state, Vector freeMPerS2)
    {
        FollowKepler(missionMs);
        Real meanMotion = orbit.MeanMotionRadPerS;
        Real rate = meanMotion * minorAxisRatio * nearness * nearness;

        // μ/R³ is the square of this. Small rates multiply the offset one at a time, to suit fixed point.
        Real tidalRate = meanMotion * nearness * Scalar.Sqrt(nearness);
        Real slowing = -2f * orbit.Eccentricity * minorAxisRatio * sinE * nearness * tidalRate;
        Real x = state.X.Position, y = state.Y.Position;
        Real tidalX = tidalRate * x, tidalY = tidalRate * y;
        freeMPerS2.X = Scalar.Clamp(rate * (2f * state.Y.Rate + rate * x) + slowing * tidalY + 2f * tidalRate * tidalX, Limits.AccelerationMPerS2);
        freeMPerS2.Y = Scalar.Clamp(rate * (rate * y - 2f * state.X.Rate) - slowing * tidalX - tidalRate * tidalY, Limits.AccelerationMPerS2);
        freeMPerS2.Z = Scalar.Clamp(-tidalRate * (tidalRate * state.Z.Position), Limits.AccelerationMPerS2);
    }

    private void FollowKepler(int missionMs)
    {
        int period = periodMs;
        Real meanAnomaly = orbit.MeanAnomalyRad + orbit.MeanMotionRadPerS * ((Real)(period > 0 ? missionMs % period : 0) / 1000f);
        Real eccentricity = orbit.Eccentricity;
        Scalar.SinCos(meanAnomaly + anomalyLeadRad, out sinE, out cosE);

        // a/R
        nearness = Scalar.Ratio(1f, 1f - eccentricity * cosE);
        anomalyLeadRad = Scalar.Clamp(anomalyLeadRad + (eccentricity * sinE - anomalyLeadRad) * nearness, eccentricity);
    }
}
