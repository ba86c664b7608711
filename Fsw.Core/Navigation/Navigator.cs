using Fsw.Core.Link;
using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core.Navigation;

/// <summary>Estimates the vehicle's state from the newest pose of each cycle and the thrust that it used.</summary>
internal abstract class Navigator
{
    /// <summary>How long poses must have come before the velocity is trusted.</summary>
    protected const float SettleS = 1;

    private const float MaxIntervalS = 1000;

    public readonly AxisObserver X, Y;

    /// <summary>Stays zero on the table.</summary>
    public readonly AxisObserver Z;

    /// <summary>Stays zero in orbit.</summary>
    public readonly AxisObserver Heading;

    /// <summary>The measurement waiting to be used, in the counts of <see cref="PoseLayout"/>.</summary>
    protected readonly int[] Pose = new int[PoseLayout.OrbitEnd];

    /// <summary>The span of the poses used since the estimate was last started afresh.</summary>
    protected Real TrackedS;

    private readonly Clock clock;
    private readonly int poseEnd;
    private bool started;
    private bool waiting;
    private int poseStampUs;
    private int poseTakenMs;

    // The age, at this cycle, of the last pose used.
    private Real usedAgeS;

    protected Navigator(Configuration configuration, Clock clock, int poseEnd, int delayCycles)
    {
        this.clock = clock;
        this.poseEnd = poseEnd;
        X = new AxisObserver(configuration.PeriodUs, delayCycles);
        Y = new AxisObserver(configuration.PeriodUs, delayCycles);
        Z = new AxisObserver(configuration.PeriodUs, delayCycles);
        Heading = new AxisObserver(configuration.PeriodUs, delayCycles);
    }

    public bool HasFix => TrackedS >= SettleS && usedAgeS < SettleS;

    /// <summary>Keeps a pose frame for <see cref="Update"/>, unless it is malformed or no newer than the last.</summary>
    public void Offer(FrameReader frame, FrameCounters counters)
    {
        int[] words = frame.Words;
        bool valid = frame.PayloadEnd == poseEnd;
        for (int i = PoseLayout.Position; valid && i < poseEnd; i++)
        {
            int limit = i < PoseLayout.Velocity ? Frame.MaxPositionCounts : Frame.MaxSpeedCounts;
            valid = words[i] <= limit && words[i] >= -limit;
        }

        if (!valid)
        {
            counters.Refused++;
        }
        else if ((started || waiting) && frame.StampUs - poseStampUs <= 0 && clock.UptimeMs - poseTakenMs <= Limits.FrameAgeUs / 500)
        {
            counters.Stale++;
        }
        else
        {
            System.Array.Copy(words, Pose, poseEnd);
            poseStampUs = frame.StampUs;
            poseTakenMs = clock.UptimeMs;
            waiting = true;
        }
    }

    public void Update()
    {
        Real elapsedS = clock.ElapsedS;
        Advance(elapsedS);
        if (usedAgeS < MaxIntervalS)
            usedAgeS += elapsedS;
        if (!waiting)
            return;

        waiting = false;
        int ageUs = clock.NowUs - poseStampUs;
        Real ageS = (Real)(ageUs > 0 ? ageUs : 0) / 1e6f;
        if (started)
        {
            Real intervalS = usedAgeS > ageS ? usedAgeS - ageS : 0;
            if (TrackedS < MaxIntervalS)
                TrackedS += intervalS;
            Correct(ageS, intervalS);
        }
        else
        {
            started = true;
            TrackedS = 0;
            Start(ageS);
        }

        usedAgeS = ageS;
    }

    /// <summary>Notes what this cycle's command will do: world-frame m/s², and rad/s².</summary>
    public abstract void Expect(Vector accelerationMPerS2, Real turnRadPerS2);

    protected abstract void Advance(Real elapsedS);

    protected abstract void Start(Real ageS);

    /// <param name="intervalS">From the last pose used to this one.</param>
    protected abstract void Correct(Real ageS, Real intervalS);
}
