using Fsw.Core.Link;
using Fsw.Core.Navigation;
using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core.Guidance;

/// <summary>
/// Tracks the bodies and lists those near enough for the safety filter. Each is sorted into near or far
/// only once in a <see cref="GuidanceRound"/>, with room for what can happen meanwhile, so far ones cost little.
/// </summary>
internal sealed class Surroundings
{
    /// <summary>A neighbour steers, so an older report than this says little about its velocity.</summary>
    public const int MaxCoastMs = 2000;

    // A silent neighbour may have stopped this much sooner or later than that.
    private const float DoubtS = 1.5f;

    // An obstacle cone's face comes on at this share of the speed limit.
    private const float ConeShare = 0.5f;

    // The ground plans no dodge for a controller, so its cones are longer, and move it aside while there is still room.
    private const float CommandedConeShare = 0.2f;

    /// <summary>The first <see cref="NearCount"/> are the near bodies.</summary>
    public readonly Body[] Near;
    public int NearCount;

    /// <summary>Set by the safety filter, which needs each body within the first plus the second times its speed squared of its safe range.</summary>
    public Real GuardM, GuardS2PerM;

    public readonly Body[] All;
    public readonly GuidanceRound Round;

    private readonly Navigator state;
    private readonly Clock clock;
    private readonly bool spatial, aims;
    private readonly Real coneMPerS;
    private Real x, y, z;
    private int silentCount;

    public Surroundings(Configuration configuration, Navigator state, Clock clock)
    {
        this.state = state;
        this.clock = clock;
        spatial = configuration.Orbit != null;
        aims = configuration.HasAdditions;
        coneMPerS = ConeShare * configuration.Gains.MaxSpeedMPerS;
        Round = new GuidanceRound(configuration);
        All = new Body[configuration.Bodies.Length];
        Near = new Body[All.Length];
        for (int i = 0; i < All.Length; i++)
            All[i] = new Body(configuration.Bodies[i]);
    }

    /// <summary>Takes a frame of reports. False, with nothing changed, if any of them is malformed.</summary>
    public bool Report(FrameReader frame)
    {
        int[] words = frame.Words;
        int end = frame.PayloadEnd;
        int axes = spatial ? 3 : 2, stride = 1 + 2 * axes;
        for (int at = Frame.HeaderWords; at < end; at += stride)
        {
            if (at + stride > end || words[at] < 0 || words[at] >= All.Length || !frame.HoldsState(at + 1, at + 1 + axes, at + stride))
                return false;
        }

        int stampMs = clock.UptimeMsAt(frame.StampUs);
        for (int at = Frame.HeaderWords; at < end; at += stride)
        {
            Body body = All[words[at]];
            Refresh(body, stampMs);
            body.PositionM.Set((Real)words[at + 1] / Frame.PerMetre, (Real)words[at + 2] / Frame.PerMetre, spatial ? (Real)words[at + 3] / Frame.PerMetre : 0);
            body.VelocityMPerS.Set(
                (Real)words[at + axes + 1] / Frame.PerMetrePerS, (Real)words[at + axes + 2] / Frame.PerMetrePerS, spatial ? (Real)words[at + 6] / Frame.PerMetrePerS : 0);
        }

        return true;
    }

    /// <summary>Takes the last body's present state from an estimate made on board.</summary>
    public void PlaceLast(AxisObserver alongX, AxisObserver alongY, AxisObserver alongZ)
    {
        if (All.Length == 0)
            return;
        Body body = All[All.Length - 1];
        Refresh(body, clock.UptimeMs);
        body.PositionM.Set(alongX.Position, alongY.Position, alongZ.Position);
        body.VelocityMPerS.Set(alongX.Rate, alongY.Rate, alongZ.Rate);
    }

    /// <summary>Locates the near bodies, and those whose step of the round it is.</summary>
    public Status Update()
    {
        Navigator own = state;
        Real ownX = x = own.X.Position, ownY = y = own.Y.Position, ownZ = z = own.Z.Position;
        Body[] near = Near;
        for (int i = NearCount - 1; i >= 0; i--)
        {
            Body body = near[i];
            if (body.Moves)
            {
                Locate(body);
                continue;
            }

            // The same without a call, since most near bodies stand still.
            Vector position = body.PositionM;
            Real offsetX = body.OffsetXM = ownX - position.X, offsetY = body.OffsetYM = ownY - position.Y, offsetZ = body.OffsetZM = ownZ - position.Z;
            body.RangeSquaredM2 = offsetX * offsetX + offsetY * offsetY + offsetZ * offsetZ;
        }

        GuidanceRound round = Round;

        // After a leap of the estimate every body is sorted, which is work enough for one cycle.
        if (own.Rejoined && aims)
            round.Pause();
        else
            round.Advance();
        int end = own.Rejoined || round.End > round.Bodies ? round.Bodies : round.End;
        for (int i = own.Rejoined ? 0 : round.First; i < end; i++)
            Sort(All[i]);
        return silentCount > 0 ? Status.NeighbourSilent : Status.None;
    }

    /// <summary>True if coming to rest is no way to be safe, because a fast obstacle is near.</summary>
    public bool MustDodge()
    {
        for (int i = 0; i < NearCount; i++)
        {
            if (Near[i].ConeSine < 1f)
                return true;
        }

        return false;
    }

    private void Refresh(Body body, int stampMs)
    {
        body.StampMs = stampMs;
        body.Reported = body.Moves = true;
        if (body.Silent)
            SetSilent(body, false, 0);
    }

    private void Locate(Body body)
    {
        Vector position = body.PositionM;
        Real offsetX = x - position.X, offsetY = y - position.Y, offsetZ = z - position.Z;
        if (body.Moves)
        {
            int ageMs = body.Reported ? clock.UptimeMs - body.StampMs : clock.MissionMs;
            if (ageMs > MaxCoastMs && body.Settings.IsVehicle)
            {
                Strand(body);
                offsetX = x - position.X;
                offsetY = y - position.Y;
                offsetZ = z - position.Z;
            }

            Real ageS = (Real)ageMs / 1000f;
            Vector velocity = body.VelocityMPerS;
            offsetX -= velocity.X * ageS;
            offsetY -= velocity.Y * ageS;
            offsetZ -= velocity.Z * ageS;
        }

        body.OffsetXM = offsetX;
        body.OffsetYM = offsetY;
        body.OffsetZM = offsetZ;
        body.RangeSquaredM2 = offsetX * offsetX + offsetY * offsetY + offsetZ * offsetZ;
    }

    private void Strand(Body body)
    {
        const float CoastS = MaxCoastMs / 1000f;
        Vector position = body.PositionM, velocity = body.VelocityMPerS;
        position.Set(position.X + velocity.X * CoastS, position.Y + velocity.Y * CoastS, position.Z + velocity.Z * CoastS);
        SetSilent(body, true, DoubtS * Scalar.Sqrt(velocity.Dot(velocity)));
        velocity.Set(0, 0, 0);
        body.Moves = false;
    }

    private void SetSilent(Body body, bool silent, Real doubtM)
    {
        body.Silent = silent;
        body.SafeRangeM = body.Settings.KeepOutM + body.Settings.MarginM + doubtM;
        silentCount += silent ? 1 : -1;
    }

    private void Sort(Body body)
    {
        if (!body.Near)
            Locate(body);

        Vector velocity = body.VelocityMPerS;
        Real vx = state.X.Rate, vy = state.Y.Rate, vz = state.Z.Rate, speedSquared = vx * vx + vy * vy + vz * vz, rangeSquared = body.RangeSquaredM2;
        if (body.Moves)
        {
            if (!body.Settings.IsVehicle)
            {
                // Straight ahead, the cone's face is this much nearer than the centre.
                Real sine = body.ConeSine = ObstacleCone.Sine(body, state.Commanded ? CommandedConeShare * coneMPerS : coneMPerS);
                rangeSquared *= sine * sine;
            }

            // A neighbour that keeps pace may stop, so the vehicle's own speed counts too.
            vx -= velocity.X;
            vy -= velocity.Y;
            vz -= velocity.Z;
            Real relativeSquared = vx * vx + vy * vy + vz * vz;
            speedSquared = relativeSquared > speedSquared ? relativeSquared : speedSquared;
        }
        else if (aims)
        {
            // Only the speed towards a body at rest counts, and on a straight course that can only fall.
            Real closing = body.OffsetXM * vx + body.OffsetYM * vy + body.OffsetZM * vz;
            speedSquared = closing < 0f ? Scalar.Ratio(closing * closing, rangeSquared) : 0;
        }

        Real reachM = body.SafeRangeM + GuardM + speedSquared * GuardS2PerM;
        bool near = rangeSquared < reachM * reachM;
        if (near == body.Near)
            return;

        body.Near = near;
        if (near)
        {
            Near[NearCount++] = body;
            return;
        }

        NearCount--;
        for (int i = 0; i < NearCount; i++)
        {
            if (Near[i] == body)
                Near[i] = Near[NearCount];
        }
    }
}
