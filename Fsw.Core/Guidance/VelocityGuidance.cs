using Fsw.Core.Navigation;
using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core.Guidance;

/// <summary>
/// Turns the field into the velocity to fly, −k∇U of eq. 15 with a speed limit and a swirl, and its
/// rate of change. Both are found once in a <see cref="GuidanceRound"/>, and the rate carries the velocity on between.
/// </summary>
internal sealed class VelocityGuidance
{
    // Far more than any speed limit, and small enough to square in fixed point.
    private const float MaxPushMPerS = 1e4f;

    // Dead ahead, neither side is nearer. Leaning to the right decides it, and two vehicles pass each other.
    private const float RightHandBias = 0.05f;

    // The rate is a difference of noisy values, so it is smoothed over this time.
    private const float SmoothingS = 0.3f;

    /// <summary>v_c.</summary>
    public readonly Vector VelocityMPerS = new();

    /// <summary>a_c, which stands for −kΩ of eq. 21.</summary>
    public readonly Vector AccelerationMPerS2 = new();

    private readonly PotentialField field;
    private readonly Navigator state;
    private readonly GoalSchedule goal;
    private readonly Body[] bodies;
    private readonly GuidanceRound round;
    private readonly Vector k;
    private readonly Vector wantedMPerS = new(), pushMPerS = new(), lastMPerS = new();
    private readonly Real maxSpeedMPerS;
    private readonly Real maxAccelerationMPerS2;
    private readonly Real swirl;
    private readonly bool spatial;
    private readonly Real periodS;
    private readonly Real keptPerRound;
    private readonly Real smoothingPerS;
    private int revision;
    private int jumpyRounds;

    // This round began while the guidance was left out, and so lacks some bodies.
    private bool isPartial;

    public VelocityGuidance(Configuration configuration, Navigator state, GoalSchedule goal, Surroundings surroundings)
    {
        this.state = state;
        this.goal = goal;
        field = new PotentialField(configuration.Gains, state, goal);
        bodies = surroundings.All;
        round = surroundings.Round;
        k = configuration.Gains.K;
        maxSpeedMPerS = configuration.Gains.MaxSpeedMPerS;
        maxAccelerationMPerS2 = configuration.MaxAccelerationMPerS2;
        spatial = configuration.Orbit != null;
        swirl = configuration.Gains.Swirl;
        periodS = configuration.PeriodS;
        Real spanS = SmoothingS + periodS > round.LengthS ? SmoothingS + periodS : round.LengthS;
        smoothingPerS = Scalar.Ratio(1f, spanS);
        keptPerRound = 1f - round.LengthS * smoothingPerS;
    }

    /// <summary>Does this cycle's steps of the round.</summary>
    public void Update()
    {
        Vector velocity = VelocityMPerS, acceleration = AccelerationMPerS2;
        Real period = periodS;
        velocity.X += acceleration.X * period;
        velocity.Y += acceleration.Y * period;
        if (spatial)
            velocity.Z += acceleration.Z * period;

        // A jump is no acceleration to feed forward, and a round that it falls in is part old and part new.
        int step = round.First, end = round.End, count = round.Bodies;
        if (revision != goal.Revision || state.Rejoined)
        {
            revision = goal.Revision;
            jumpyRounds = step == 0 ? 1 : 2;
        }

        for (; step < end && step < count; step++)
            field.Add(bodies[step], round.LeftS);
        if (step <= count && end > count)
            FindPullAndPush();
        isPartial &= round.First != 0;
        if (end > count + 1 && !isPartial)
            Publish();
    }

    /// <summary>After cycles without an <see cref="Update"/>, it carries the vehicle's own velocity on until a whole round has run.</summary>
    public void Reawaken()
    {
        VelocityMPerS.Set(state.X.Rate, state.Y.Rate, state.Z.Rate);
        AccelerationMPerS2.Set(0, 0, 0);
        field.Finish(0);
        isPartial = true;
        jumpyRounds = 2;
    }

    private void FindPullAndPush()
    {
        field.Finish(round.LeftS);
        Vector gradient = field.AttractionMPerS, gain = k, pull = wantedMPerS;
        Real x = gain.X * gradient.X, y = gain.Y * gradient.Y, z = gain.Z * gradient.Z;

        // Both terms shrink alike, so the speed limit does not move the field's balance points.
        Real speedSquared = x * x + y * y + z * z, scale = -1f;
        if (speedSquared > maxSpeedMPerS * maxSpeedMPerS)
            scale = -maxSpeedMPerS * Scalar.InverseSqrt(speedSquared);
        pull.X = x * scale;
        pull.Y = y * scale;
        pull.Z = z * scale;
        if (!field.Repels)
            return;

        gradient = field.RepulsionMPerS;
        pushMPerS.Set(scale * gain.X * gradient.X, scale * gain.Y * gradient.Y, scale * gain.Z * gradient.Z);
        pushMPerS.LimitComponents(MaxPushMPerS);
    }

    private void Publish()
    {
        Vector wanted = wantedMPerS;
        if (field.Repels)
        {
            AddPush();
            wanted.LimitLength(maxSpeedMPerS);
        }

        Vector velocity = VelocityMPerS, acceleration = AccelerationMPerS2, last = lastMPerS, carried = goal.VelocityMPerS;
        Real x = velocity.X = wanted.X + carried.X, y = velocity.Y = wanted.Y + carried.Y, z = velocity.Z = wanted.Z + carried.Z;
        Real change = smoothingPerS, kept = keptPerRound;
        if (jumpyRounds > 0)
        {
            jumpyRounds--;
            change = kept = 0;
        }

        acceleration.X = kept * acceleration.X + change * (x - last.X);
        acceleration.Y = kept * acceleration.Y + change * (y - last.Y);
        acceleration.Z = kept * acceleration.Z + change * (z - last.Z);
        acceleration.LimitLength(maxAccelerationMPerS2);
        last.Set(x, y, z);
    }

    /// <summary>Adds the push and, where it opposes the pull, a flow around the body.</summary>
    private void AddPush()
    {
        Vector velocity = wantedMPerS, push = pushMPerS;
        Real pullX = velocity.X, pullY = velocity.Y, pullZ = velocity.Z;
        Real pushX = push.X, pushY = push.Y, pushZ = push.Z;
        Real opposition = -(pullX * pushX + pullY * pushY + pullZ * pushZ);
        Real sideX = 0, sideY = 0, sideZ = 0, flow = 0;
        if (opposition > 0f)
        {
            Real pushSquared = pushX * pushX + pushY * pushY + pushZ * pushZ;
            Real pullSquared = pullX * pullX + pullY * pullY + pullZ * pullZ;

            // The part of the pull across the push, and a little of the pull turned to the right.
            Real along = Scalar.Ratio(opposition, pushSquared);
            sideX = pullX + along * pushX + RightHandBias * pullY;
            sideY = pullY + along * pushY - RightHandBias * (pullX - pullZ);
            sideZ = pullZ + along * pushZ;

            // The smaller of the two speeds times the cosine between them is the opposition over the larger.
            Real larger = pushSquared > pullSquared ? pushSquared : pullSquared;
            flow = swirl * opposition * Scalar.InverseSqrt(larger) * Scalar.InverseSqrt(sideX * sideX + sideY * sideY + sideZ * sideZ);
        }

        velocity.X = pullX + pushX + flow * sideX;
        velocity.Y = pullY + pushY + flow * sideY;
        velocity.Z = pullZ + pushZ + flow * sideZ;
    }
}
