using Fsw.Core.Link;
using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core.Guidance;

/// <summary>
/// Lets the vehicle touch one neighbour, gently, for docking. The ground asks for it with each reference,
/// and the vehicle grants it only while it flies and its own estimate is inside the corridor.
/// </summary>
internal sealed class FilterOpening
{
    /// <summary>The tangent of the corridor's half-angle, 10°.</summary>
    public const float Slope = 0.1763f;

    /// <summary>The neighbour that the ground has asked for, if any.</summary>
    public Body? Partner;

    private const int LifeMs = 1000;

    // The barrier brakes with no more than this share of the described thrust, even if the jets are found stronger.
    private const float MostBrakingShare = 0.6f;

    private readonly Body[] bodies;
    private readonly Clock clock;
    private readonly Real barrierS, twiceBrakingMPerS2;
    private readonly int lifeMs;
    private readonly Vector axis = new();
    private Real halfWidthM, depthM;
    private int askedMs;

    public FilterOpening(Configuration configuration, Surroundings surroundings, Clock clock)
    {
        this.clock = clock;
        bodies = surroundings.All;
        barrierS = Scalar.Ratio(1f, configuration.BarrierPerS);
        twiceBrakingMPerS2 = 2f * MostBrakingShare * configuration.MaxAccelerationMPerS2;
        lifeMs = LifeMs + configuration.PeriodUs / 1000;
    }

    /// <summary>Whether a goal frame has the length of one, and any opening in it is with a vehicle and in range.</summary>
    public bool Fits(FrameReader frame)
    {
        int[] words = frame.Words;
        int index = words[GoalLayout.Partner];
        return frame.PayloadEnd == GoalLayout.End
            || (frame.PayloadEnd == GoalLayout.OpeningEnd && words[GoalLayout.Use] >= GoalLayout.Reference && index >= 0 && index < bodies.Length && bodies[index].Settings.IsVehicle
                && frame.HoldsState(GoalLayout.Axis, GoalLayout.TouchSpeed, GoalLayout.OpeningEnd) && words[GoalLayout.HalfWidth] >= 0 && words[GoalLayout.TouchSpeed] >= 0);
    }

    /// <summary>Takes a goal frame that <see cref="Fits"/>. One without an opening closes it.</summary>
    public void Take(FrameReader frame)
    {
        Close();
        if (frame.PayloadEnd == GoalLayout.End)
            return;

        int[] words = frame.Words;
        Body body = Partner = bodies[words[GoalLayout.Partner]];
        askedMs = clock.UptimeMsAt(frame.StampUs);
        axis.Set(Scalar.Ratio(words[GoalLayout.Axis], Frame.PerMetre), Scalar.Ratio(words[GoalLayout.Axis + 1], Frame.PerMetre), Scalar.Ratio(words[GoalLayout.Axis + 2], Frame.PerMetre));
        axis.LimitComponents(1f);
        axis.LimitLength(1f);
        halfWidthM = Scalar.Ratio(words[GoalLayout.HalfWidth], Frame.PerMetre);

        // With its margin this far inside the neighbour, the barrier allows no more than the touch speed at the touch.
        Real speedMPerS = Scalar.Clamp(Scalar.Ratio(words[GoalLayout.TouchSpeed], Frame.PerMetrePerS), 1f);
        depthM = Scalar.Clamp(speedMPerS * (barrierS + Scalar.Ratio(speedMPerS, twiceBrakingMPerS2)), 0.5f * body.Settings.KeepOutM);
    }

    /// <summary>In each cycle that has a <see cref="Partner"/>, once the bodies are located.</summary>
    public void Update(bool flying)
    {
        Body body = Partner!;
        Real alongM = axis.X * body.OffsetXM + axis.Y * body.OffsetYM + axis.Z * body.OffsetZM, gapM = alongM - body.Settings.KeepOutM;
        Real widthM = halfWidthM + (gapM > 0f ? Slope * gapM : 0);
        if (!flying || body.Silent || clock.UptimeMs - askedMs > lifeMs || alongM <= 0f || body.RangeSquaredM2 - alongM * alongM > widthM * widthM)
        {
            Close();
            return;
        }

        body.Open = true;
        body.SafeRangeM = body.Settings.KeepOutM - depthM;
    }

    private void Close()
    {
        if (Partner is not { } body)
            return;
        Partner = null;
        body.Open = false;
        if (!body.Silent)
            body.SafeRangeM = body.Settings.KeepOutM + body.Settings.MarginM;
    }
}
