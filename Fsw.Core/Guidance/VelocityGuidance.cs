using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core.Guidance;

/// <summary>Turns the field into the velocity to fly, −k∇U of eq. 15 with a speed limit and a swirl, and its rate of change.</summary>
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
    private readonly GoalSchedule goal;
    private readonly Vector k;
    private readonly Vector push = new();
    private readonly Real maxSpeedMPerS;
    private readonly Real maxAccelerationMPerS2;
    private readonly Real swirl;
    private readonly Real keptPerCycle;
    private readonly Real smoothingPerS;
    private int revision;

    public VelocityGuidance(Configuration configuration, PotentialField field, GoalSchedule goal)
    {
        this.field = field;
        this.goal = goal;
        k = configuration.Gains.K;
        maxSpeedMPerS = configuration.Gains.MaxSpeedMPerS;
        maxAccelerationMPerS2 = configuration.MaxAccelerationMPerS2;
        swirl = configuration.Gains.Swirl;
        smoothingPerS = Scalar.Ratio(1f, SmoothingS + configuration.PeriodS);
        keptPerCycle = SmoothingS * smoothingPerS;
    }

    public void Reset()
    {
        VelocityMPerS.Set(0, 0, 0);
        AccelerationMPerS2.Set(0, 0, 0);
        revision = -1;
    }

    public void Update()
    {
        field.Update();
        Vector velocity = VelocityMPerS, gradient = field.AttractionMPerS, gain = k;
        Real lastX = velocity.X, lastY = velocity.Y, lastZ = velocity.Z;
        Real x = -gain.X * gradient.X, y = -gain.Y * gradient.Y, z = -gain.Z * gradient.Z;

        // Both terms shrink alike, so the speed limit does not move the field's balance points.
        Real speedSquared = x * x + y * y + z * z, scale = 1f;
        if (speedSquared > maxSpeedMPerS * maxSpeedMPerS)
            scale = maxSpeedMPerS * Scalar.InverseSqrt(speedSquared);
        velocity.X = x * scale;
        velocity.Y = y * scale;
        velocity.Z = z * scale;

        if (field.Repels)
        {
            gradient = field.RepulsionMPerS;
            push.Set(-scale * gain.X * gradient.X, -scale * gain.Y * gradient.Y, -scale * gain.Z * gradient.Z);
            push.LimitComponents(MaxPushMPerS);
            AddPush();
            velocity.LimitLength(maxSpeedMPerS);
        }

        if (goal.Moves)
        {
            Vector carried = goal.VelocityMPerS;
            velocity.Set(velocity.X + carried.X, velocity.Y + carried.Y, velocity.Z + carried.Z);
        }

        // A new goal makes the velocity jump, and a jump is no acceleration to feed forward.
        Real change = revision == goal.Revision ? smoothingPerS : 0, kept = keptPerCycle;
        revision = goal.Revision;
        Vector acceleration = AccelerationMPerS2;
        acceleration.X = kept * acceleration.X + change * (velocity.X - lastX);
        acceleration.Y = kept * acceleration.Y + change * (velocity.Y - lastY);
        acceleration.Z = kept * acceleration.Z + change * (velocity.Z - lastZ);
        acceleration.LimitLength(maxAccelerationMPerS2);
    }

    /// <summary>Adds the push and, where it opposes the pull, a flow around the body.</summary>
    private void AddPush()
    {
        Vector velocity = VelocityMPerS;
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
