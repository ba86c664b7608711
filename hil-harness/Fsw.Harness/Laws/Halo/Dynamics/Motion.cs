namespace Fsw.Harness.Laws.Halo.Dynamics;

/// <summary>A position and its rate. Its user states the units.</summary>
internal readonly record struct Motion(Vec3 Position, Vec3 Velocity)
{
    /// <summary>One step of the classical Runge-Kutta method.</summary>
    public Motion Step(double time, double step, Func<double, Motion, Vec3> acceleration)
    {
        Motion Rate(double at, Motion state) => new(state.Velocity, acceleration(at, state));
        var k1 = Rate(time, this);
        var k2 = Rate(time + step / 2, Plus(k1, step / 2));
        var k3 = Rate(time + step / 2, Plus(k2, step / 2));
        var k4 = Rate(time + step, Plus(k3, step));
        return Plus(k1.Plus(k2, 2).Plus(k3, 2).Plus(k4, 1), step / 6);
    }

    public Motion Plus(Motion other, double weight) => new(Position + other.Position * weight, Velocity + other.Velocity * weight);
}
