using Fsw.Core.Numerics;

namespace Fsw.Core.Safety;

/// <summary>
/// A Kalman filter on measured = factor × described + tilt, in the world frame and the layout's units.
/// It tells weak jets from a sloping table, which one disturbance estimate cannot.
/// </summary>
internal sealed class ThrustGauge
{
    private const float FirstFactorVariance = 0.25f * 0.25f;
    private const float FactorWalk = 0.02f * 0.02f;
    private const float FirstTiltMPerS2 = 4e-3f;
    private const float TiltWalkShare = 0.05f * 0.05f;

    public Real Factor, TiltX, TiltY;

    /// <summary>Of the factor (X), and of the tilt's two parts (Y and Z).</summary>
    private readonly SymmetricMatrix covariance = new();
    private readonly Vector spread = new();
    private readonly Real firstTiltVariance;

    public ThrustGauge(Real pushUnitMPerS2)
    {
        Real tilt = Scalar.Clamp(Scalar.Ratio(FirstTiltMPerS2, pushUnitMPerS2), 10f);
        firstTiltVariance = tilt * tilt;
        Reset();
    }

    public Real FactorVariance => covariance.Xx;

    public void Reset()
    {
        Factor = 1f;
        TiltX = TiltY = 0;
        covariance.Xx = FirstFactorVariance;
        covariance.Yy = covariance.Zz = firstTiltVariance;
        covariance.Xy = covariance.Xz = covariance.Yz = 0;
    }

    /// <summary>The variance, summed over both axes, of what it predicts for a described push.</summary>
    public Real Doubt(Real x, Real y)
    {
        SymmetricMatrix p = covariance;
        return p.Xx * (x * x + y * y) + 2f * (p.Xy * x + p.Xz * y) + p.Yy + p.Zz;
    }

    /// <param name="walks">How many windows' worth the truth may have changed since the last.</param>
    public void Loosen(Real walks)
    {
        SymmetricMatrix p = covariance;
        if (p.Xx < FirstFactorVariance)
            p.Xx += walks * FactorWalk;
        if (p.Yy + p.Zz >= 2f * firstTiltVariance)
            return;
        Real walk = walks * TiltWalkShare * firstTiltVariance;
        p.Yy += walk;
        p.Zz += walk;
    }

    /// <summary>Takes one axis's measurement; the last two arguments pick the axis.</summary>
    public void Take(Real measured, Real described, Real noiseVariance, Real alongX, Real alongY)
    {
        SymmetricMatrix p = covariance;
        p.Multiply(described, alongX, alongY, spread);
        Real factor = spread.X, x = spread.Y, y = spread.Z;
        Real weight = Scalar.Ratio(1f, described * factor + alongX * x + alongY * y + noiseVariance);
        Real news = weight * (measured - Factor * described - alongX * TiltX - alongY * TiltY);
        Factor = Scalar.Clamp(Factor + factor * news, 2.5f);
        TiltX = Scalar.Clamp(TiltX + x * news, 100f);
        TiltY = Scalar.Clamp(TiltY + y * news, 100f);
        p.Xx -= weight * factor * factor;
        p.Xy -= weight * factor * x;
        p.Xz -= weight * factor * y;
        p.Yy -= weight * x * x;
        p.Yz -= weight * x * y;
        p.Zz -= weight * y * y;
    }
}
