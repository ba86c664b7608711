namespace Fsw.Core.Formation.Consensus;

/// <summary>The Clohessy-Wiltshire equations (eq. 9). A state is a position in m and then a velocity in m/s.</summary>
internal sealed class RelativeMotion
{
    /// <summary>The diagonal of M₁ (eq. 33), whose middle is zero.</summary>
    public readonly double RadialPerS2, NormalPerS2;

    private readonly double coriolisPerS;
    private readonly double curvaturePerMS2;

    public RelativeMotion(double meanMotionRadPerS, double orbitRadiusM)
    {
        NormalPerS2 = -meanMotionRadPerS * meanMotionRadPerS;
        RadialPerS2 = -3 * NormalPerS2;
        coriolisPerS = 2 * meanMotionRadPerS;
        curvaturePerMS2 = DoubleMath.Ratio(RadialPerS2, orbitRadiusM);
    }

    /// <summary>Moves a state on, or back, by a few seconds at most, under a steady acceleration in m/s².</summary>
    public void Advance(double[] state, int at, double spanS, double ax, double ay, double az)
    {
        double vx = state[at + 3], vy = state[at + 4], vz = state[at + 5], coriolis = coriolisPerS;
        ax += RadialPerS2 * state[at] + coriolis * vy;
        ay -= coriolis * vx;
        az += NormalPerS2 * state[at + 2];

        // Half of what each acceleration gains over the span.
        double halfS = 0.5 * spanS;
        double gx = (RadialPerS2 * vx + coriolis * ay) * halfS, gy = -coriolis * ax * halfS, gz = NormalPerS2 * vz * halfS;
        state[at] += (vx + (ax + gx * (2.0 / 3)) * halfS) * spanS;
        state[at + 1] += (vy + (ay + gy * (2.0 / 3)) * halfS) * spanS;
        state[at + 2] += (vz + (az + gz * (2.0 / 3)) * halfS) * spanS;
        state[at + 3] = vx + (ax + gx) * spanS;
        state[at + 4] = vy + (ay + gy) * spanS;
        state[at + 5] = vz + (az + gz) * spanS;
    }

    /// <summary>Adds gravity's second-order term, which at 3 km is as large as the disturbance that the filter allows for.</summary>
    public void AddCurvature(double[] state, double[] accelerationMPerS2)
    {
        double x = state[0], y = state[1], z = state[2];
        accelerationMPerS2[0] += curvaturePerMS2 * (0.5 * (y * y + z * z) - x * x);
        accelerationMPerS2[1] += curvaturePerMS2 * x * y;
        accelerationMPerS2[2] += curvaturePerMS2 * x * z;
    }
}
