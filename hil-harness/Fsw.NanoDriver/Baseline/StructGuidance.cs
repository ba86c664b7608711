using Fsw.Core.Numerics;

namespace Fsw.NanoDriver.Baseline;

internal sealed class StructBody
{
    public Vector3 PositionM;
    public float StandOffM, SigmaM2, Psi, FieldReachM;
}

/// <summary>The guidance stage written plainly with vector structs, for `fsw bench` to compare with. It never flies.</summary>
internal sealed class StructGuidance
{
    private const float RightHandBias = 0.05f, SmoothingS = 0.3f, MaxPsi = 1e6f;

    public Matrix3 P = null!, M = null!, N = null!;
    public Vector3 K;
    public float MaxSpeedMPerS, MaxAccelerationMPerS2, Swirl, PeriodS;
    public StructBody[] Bodies = null!;
    public Vector3 PositionM, GoalM;
    public Vector3 VelocityMPerS, AccelerationMPerS2;

    public void Update()
    {
        Vector3 error = PositionM - GoalM;
        Vector3 pull = K * (P * error) * -1f;
        float scale = pull.ScaleWithin(MaxSpeedMPerS);
        pull *= scale;
        Vector3 push = K * Repulsion(error) * -scale;
        Vector3 velocity = pull + push + Flow(pull, push);
        velocity *= velocity.ScaleWithin(MaxSpeedMPerS);

        Vector3 acceleration = (AccelerationMPerS2 * SmoothingS + velocity - VelocityMPerS) * (1 / (SmoothingS + PeriodS));
        AccelerationMPerS2 = acceleration * acceleration.ScaleWithin(MaxAccelerationMPerS2);
        VelocityMPerS = velocity;
    }

    private Vector3 Repulsion(Vector3 error)
    {
        float height = 0;
        var slope = new Vector3(0, 0, 0);
        foreach (StructBody body in Bodies)
        {
            Vector3 offset = PositionM - body.PositionM;
            if (offset.Dot(offset) >= body.FieldReachM * body.FieldReachM)
                continue;

            Vector3 shaped = N * offset;
            float bump = Psi(body) * Scalar.Exp(-offset.Dot(shaped) / body.SigmaM2);
            height += bump;
            slope += shaped * (bump / body.SigmaM2);
        }

        Vector3 weighted = M * error;
        return (weighted * height - slope * error.Dot(weighted)) * 0.5f;
    }

    private float Psi(StructBody body)
    {
        if (body.Psi > 0)
            return body.Psi;

        Vector3 fromGoal = body.PositionM - GoalM;
        float leverage = (Scalar.Sqrt(fromGoal.Dot(fromGoal)) + body.StandOffM) * body.StandOffM / body.SigmaM2 - 1;
        float psi = 2 * P.Trace / M.Trace * Scalar.Exp(body.StandOffM * body.StandOffM / body.SigmaM2) / (leverage > 1 ? leverage : 1);
        return psi < MaxPsi ? psi : MaxPsi;
    }

    private Vector3 Flow(Vector3 pull, Vector3 push)
    {
        float opposition = -pull.Dot(push);
        if (opposition <= 0)
            return new Vector3(0, 0, 0);

        float pushSquared = push.Dot(push), pullSquared = pull.Dot(pull);
        Vector3 side = pull + push * Scalar.Ratio(opposition, pushSquared) + new Vector3(pull.Y, pull.Z - pull.X, 0) * RightHandBias;
        return side * (Swirl * opposition * Scalar.InverseSqrt(pushSquared > pullSquared ? pushSquared : pullSquared) * Scalar.InverseSqrt(side.Dot(side)));
    }
}
