using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core.Navigation;

/// <summary>
/// A Kalman filter in complex numbers on: unexplained acceleration = tilt + error × thrust. The error's imaginary part
/// is the turn that turned markers give the thrust. Accelerations are in tenths of the vehicle's greatest.
/// </summary>
internal sealed class ThrustErrorFit
{
    // Both sides of the equation are smoothed alike, which keeps the noise of the velocity out of the error.
    private const float Smoothing = 0.3f;
    private const float FirstTiltVariance = 2, FirstErrorVariance = 0.04f, TiltWalk = 1e-4f, ErrorWalk = 2e-5f;
    private const float NoiseVariance = 0.04f, ThrustDoubt = 0.15f * 0.15f, MaxError = 0.4f;

    // Under this mean net acceleration, the plain mean of the disturbance is the better.
    private const float QuietSquared = 0.15f * 0.15f;

    // While more of the thrust than this goes astray, the disturbance changes with every command, so an observer that a hard stop
    // has made alert stays so. It is not made alert here, because a shove can look the same, and its noise misleads the search for failed jets.
    private const float StraySquared = 0.4f * 0.4f, AlertS = 1 + TableNavigator.AlertFadeS;

    /// <summary>The error's imaginary part.</summary>
    public Real TurnRad;

    /// <summary>A sample waits for <see cref="Fit"/>.</summary>
    public bool Owed;

    private readonly Navigator state;
    private readonly int cycles;
    private readonly Real unitMPerS2, perKnown, perRate;
    private Real lastXMPerS, lastYMPerS, pushX, pushY, missX, missY, netX, netY;
    private Real tiltX, tiltY, errorX, tiltVariance, errorVariance, crossX, crossY;
    private bool follows;

    /// <param name="cycles">Between samples.</param>
    public ThrustErrorFit(Configuration configuration, Navigator state, int cycles)
    {
        this.state = state;
        this.cycles = cycles;
        unitMPerS2 = 0.1f * configuration.MaxAccelerationMPerS2;
        perKnown = Scalar.Ratio(1f, unitMPerS2 * (Real)cycles);
        perRate = Scalar.Ratio(perKnown, configuration.PeriodS);
        Forget();
    }

    public void Forget()
    {
        tiltVariance = FirstTiltVariance;
        errorVariance = FirstErrorVariance;
        tiltX = tiltY = errorX = TurnRad = crossX = crossY = pushX = pushY = missX = missY = 0;
        follows = Owed = false;
    }

    public void Sample()
    {
        AxisObserver alongX = state.X, alongY = state.Y;
        Real x = alongX.KnownOver(cycles) * perKnown, y = alongY.KnownOver(cycles) * perKnown;
        Real gainedX = Scalar.Clamp((alongX.Rate - lastXMPerS) * perRate, 50f), gainedY = Scalar.Clamp((alongY.Rate - lastYMPerS) * perRate, 50f);
        lastXMPerS = alongX.Rate;
        lastYMPerS = alongY.Rate;
        bool followed = follows;
        Owed = (follows = state.HasFix) && followed;
        if (!Owed)
            return;

        missX += Smoothing * (gainedX - x - missX);
        missY += Smoothing * (gainedY - y - missY);
        pushX += Smoothing * (x - pushX);
        pushY += Smoothing * (y - pushY);
    }

    /// <summary>Takes the mean of the net acceleration, with the gain of the mean disturbance.</summary>
    public void Average(Real gain)
    {
        netX += gain * (pushX + missX - netX);
        netY += gain * (pushY + missY - netY);
    }

    /// <summary>After a manoeuvre, moves the mean disturbance to what a hovering vehicle would see: tilt / (1 + error).</summary>
    public void Mend(ref Real xMPerS2, ref Real yMPerS2)
    {
        Real real = 1f + errorX, scale = Scalar.Ratio(unitMPerS2, real * real + TurnRad * TurnRad);
        Real netSquared = netX * netX + netY * netY, share = Scalar.Ratio(netSquared, netSquared + QuietSquared);
        xMPerS2 += share * (scale * (tiltX * real + tiltY * TurnRad) - xMPerS2);
        yMPerS2 += share * (scale * (tiltY * real - tiltX * TurnRad) - yMPerS2);
    }

    /// <summary>Learns from the last sample.</summary>
    public void Fit()
    {
        Owed = false;
        Real x = pushX, y = pushY;
        Real newsX = missX - tiltX - errorX * x + TurnRad * y, newsY = missY - tiltY - errorX * y - TurnRad * x;
        Real toTiltX = tiltVariance + crossX * x + crossY * y, toTiltY = crossY * x - crossX * y;
        Real toErrorX = crossX + errorVariance * x, toErrorY = -crossY - errorVariance * y;
        Real variance = toTiltX + x * toErrorX - y * toErrorY + NoiseVariance + ThrustDoubt * (x * x + y * y);

        // A shove or a failing jet counts little.
        Real weight = Scalar.Ratio(1f, variance + 0.1f * (newsX * newsX + newsY * newsY));
        tiltX += weight * (toTiltX * newsX - toTiltY * newsY);
        tiltY += weight * (toTiltX * newsY + toTiltY * newsX);
        errorX = Scalar.Clamp(errorX + weight * (toErrorX * newsX - toErrorY * newsY), MaxError);
        TurnRad = Scalar.Clamp(TurnRad + weight * (toErrorX * newsY + toErrorY * newsX), MaxError);
        tiltVariance += TiltWalk - weight * (toTiltX * toTiltX + toTiltY * toTiltY);
        crossX -= weight * (toTiltX * toErrorX + toTiltY * toErrorY);
        crossY -= weight * (toTiltY * toErrorX - toTiltX * toErrorY);
        errorVariance += (errorVariance < FirstErrorVariance ? ErrorWalk : 0) - weight * (toErrorX * toErrorX + toErrorY * toErrorY);
        if (state.AlertS > 0f && TurnRad * TurnRad * (x * x + y * y) > StraySquared)
            state.AlertS = AlertS;
    }
}
