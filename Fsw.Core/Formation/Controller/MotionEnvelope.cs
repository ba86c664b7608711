using Fsw.Core.Actuation;
using Fsw.Core.Control;
using Fsw.Core.Navigation;
using Fsw.Core.Numerics;

namespace Fsw.Core.Formation.Controller;

/// <summary>Keeps a controller to the motion that the safety filter can answer for. Its values are the top speed in m/s and the top turn rate in rad/s.</summary>
internal sealed class MotionEnvelope
{
    public readonly Real MaxTurnRadPerS;

    private readonly Navigator state;
    private readonly Vector freeMPerS2;
    private readonly Real maxSpeedMPerS, barrierPerS;

    public MotionEnvelope(LawContext context)
    {
        state = context.State;
        freeMPerS2 = context.FreeMPerS2;
        barrierPerS = context.Configuration.BarrierPerS;
        maxSpeedMPerS = context.Next(0, Limits.SpeedMPerS);
        MaxTurnRadPerS = context.Next(0, Limits.SpeedMPerS);
    }

    /// <summary>True if it changed the command.</summary>
    public bool Keep(Vector commandMPerS2, Actuator actuator)
    {
        AxisObserver x = state.X, y = state.Y, z = state.Z;
        Real vx = x.Rate, vy = y.Rate, vz = z.Rate, speedSquared = vx * vx + vy * vy + vz * vz, perSpeed = Scalar.InverseSqrt(speedSquared);
        Real along = (vx * (commandMPerS2.X + x.Disturbance + freeMPerS2.X) + vy * (commandMPerS2.Y + y.Disturbance + freeMPerS2.Y) + vz * (commandMPerS2.Z + z.Disturbance + freeMPerS2.Z)) * perSpeed;
        Real excess = (along - barrierPerS * (maxSpeedMPerS - speedSquared * perSpeed)) * perSpeed;
        if (excess <= 0f)
            return false;
        commandMPerS2.Set(commandMPerS2.X - excess * vx, commandMPerS2.Y - excess * vy, commandMPerS2.Z - excess * vz);
        actuator.Limit(commandMPerS2);
        return true;
    }
}
