using Fsw.Harness.Laws.Halo.Dynamics;
using Fsw.Harness.Laws.Halo.Planning;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.OdeSolvers;

namespace Fsw.Harness.Tests.Laws.Halo;

/// <summary>The same problems by the usual methods, from eq. 1 as it stands. Only the virtual craft's path is shared with the product.</summary>
internal sealed class Textbook(HaloOrbit orbit, CostWeights weights, Vec3 goalKm, double days)
{
    private const double Km = ThreeBody.KmPerUnit, Days = ThreeBody.DaysPerUnit;
    // A heavy terminal weight makes Riccati's equation stiff.
    private const int Steps = 200, RiccatiSteps = 3000;

    private static readonly Matrix<double> Identity = CreateMatrix.DenseIdentity<double>(6);

    private readonly Vector<double> _goal = Of(new(goalKm, Vec3.Zero));
    private readonly Matrix<double> _steering = CreateMatrix.DenseOfDiagonalArray([0.0, 0, 0, 1, 1, 1]) / weights.Control;

    public static Vec3 Acceleration(double mu, Vec3 r, Vec3 v)
    {
        var (fromSun, fromEarth) = (r + new Vec3(mu, 0), r - new Vec3(1 - mu, 0));
        return new Vec3(r.X + 2 * v.Y, r.Y - 2 * v.X) - (1 - mu) * fromSun / Math.Pow(fromSun.Length, 3) - mu * fromEarth / Math.Pow(fromEarth.Length, 3);
    }

    public static Vec3 Fly(Vec3 position, Vec3 velocity, double time) => Position(Integrate(
        Of(new(position, velocity)), 0, time, (_, x) => Of(new(Velocity(x), Acceleration(ThreeBody.SunEarthMassRatio, Position(x), Velocity(x))))));

    public static Vector<double> Of(Motion motion) =>
        CreateVector.Dense([motion.Position.X, motion.Position.Y, motion.Position.Z, motion.Velocity.X, motion.Velocity.Y, motion.Velocity.Z]);

    /// <summary>The first costate of the linearised problem, whose error from the goal moves freely: λ = P e.</summary>
    public Vector<double> Riccati(Motion start)
    {
        var p = Integrate(CreateVector.Dense((weights.Terminal * Identity).ToColumnMajorArray()), days, 0, (day, packed) =>
        {
            var (now, a) = (CreateMatrix.Dense(6, 6, packed.ToArray()), Jacobian(day, CreateVector.Dense<double>(6)));
            return CreateVector.Dense((now * _steering * now - now * a - a.Transpose() * now - weights.State * Identity).ToColumnMajorArray());
        }, RiccatiSteps);
        return CreateMatrix.Dense(6, 6, p.ToArray()) * (Of(start) - _goal);
    }

    /// <summary>The first costate of the nonlinear problem, by Newton's method on the terminal condition.</summary>
    public Vector<double> Shoot(Motion start)
    {
        Vector<double> Miss(Vector<double> costate)
        {
            var end = Integrate(CreateVector.Dense([.. Of(start), .. costate]), 0, days, (day, both) =>
            {
                var (x, lambda) = (both.SubVector(0, 6), both.SubVector(6, 6));
                return CreateVector.Dense([.. Free(day, x) - Free(day, _goal) - _steering * lambda, .. -weights.State * (x - _goal) - Jacobian(day, x).Transpose() * lambda]);
            });
            return end.SubVector(6, 6) - weights.Terminal * (end.SubVector(0, 6) - _goal);
        }

        var first = Riccati(start);
        var (nudge, miss) = (1e-6 * first.L2Norm(), Miss(first));
        var slopes = CreateMatrix.DenseOfColumnVectors(Identity.EnumerateColumns().Select(unit => (Miss(first + nudge * unit) - miss) / nudge)).LU();
        for (var i = 0; i < 5; i++, miss = Miss(first))
            first -= slopes.Solve(miss);
        Assert.IsLessThan(1e-9 * first.L2Norm(), miss.L2Norm(), "Shooting did not converge.");
        return first;
    }

    private static Vec3 Position(Vector<double> x) => new(x[0], x[1], x[2]);

    private static Vec3 Velocity(Vector<double> x) => new(x[3], x[4], x[5]);

    private static Vector<double> Integrate(Vector<double> start, double from, double to, Func<double, Vector<double>, Vector<double>> rate, int steps = Steps) =>
        RungeKutta.FourthOrder(start, from, to, steps + 1, rate)[^1];

    private Vector<double> Free(double day, Vector<double> x)
    {
        var (r, v) = orbit.At(day / Days);
        var difference = Acceleration(orbit.System.MassRatio, r + Position(x) / Km, v + Velocity(x) * (Days / Km)) - Acceleration(orbit.System.MassRatio, r, v);
        return Of(new(Velocity(x), difference * (Km / (Days * Days))));
    }

    private Matrix<double> Jacobian(double day, Vector<double> x) =>
        CreateMatrix.DenseOfColumnVectors(Identity.EnumerateColumns().Select(unit => (Free(day, x + 50 * unit) - Free(day, x - 50 * unit)) / 100));
}
