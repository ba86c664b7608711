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

    public Real FactorVariance;

    // The rest of the covariance: of the factor with the tilt's two parts, and of those.
    private Real factorByX, factorByY, xByX, xByY, yByY;
    private readonly Real firstTiltVariance;

    public ThrustGauge(Real pushUnitMPerS2)
    {
        Real tilt = Scalar.Clamp(Scalar.Ratio(FirstTiltMPerS2, pushUnitMPerS2), 10f);
        firstTiltVariance = tilt * tilt;
        Reset();
    }

    public void Reset()
    {
        Factor = 1f;
        TiltX = TiltY = 0;
        FactorVariance = FirstFactorVariance;
        xByX = yByY = firstTiltVariance;
        factorByX = factorByY = xByY = 0;
    }

    /// <summary>The variance, summed over both axes, of what it predicts for a described push.</summary>
    public Real Doubt(Real x, Real y) => FactorVariance * (x * x + y * y) + 2f * (factorByX * x + factorByY * y) + xByX + yByY;

    /// <param name="walks">How many windows' worth the truth may have changed since the last.</param>
    public void Loosen(Real walks)
    {
        if (FactorVariance < FirstFactorVariance)
            FactorVariance += walks * FactorWalk;
        if (xByX + yByY >= 2f * firstTiltVariance)
            return;
        Real walk = walks * TiltWalkShare * firstTiltVariance;
        xByX += walk;
        yByY += walk;
    }

    /// <summary>Takes one axis's measurement.</summary>
    public void Take(Real measured, Real described, Real noiseVariance, bool alongX)
    {
        Real factor = FactorVariance * described + (alongX ? factorByX : factorByY);
        Real x = factorByX * described + (alongX ? xByX : xByY), y = factorByY * described + (alongX ? xByY : yByY);
        Real weight = Scalar.Ratio(1f, described * factor + (alongX ? x : y) + noiseVariance);
        Real news = weight * (measured - Factor * described - (alongX ? TiltX : TiltY));
        Factor = Scalar.Clamp(Factor + factor * news, 2.5f);
        TiltX = Scalar.Clamp(TiltX + x * news, 100f);
        TiltY = Scalar.Clamp(TiltY + y * news, 100f);
        FactorVariance -= weight * factor * factor;
        factorByX -= weight * factor * x;
        factorByY -= weight * factor * y;
        xByX -= weight * x * x;
        xByY -= weight * x * y;
        yByY -= weight * y * y;
    }
}
