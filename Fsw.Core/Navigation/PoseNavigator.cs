using Fsw.Core.Link;
using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core.Navigation;

/// <summary>Estimates the vehicle's state from the newest pose of each cycle and the thrust that it used.</summary>
internal abstract class PoseNavigator : Navigator
{
    /// <summary>How long poses must have come before the velocity is trusted.</summary>
    public const float SettleS = 1;

    private const float MaxIntervalS = 1000;

    protected readonly PoseGate Gate;

    /// <summary>The measurement waiting to be used, in the counts of <see cref="PoseLayout"/>.</summary>
    protected readonly int[] Pose = new int[PoseLayout.OrbitEnd];

    /// <summary>The span of the poses used since the estimate was last started afresh.</summary>
    protected Real TrackedS;

    /// <summary>The interval between poses for which the gains stand ready. Negative if they must be worked out again.</summary>
    protected Real TunedIntervalS = -1f;

    private readonly Clock clock;
    private readonly int poseEnd;
    private readonly Real maxSilenceS;
    private int lastX, lastY, lastThird;
    private bool started;
    private bool waiting;
    private int poseStampUs;
    private int poseTakenMs;

    private Real seenAgeS;
    private Real silenceS;
    private bool hadFix;

    protected PoseNavigator(Configuration configuration, Clock clock, int poseEnd, int delayCycles)
        : base(configuration, delayCycles)
    {
        this.clock = clock;
        this.poseEnd = poseEnd;
        Gate = new PoseGate(configuration);
        maxSilenceS = (Real)(configuration.Failsafe.PoseTimeoutUs / 1e6f) + 0.5f * configuration.PeriodS;
    }

    /// <summary>Keeps a pose frame for <see cref="Update"/>, unless it is no newer than the last. False if it is malformed.</summary>
    public override bool Offer(FrameReader frame, FrameCounters counters)
    {
        if (frame.PayloadEnd != poseEnd || !frame.HoldsState(PoseLayout.Position, PoseLayout.Velocity, poseEnd))
            return false;
        int stampUs = frame.StampUs;
        if (stampUs - poseStampUs <= 0 && (started || waiting) && clock.UptimeMs - poseTakenMs <= Limits.FrameAgeUs / 500)
        {
            counters.Stale++;
        }
        else
        {
            System.Array.Copy(frame.Words, 0, Pose, 0, poseEnd);
            poseStampUs = stampUs;
            poseTakenMs = clock.UptimeMs;
            waiting = true;
        }

        return true;
    }

    public override Status Update(bool armed, FrameCounters counters)
    {
        Real elapsedS = clock.ElapsedS;
        Rejoined = false;
        if (!waiting)
        {
            Advance(elapsedS);
            if (seenAgeS < MaxIntervalS)
                seenAgeS += elapsedS;
            return GoWithout(elapsedS);
        }

        waiting = false;
        int ageUs = clock.NowUs - poseStampUs;
        Real ageS = ageUs > 0 ? (Real)ageUs / 1e6f : 0, intervalS = PoseAgeS;
        if (intervalS < MaxIntervalS)
            intervalS += elapsedS;
        intervalS = intervalS > ageS ? intervalS - ageS : 0;
        bool sound = Compare(elapsedS, ageS, armed);
        int[] pose = Pose;
        bool repeated = pose[PoseLayout.Position] == lastX && pose[PoseLayout.Position + 1] == lastY && pose[PoseLayout.Position + 2] == lastThird;
        lastX = pose[PoseLayout.Position];
        lastY = pose[PoseLayout.Position + 1];
        lastThird = pose[PoseLayout.Position + 2];
        Verdict verdict = started && !repeated && Gate.PlainlyFits(intervalS) ? Verdict.Use : Judge(repeated, elapsedS, ageS, intervalS);
        seenAgeS = ageS;
        if (verdict == Verdict.Use)
        {
            if (TrackedS < MaxIntervalS)
                TrackedS += intervalS;
            Correct(ageS, intervalS);
        }
        else if (verdict == Verdict.Reject)
        {
            return Refuse(counters) | GoWithout(elapsedS);
        }
        else
        {
            Leap(verdict, ageS, armed);
        }

        Corrected = true;
        Doubts = false;
        PoseAgeS = ageS;
        silenceS = 0;
        Status status = sound ? Status.None : Refuse(counters);
        if (!(HasFix = TrackedS >= SettleS))
            return hadFix ? status | Status.NavigationLost : status;
        hadFix = true;
        return status | Status.Fix;
    }

    /// <summary>Begins a cycle that has no pose.</summary>
    protected abstract void Advance(Real elapsedS);

    /// <summary>Ends a cycle in which no pose was used.</summary>
    protected abstract void Coast();

    /// <summary>Moves on by a cycle, and gives the gate the pose's residual. False if the pose had to be mended for that.</summary>
    protected abstract bool Compare(Real elapsedS, Real ageS, bool armed);

    /// <summary>Takes the compared pose as it is, and forgets all else.</summary>
    protected abstract void Start(Real ageS);

    /// <summary>Leaps to the compared pose, and keeps what else it knows.</summary>
    protected abstract void Rejoin(Real ageS, Vector driftMPerS);

    /// <param name="intervalS">From the last pose used to this one.</param>
    protected abstract void Correct(Real ageS, Real intervalS);

    private Verdict Judge(bool repeated, Real elapsedS, Real ageS, Real intervalS)
    {
        if (!started)
        {
            started = true;
            return Verdict.Restart;
        }

        Real seenS = seenAgeS < MaxIntervalS ? seenAgeS + elapsedS : seenAgeS;
        return Gate.Judge(repeated, seenS > ageS ? seenS - ageS : 0, intervalS, Speed(), TrackedS);
    }

    /// <summary>For a pose that was not believed as it came.</summary>
    private Status Refuse(FrameCounters counters)
    {
        Doubts = true;
        counters.Refused++;
        return Status.PoseRejected;
    }

    private Status GoWithout(Real elapsedS)
    {
        if (PoseAgeS < MaxIntervalS)
        {
            PoseAgeS += elapsedS;
            silenceS += elapsedS;
        }

        Corrected = false;
        Coast();
        hadFix |= HasFix = TrackedS >= SettleS && silenceS <= maxSilenceS;
        return Status.PoseGap | (HasFix ? Status.Fix : hadFix ? Status.NavigationLost : Status.None);
    }

    private void Leap(Verdict verdict, Real ageS, bool armed)
    {
        if (verdict == Verdict.Restart)
            Gate.DriftMPerS.Set(0, 0, 0);

        // A braking vehicle needs its old velocity until the new track has one.
        if (verdict == Verdict.Shoved || (armed && TrackedS >= SettleS))
            Rejoin(ageS, Gate.DriftMPerS);
        else
            Start(ageS);
        TrackedS = verdict == Verdict.Shoved ? SettleS : 0;
        TunedIntervalS = -1f;
        Rejoined = true;
    }

    /// <summary>The sum over the axes: never too low, and it needs no root.</summary>
    private Real Speed()
    {
        Real x = X.Rate, y = Y.Rate, z = Z.Rate;
        return (x < 0f ? -x : x) + (y < 0f ? -y : y) + (z < 0f ? -z : z);
    }
}
