using Fsw.Core.Guidance;
using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core.Safety;

/// <summary>Forecasts the closest approach to a body while the vehicle brakes in a straight line. A neighbour is taken to brake too.</summary>
internal sealed class ClosestApproach
{
    public const float MaxHorizonS = 1000;

    private const int Legs = 4;

    // A leg is a chord of a curved path, so the best one is cut into shorter legs.
    private const int Passes = 2;
    private const float SlowingSmoothingS = 1;
    private const float SteeredShare = 0.75f;

    // Until a neighbour is seen to slow, it is taken to manage this many times its weakest thrust. To dodge one that would have
    // stopped wastes the braking that an edge may need, so it is trusted where its reports will soon show the truth.
    private const float FirstSlowing = 0.8f, TrustedSlowing = 1.7f;

    /// <summary>From the body to the vehicle at the closest approach.</summary>
    public readonly Vector MissM = new();

    /// <summary>Until then.</summary>
    public Real TimeS;

    private readonly Vector ownMPerS;
    private readonly Real periodS, slowingPerS, firstSlowing;
    private readonly bool quick, spatial;
    private Real ownStopS, otherStopS, sinceS, pathM;

    public ClosestApproach(Configuration configuration, Vector ownMPerS, bool trusting)
    {
        firstSlowing = trusting ? TrustedSlowing : FirstSlowing;
        this.ownMPerS = ownMPerS;
        spatial = configuration.Orbit != null;
        quick = configuration.HasAdditions;
        periodS = configuration.PeriodS;
        slowingPerS = Scalar.Ratio(1f, SlowingSmoothingS + periodS);
    }

    /// <param name="cyclesAgo">Since the last forecasts of this stop; zero if there were none.</param>
    public void Begin(Real stopS, int cyclesAgo, Real speedMPerS)
    {
        ownStopS = stopS;
        sinceS = periodS * (Real)cyclesAgo;
        pathM = 0.5f * stopS * speedMPerS;
    }

    /// <summary>False, with no forecast, for a body that is too far from the path to matter.</summary>
    public bool Forecast(Body body)
    {
        if (body.Moves)
            return ForecastMoving(body);
        if (quick)
            return ForecastStill(body);
        if (body.Settings.IsVehicle)
            Slowing(body, 0);

        // Past a body at rest the path is straight.
        otherStopS = MaxHorizonS * MaxHorizonS;
        Search(body, 0, ownStopS, 1);
        TimeS = ownStopS * (1f - Scalar.Sqrt(1f - TimeS * Scalar.Ratio(1f, ownStopS)));
        return true;
    }

    /// <summary>The nearest point of the straight path.</summary>
    private bool ForecastStill(Body body)
    {
        Vector own = ownMPerS;
        Real halfS = 0.5f * ownStopS, x = body.OffsetXM, y = body.OffsetYM, z = body.OffsetZM, pathSquared = pathM * pathM;
        Real closing = -halfS * (x * own.X + y * own.Y + z * own.Z), part = closing <= 0f ? 0 : closing < pathSquared ? Scalar.Ratio(closing, pathSquared) : 1f;
        halfS *= part;
        x += halfS * own.X;
        y += halfS * own.Y;
        z += halfS * own.Z;

        // Steering seldom moves the path by more than a share of its length so far, and the next forecast starts from where it has led.
        Real reachM = 2f * body.SafeRangeM - body.Settings.KeepOutM + SteeredShare * part * pathM;
        if (x * x + y * y + z * z > reachM * reachM)
            return false;
        MissM.Set(x, y, z);
        TimeS = part >= 1f ? ownStopS : part > 0f ? ownStopS * (1f - Scalar.Sqrt(1f - part)) : 0;
        return true;
    }

    private bool ForecastMoving(Body body)
    {
        Vector other = body.VelocityMPerS;
        Real otherSpeed = Scalar.Sqrt(other.Dot(other)), horizonS = ownStopS;
        otherStopS = MaxHorizonS * MaxHorizonS;
        if (body.Settings.IsVehicle)
        {
            otherStopS = Scalar.Ratio(otherSpeed, Slowing(body, otherSpeed));
            horizonS = otherStopS > horizonS ? otherStopS : horizonS;

            // Two that stop short of each other even head-on need no search.
            Real reachM = 2f * body.SafeRangeM - body.Settings.KeepOutM + (1f + SteeredShare) * pathM + 0.5f * otherSpeed * otherStopS;
            if (quick && body.RangeSquaredM2 > reachM * reachM)
                return false;
        }

        Real fromS = 0, legS = (horizonS < MaxHorizonS ? horizonS : MaxHorizonS) / Legs;
        for (int pass = 0; pass < Passes; pass++)
        {
            Search(body, fromS, legS, Legs);
            fromS = TimeS > 0.5f * legS ? TimeS - 0.5f * legS : 0;
            legS /= Legs;
        }

        if (!body.Settings.IsVehicle)
            AwaitObstacle(body, otherSpeed);
        return true;
    }

    /// <summary>An obstacle may come nearer after the vehicle has stopped. That path is straight.</summary>
    private void AwaitObstacle(Body body, Real speedMPerS)
    {
        Vector own = ownMPerS, other = body.VelocityMPerS;
        Real stopS = ownStopS, perSpeed = Scalar.Ratio(1f, speedMPerS);
        Real x = body.OffsetXM + (0.5f * own.X - other.X) * stopS, y = body.OffsetYM + (0.5f * own.Y - other.Y) * stopS, z = body.OffsetZM + (0.5f * own.Z - other.Z) * stopS;
        Real aheadM = (x * other.X + y * other.Y + z * other.Z) * perSpeed;
        if (aheadM <= 0f)
            return;
        Real waitS = aheadM < MaxHorizonS * speedMPerS ? aheadM * perSpeed : MaxHorizonS;
        x -= other.X * waitS;
        y -= other.Y * waitS;
        z -= other.Z * waitS;
        if (x * x + y * y + z * z >= MissM.Dot(MissM))
            return;
        MissM.Set(x, y, z);
        TimeS = stopS + waitS;
    }

    private void Search(Body body, Real fromS, Real legS, int legs)
    {
        Vector own = ownMPerS, other = body.VelocityMPerS;
        Real ownEndS = ownStopS, otherEndS = otherStopS, ownFadePerS = Scalar.Ratio(0.5f, ownEndS), otherFadePerS = Scalar.Ratio(0.5f, otherEndS);
        Real x = 0, y = 0, z = 0, missSquared = 0;
        for (int leg = 0; leg <= legs; leg++)
        {
            Real timeS = fromS + legS * (Real)leg, ownS = timeS < ownEndS ? timeS : ownEndS, otherS = timeS < otherEndS ? timeS : otherEndS;
            ownS *= 1f - ownS * ownFadePerS;
            otherS *= 1f - otherS * otherFadePerS;
            Real dx = body.OffsetXM + own.X * ownS - other.X * otherS - x;
            Real dy = body.OffsetYM + own.Y * ownS - other.Y * otherS - y;
            Real dz = spatial ? body.OffsetZM + own.Z * ownS - other.Z * otherS - z : 0;
            Real closing = -(x * dx + y * dy + z * dz);
            if (leg == 0 || closing > 0f)
            {
                Real lengthSquared = dx * dx + dy * dy + dz * dz, part = leg > 0 && closing < lengthSquared ? Scalar.Ratio(closing, lengthSquared) : 1f;
                Real nearX = x + part * dx, nearY = y + part * dy, nearZ = z + part * dz, nearSquared = nearX * nearX + nearY * nearY + nearZ * nearZ;
                if (leg == 0 || nearSquared < missSquared)
                {
                    MissM.Set(nearX, nearY, nearZ);
                    missSquared = nearSquared;
                    TimeS = timeS - legS * (1f - part);
                }
            }

            x += dx;
            y += dy;
            z += dz;
        }
    }

    /// <summary>How fast a neighbour is seen to slow, but no less than a part of what it is said to manage.</summary>
    private Real Slowing(Body body, Real speedMPerS)
    {
        Real ratedMPerS2 = body.Settings.AccelerationMPerS2;
        body.SlowingMPerS2 = sinceS > 0f && body.LastSpeedMPerS >= 0f
            ? body.SlowingMPerS2 + slowingPerS * (body.LastSpeedMPerS - speedMPerS - sinceS * body.SlowingMPerS2)
            : firstSlowing * ratedMPerS2;
        body.LastSpeedMPerS = speedMPerS;
        return body.SlowingMPerS2 > 0.3f * ratedMPerS2 ? Scalar.Clamp(body.SlowingMPerS2, 2.5f * ratedMPerS2) : 0.3f * ratedMPerS2;
    }
}
