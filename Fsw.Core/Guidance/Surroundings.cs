using Fsw.Core.Link;
using Fsw.Core.Navigation;
using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core.Guidance;

/// <summary>
/// Tracks the bodies and lists those near enough to matter. Each is sorted into near or far only
/// once in <see cref="ScanCycles"/>, with room for what can happen meanwhile, so far ones cost little.
/// </summary>
internal sealed class Surroundings
{
    private const int ScanCycles = 8;

    // A neighbour steers, so an old report says little about its velocity.
    private const int MaxCoastMs = 2000;

    // A silent neighbour may have stopped this much sooner or later than that.
    private const float DoubtS = 1.5f;

    /// <summary>The first <see cref="NearCount"/> are the near bodies.</summary>
    public readonly Body[] Near;
    public int NearCount;

    /// <summary>Set by the safety filter, which needs every body within (speed + the first)² times the second of its safe range.</summary>
    public Real GuardSpeedMPerS, GuardS2PerM;

    private readonly Body[] bodies;
    private readonly Navigator state;
    private readonly Clock clock;
    private readonly bool spatial;
    private readonly Real scanS;
    private readonly Real scanDriftM;
    private Real x, y, z;
    private int phase;
    private int silentCount;
    private bool scanAll = true;

    public Surroundings(Configuration configuration, Navigator state, Clock clock)
    {
        this.state = state;
        this.clock = clock;
        spatial = configuration.Orbit != null;
        scanS = configuration.PeriodS * ScanCycles;
        scanDriftM = configuration.MaxAccelerationMPerS2 * scanS * scanS;
        bodies = new Body[configuration.Bodies.Length];
        Near = new Body[bodies.Length];
        for (int i = 0; i < bodies.Length; i++)
            bodies[i] = new Body(configuration.Bodies[i]);
    }

    /// <summary>Has the next update look at every body, as it must after a pause or a jump.</summary>
    public void Reset() => scanAll = true;

    /// <summary>Takes a frame of reports. False, with nothing changed, if any of them is malformed.</summary>
    public bool Report(FrameReader frame)
    {
        int[] words = frame.Words;
        int end = frame.PayloadEnd;
        int axes = spatial ? 3 : 2, stride = 1 + 2 * axes;
        for (int at = Frame.HeaderWords; at < end; at += stride)
        {
            if (at + stride > end || words[at] < 0 || words[at] >= bodies.Length || !frame.HoldsState(at + 1, at + 1 + axes, at + stride))
                return false;
        }

        int stampMs = clock.UptimeMsAt(frame.StampUs);
        for (int at = Frame.HeaderWords; at < end; at += stride)
        {
            Body body = bodies[words[at]];
            body.StampMs = stampMs;
            body.Reported = body.Moves = true;
            if (body.Silent)
                SetSilent(body, false, 0);
            body.PositionM.Set((Real)words[at + 1] / Frame.PerMetre, (Real)words[at + 2] / Frame.PerMetre, spatial ? (Real)words[at + 3] / Frame.PerMetre : 0);
            body.VelocityMPerS.Set(
                (Real)words[at + axes + 1] / Frame.PerMetrePerS, (Real)words[at + axes + 2] / Frame.PerMetrePerS, spatial ? (Real)words[at + 6] / Frame.PerMetrePerS : 0);
        }

        return true;
    }

    public Status Update()
    {
        scanAll |= state.Rejoined;
        x = state.X.Position;
        y = state.Y.Position;
        z = state.Z.Position;
        for (int i = 0; i < NearCount; i++)
            Locate(Near[i]);

        phase = phase + 1 & ScanCycles - 1;
        int step = scanAll ? 1 : ScanCycles;
        for (int i = scanAll ? 0 : phase; i < bodies.Length; i += step)
            Sort(bodies[i]);
        scanAll = false;
        return silentCount > 0 ? Status.NeighbourSilent : Status.None;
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
        Real vx = state.X.Rate, vy = state.Y.Rate, vz = state.Z.Rate, speedSquared = vx * vx + vy * vy + vz * vz;
        if (body.Moves)
        {
            // A neighbour that keeps pace may stop, so the vehicle's own speed counts too.
            vx -= velocity.X;
            vy -= velocity.Y;
            vz -= velocity.Z;
            Real relativeSquared = vx * vx + vy * vy + vz * vz;
            speedSquared = relativeSquared > speedSquared ? relativeSquared : speedSquared;
        }

        Real speed = Scalar.Sqrt(speedSquared);
        Real reachM = body.Settings.FieldReachM, guardSpeed = speed + GuardSpeedMPerS;
        Real guardM = body.SafeRangeM + guardSpeed * guardSpeed * GuardS2PerM;
        reachM = (guardM > reachM ? guardM : reachM) + speed * scanS + scanDriftM;
        bool near = body.RangeSquaredM2 < reachM * reachM;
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
