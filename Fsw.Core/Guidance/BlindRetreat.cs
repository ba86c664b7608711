using Fsw.Core.Navigation;
using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core.Guidance;

/// <summary>A blind vehicle grows ever less sure of its place, so it backs away from whatever lies within that doubt.</summary>
internal sealed class BlindRetreat
{
    // The doubt grows with these shares of the speed that it had to stop from, and of its thrust.
    private const float SpeedShare = 0.25f, ThrustShare = 0.005f;

    private readonly Configuration configuration;
    private readonly Navigator state;
    private readonly Body[] bodies;
    private Real doubtM, doubtMPerS;

    public BlindRetreat(Configuration configuration, Navigator state, Surroundings surroundings)
    {
        this.configuration = configuration;
        this.state = state;
        bodies = surroundings.All;
    }

    public void Begin()
    {
        Real x = state.X.Rate, y = state.Y.Rate, z = state.Z.Rate;
        doubtM = 0;
        doubtMPerS = SpeedShare * Scalar.Sqrt(x * x + y * y + z * z);
    }

    /// <summary>Adds how far the vehicle should move. Call it once a cycle.</summary>
    public void Add(Vector offsetM)
    {
        if (doubtM < Limits.PositionM / 100f)
        {
            doubtMPerS += ThrustShare * configuration.MaxAccelerationMPerS2 * configuration.PeriodS;
            doubtM += doubtMPerS * configuration.PeriodS;
        }

        for (int i = 0; i < bodies.Length; i++)
        {
            Body body = bodies[i];
            Real reachM = body.SafeRangeM + doubtM;
            if (body.RangeSquaredM2 >= reachM * reachM)
                continue;
            Real share = reachM * Scalar.InverseSqrt(body.RangeSquaredM2) - 1f;
            offsetM.Set(offsetM.X + share * body.OffsetXM, offsetM.Y + share * body.OffsetYM, offsetM.Z + share * body.OffsetZM);
        }

        if (configuration.Table is not { } table)
            return;
        offsetM.X += FromEdges(state.X.Position, table.ReachXM - table.EdgeMarginM);
        offsetM.Y += FromEdges(state.Y.Position, table.ReachYM - table.EdgeMarginM);
    }

    private Real FromEdges(Real positionM, Real reachM) => Scalar.Clamp(positionM, reachM > doubtM ? reachM - doubtM : 0) - positionM;
}
