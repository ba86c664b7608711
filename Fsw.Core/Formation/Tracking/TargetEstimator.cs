using Fsw.Core.Control;
using Fsw.Core.Link;
using Fsw.Core.Navigation;
using Fsw.Core.Numerics;

namespace Fsw.Core.Formation.Tracking;

/// <summary>
/// A Kalman filter for the target's position, velocity and acceleration. A cooperative target reports
/// its position and velocity; of any other the vehicle measures only the offset from itself.
/// </summary>
internal sealed class TargetEstimator
{
    private const float GateDeviations = 6;

    // This many refused in a row are a manoeuvre, not outliers.
    private const int MaxRefusals = 3;

    // A prediction is trusted for this many time constants, and this many sightings besides.
    private const float CoastConstants = 3, CoastSightings = 5;

    // Until then the prior, which is a guess, would decide what is an outlier.
    private const int UngatedSightings = 10;

    /// <summary>Each one's disturbance is the target's acceleration.</summary>
    public readonly AxisObserver X, Y, Z;

    public readonly Real BandwidthRadPerS;
    public TargetTrack Track;

    private readonly TargetCovariance covariance = new();
    private readonly int[] sighting = new int[TargetLayout.End];
    private readonly Vector seenM = new(), seenMPerS = new();
    private readonly Clock clock;
    private readonly Navigator own;
    private readonly bool cooperative, spatial;
    private readonly Real noiseM, constantS, jerk, velocityVariance, maxSilenceS;
    private bool waiting;
    private int stampUs, refusals, sightings;
    private Real silenceS;

    /// <summary>Reads five of the law's values: 1 if cooperative, ω in rad/s, the sightings' interval in s, their noise in m and in m/s.</summary>
    public TargetEstimator(LawContext context)
    {
        clock = context.Clock;
        own = context.State;
        spatial = context.Configuration.Orbit != null;
        cooperative = context.Next(0, 1f) > 0.5f;
        BandwidthRadPerS = context.Next(1e-3f, 5f);
        Real intervalS = context.Next(0.01f, 10f);
        noiseM = context.Next(1e-5f, 100f);
        constantS = Scalar.Ratio(1f, BandwidthRadPerS);
        Real velocityNoise = Scalar.Clamp(Scalar.Ratio(context.Next(1e-6f, 10f) * constantS, noiseM), 100f);
        velocityVariance = cooperative ? velocityNoise * velocityNoise + 1e-4f : TargetCovariance.Wide;
        jerk = BandwidthRadPerS * intervalS;
        maxSilenceS = CoastConstants * constantS + CoastSightings * intervalS;
        X = new AxisObserver(Limits.MaxPeriodUs, 0);
        Y = new AxisObserver(Limits.MaxPeriodUs, 0);
        Z = new AxisObserver(Limits.MaxPeriodUs, 0);
    }

    /// <summary>Writes the estimate, with one standard deviation on each axis, into the law's telemetry.</summary>
    public void Report(int[] words)
    {
        AxisObserver x = X, y = Y, z = Z;
        words[TargetLayout.PositionWord] = (int)(x.Position * Frame.PerMetre);
        words[TargetLayout.PositionWord + 1] = (int)(y.Position * Frame.PerMetre);
        words[TargetLayout.PositionWord + 2] = (int)(z.Position * Frame.PerMetre);
        words[TargetLayout.VelocityWord] = (int)(x.Rate * Frame.PerMetrePerS);
        words[TargetLayout.VelocityWord + 1] = (int)(y.Rate * Frame.PerMetrePerS);
        words[TargetLayout.VelocityWord + 2] = (int)(z.Rate * Frame.PerMetrePerS);
        words[TargetLayout.PositionSigmaWord] = (int)(Scalar.Clamp(noiseM * Scalar.Sqrt(covariance.Pp), Limits.PositionM) * Frame.PerMetre);
        words[TargetLayout.VelocitySigmaWord] = (int)(Scalar.Clamp(noiseM * BandwidthRadPerS * Scalar.Sqrt(covariance.Vv), Limits.SpeedMPerS) * Frame.PerMetrePerS);
        words[TargetLayout.TrackWord] = (int)Track;
    }

    /// <summary>Keeps a sighting for <see cref="Update"/>. False if it is malformed.</summary>
    public bool Take(FrameReader frame)
    {
        int end = cooperative ? TargetLayout.End : TargetLayout.Velocity;
        if (frame.PayloadEnd != end || !frame.HoldsState(TargetLayout.Position, TargetLayout.Velocity, end))
            return false;
        System.Array.Copy(frame.Words, sighting, end);
        stampUs = frame.StampUs;
        return waiting = true;
    }

    public void Update()
    {
        if (Track == TargetTrack.Tracked)
            Predict(clock.ElapsedS);

        // An offset is worth nothing to a vehicle that does not know where it is.
        if (waiting && (cooperative || own.HasFix))
            Use();
        waiting = false;
    }

    private static bool Exceeds(Real x, Real y, Real z, Real limit) => x > limit || x < -limit || y > limit || y < -limit || z > limit || z < -limit;

    private void Predict(Real elapsedS)
    {
        X.Coast(elapsedS);
        Y.Coast(elapsedS);
        if (spatial)
            Z.Coast(elapsedS);
        covariance.Advance(elapsedS * BandwidthRadPerS, jerk);
        if ((silenceS += elapsedS) <= maxSilenceS)
            return;
        Track = TargetTrack.Lost;
        X.Reset(X.Position, 0);
        Y.Reset(Y.Position, 0);
        Z.Reset(Z.Position, 0);
    }

    private void Use()
    {
        int ageUs = clock.NowUs - stampUs;
        Real ageS = (Real)(ageUs > 0 ? ageUs : 0) / 1e6f;
        Read(ageS);
        if (Track == TargetTrack.Tracked && Correct(ageS))
        {
            refusals = 0;
            silenceS = 0;
        }
        else if (Track != TargetTrack.Tracked || ++refusals >= MaxRefusals)
        {
            Start(X, seenM.X, seenMPerS.X, ageS);
            Start(Y, seenM.Y, seenMPerS.Y, ageS);
            Start(Z, seenM.Z, seenMPerS.Z, ageS);
            covariance.Open(velocityVariance);
            Track = TargetTrack.Tracked;
            refusals = sightings = 0;
            silenceS = 0;
        }
    }

    private void Read(Real ageS)
    {
        int[] words = sighting;
        Vector seen = seenM;
        seen.Set(
            (Real)words[TargetLayout.Position] / Frame.PerMetre,
            (Real)words[TargetLayout.Position + 1] / Frame.PerMetre,
            spatial ? (Real)words[TargetLayout.Position + 2] / Frame.PerMetre : 0);
        if (cooperative)
        {
            seenMPerS.Set(
                (Real)words[TargetLayout.Velocity] / Frame.PerMetrePerS,
                (Real)words[TargetLayout.Velocity + 1] / Frame.PerMetrePerS,
                spatial ? (Real)words[TargetLayout.Velocity + 2] / Frame.PerMetrePerS : 0);
        }
        else
        {
            seen.Set(seen.X + own.X.Position - own.X.Rate * ageS, seen.Y + own.Y.Position - own.Y.Rate * ageS, seen.Z + own.Z.Position - own.Z.Rate * ageS);
        }
    }

    private void Start(AxisObserver axis, Real positionM, Real rateMPerS, Real ageS)
    {
        axis.Reset(positionM, cooperative ? rateMPerS : axis.Rate);
        axis.Correct(axis.Rate * ageS, 0, 0);
    }

    /// <summary>False, with nothing changed, for an outlier.</summary>
    private bool Correct(Real ageS)
    {
        Real age = ageS * BandwidthRadPerS;
        Real x = X.Residual(seenM.X, ageS), y = Y.Residual(seenM.Y, ageS), z = spatial ? Z.Residual(seenM.Z, ageS) : 0;
        Real variance = covariance.Weigh(1f, -age, 0.5f * age * age, 1f);

        // The variance is at least one, so most residuals pass without its root.
        if (sightings < UngatedSightings)
            sightings++;
        else if (Exceeds(x, y, z, (GateDeviations - 1f) * noiseM) && Exceeds(x, y, z, GateDeviations * noiseM * Scalar.Sqrt(variance)))
            return false;

        Apply(x, y, z);
        if (cooperative)
        {
            covariance.Weigh(0, 1f, -age, velocityVariance);
            Apply(
                (seenMPerS.X - X.Rate + X.Disturbance * ageS) * constantS,
                (seenMPerS.Y - Y.Rate + Y.Disturbance * ageS) * constantS,
                (seenMPerS.Z - Z.Rate + Z.Disturbance * ageS) * constantS);
        }

        return true;
    }

    private void Apply(Real xM, Real yM, Real zM)
    {
        Real position = covariance.PositionGain, ratePerS = covariance.RateGain * BandwidthRadPerS;
        Real accelerationPerS2 = covariance.AccelerationGain * BandwidthRadPerS * BandwidthRadPerS;
        X.Correct(position * xM, ratePerS * xM, accelerationPerS2 * xM);
        Y.Correct(position * yM, ratePerS * yM, accelerationPerS2 * yM);
        if (spatial)
            Z.Correct(position * zM, ratePerS * zM, accelerationPerS2 * zM);
        covariance.Shrink();
    }
}
