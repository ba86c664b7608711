using Fsw.Core.Numerics;

namespace Fsw.Core.Link;

/// <summary>The state of one of a configuration's bodies.</summary>
public sealed class BodyReport
{
    /// <summary>Its place in the configuration's bodies.</summary>
    public int Index;

    public readonly Vector PositionM = new();
    public readonly Vector VelocityMPerS = new();
}
