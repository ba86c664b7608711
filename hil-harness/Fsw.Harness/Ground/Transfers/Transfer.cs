namespace Fsw.Harness.Ground.Transfers;

internal readonly record struct RelativeState(Vec3 PositionM, Vec3 VelocityMPerS)
{
    /// <summary>A part of the way along the cubic that leads to a state one step later.</summary>
    public RelativeState Towards(RelativeState to, double stepS, double part)
    {
        var meanMPerS = (to.PositionM - PositionM) / stepS;
        var (second, third) = (3 * meanMPerS - 2 * VelocityMPerS - to.VelocityMPerS, VelocityMPerS + to.VelocityMPerS - 2 * meanMPerS);
        return new(PositionM + stepS * part * (VelocityMPerS + part * (second + part * third)), VelocityMPerS + part * (2 * second + 3 * part * third));
    }
}

/// <summary>A planned way to a goal: states at even steps of mission time, joined by cubics. It ends at rest.</summary>
/// <param name="DeltaVMPerS">What it costs if nothing disturbs it.</param>
internal sealed record Transfer(double StartS, double StepS, RelativeState[] Nodes, double DeltaVMPerS)
{
    public double EndS => StartS + StepS * (Nodes.Length - 1);

    public RelativeState At(double timeS)
    {
        var steps = Math.Clamp((timeS - StartS) / StepS, 0, Nodes.Length - 1);
        var node = Math.Min((int)steps, Nodes.Length - 2);
        return Nodes[node].Towards(Nodes[node + 1], StepS, steps - node);
    }
}

/// <summary>A transfer as far as it was followed.</summary>
internal sealed record FollowedTransfer(string Vehicle, Transfer Transfer, double UntilS);
