namespace Fsw.Core.Safety;

/// <summary>nᵀu ≥ b: the least thrust away from one body or edge.</summary>
internal sealed class Constraint
{
    /// <summary>n, the unit vector away from it.</summary>
    public Real X, Y, Z;

    /// <summary>b.</summary>
    public Real LeastMPerS2;

    /// <summary>How much b falls for each unit of clearance given up: a margin for a barrier, a metre for a forecast.</summary>
    public Real GiveMPerS2;

    /// <summary>Its multiplier in the projection.</summary>
    public Real PushMPerS2;
}
