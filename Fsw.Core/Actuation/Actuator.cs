using Fsw.Core.Numerics;

namespace Fsw.Core.Actuation;

/// <summary>Turns a wanted acceleration into outputs, and says what became of it.</summary>
internal abstract class Actuator
{
    /// <summary>The part of the request that the thrusters will meet, in the world frame. It goes to the anti-windup.</summary>
    public readonly Vector AchievedMPerS2 = new();
    public Real AchievedTurnRadPerS2;

    /// <summary>What this cycle's pulses alone give, in the world frame. It goes to the observer.</summary>
    public readonly Vector FiredMPerS2 = new();
    public Real FiredTurnRadPerS2;

    /// <summary>What the thrusters give in every direction, as they are now.</summary>
    public Real AvailableMPerS2;

    /// <summary>Shortens a request to what the thrusters give in every direction. True if it was longer.</summary>
    public abstract bool Limit(Vector requestMPerS2);

    /// <summary>True if less than the request was achieved.</summary>
    public abstract bool Apply(Vector requestMPerS2, Real turnRadPerS2);

    /// <summary>No thrust, and nothing owed.</summary>
    public virtual void Reset()
    {
        AchievedMPerS2.Set(0, 0, 0);
        FiredMPerS2.Set(0, 0, 0);
        AchievedTurnRadPerS2 = 0;
        FiredTurnRadPerS2 = 0;
    }
}
