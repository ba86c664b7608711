namespace Fsw.Harness.Model.Recordings.Bags;

/// <summary>A position, and a quaternion as its vector and scalar parts.</summary>
internal readonly record struct RigidPose(Vec3 Position, Vec3 Axis, double W)
{
    public double Norm => Math.Sqrt(Axis.Dot(Axis) + W * W);

    /// <summary>Trackers write NaN or a zero quaternion for a lost body. A pose on the table needs no height.</summary>
    public bool IsTracked => !double.IsNaN(Position.X + Position.Y) && Norm > 0;

    public static RigidPose Level(Vec3 position, double headingRad) => new(position, new(0, 0, Math.Sin(headingRad / 2)), Math.Cos(headingRad / 2));

    public Vec3 Turn(Vec3 vector) => vector + 2 / (Axis.Dot(Axis) + W * W) * Axis.Cross(Axis.Cross(vector) + W * vector);

    /// <summary>A pose that is given in this one's frame, in the frame that this one is given in.</summary>
    public RigidPose Then(RigidPose inner) => new(Position + Turn(inner.Position), W * inner.Axis + inner.W * Axis + Axis.Cross(inner.Axis), W * inner.W - Axis.Dot(inner.Axis));
}
