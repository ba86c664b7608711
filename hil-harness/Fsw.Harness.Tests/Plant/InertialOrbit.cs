using Fsw.Harness.Model.Scenarios;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.OdeSolvers;
using MathNet.Numerics.RootFinding;

namespace Fsw.Harness.Tests.Plant;

/// <summary>One body's absolute orbit: a reference that shares no formula with the plant.</summary>
internal readonly record struct InertialOrbit(Vec3 R, Vec3 V)
{
    private const double Mu = Rig.Mu;

    public static InertialOrbit Chief(OrbitWorld orbit)
    {
        var p = orbit.SemiMajorAxisM * (1 - orbit.Eccentricity * orbit.Eccentricity);
        var radius = p / (1 + orbit.Eccentricity * Math.Cos(orbit.TrueAnomalyRad));
        var (sinU, cosU) = Math.SinCos(orbit.ArgumentOfPerigeeRad + orbit.TrueAnomalyRad);
        var (sinI, cosI) = Math.SinCos(orbit.InclinationRad);
        var (up, ahead) = (new Vec3(cosU, sinU * cosI, sinU * sinI), new Vec3(-sinU, cosU * cosI, cosU * sinI));
        var climb = Math.Sqrt(Mu / p) * orbit.Eccentricity * Math.Sin(orbit.TrueAnomalyRad);
        return new(up * radius, up * climb + ahead * (Math.Sqrt(Mu * p) / radius));
    }

    /// <summary>Kepler's equation, and Lagrange's f and g.</summary>
    public InertialOrbit Kepler(double t)
    {
        var r0 = R.Length;
        var a = 1 / (2 / r0 - V.Dot(V) / Mu);
        var n = Math.Sqrt(Mu / (a * a * a));
        var (eCos, eSin) = (1 - r0 / a, R.Dot(V) / Math.Sqrt(Mu * a));
        var swept = NewtonRaphson.FindRootNearGuess(
            e => e - eCos * Math.Sin(e) + eSin * (1 - Math.Cos(e)) - n * t,
            e => 1 - eCos * Math.Cos(e) + eSin * Math.Sin(e),
            initialGuess: n * t,
            accuracy: 1e-13);
        var (sin, cos) = Math.SinCos(swept);
        var r = R * (1 - a / r0 * (1 - cos)) + V * (t - (swept - sin) / n);
        return new(r, R * (-Math.Sqrt(Mu * a) * sin / (r.Length * r0)) + V * (1 - a / r.Length * (1 - cos)));
    }

    /// <summary>MathNet's Runge-Kutta, with J2 from the Legendre form of the potential.</summary>
    public InertialOrbit WithJ2(double t)
    {
        var steps = 1 + (int)Math.Ceiling(Math.Abs(t) / 0.4);
        var end = RungeKutta.FourthOrder(Pack(R, V), 0, t, steps + 1, (_, y) =>
        {
            var r = new Vec3(y[0], y[1], y[2]);
            var (up, g) = (r.Direction, Mu / r.Dot(r));
            var bulge = 1.08262668e-3 * Math.Pow(6_378_137 / r.Length, 2);
            var legendre = (3 * up.Z * up.Z - 1) / 2;
            var north = new Vec3(0, 0, 1) - up * up.Z;
            return Pack(new(y[3], y[4], y[5]), g * (up * (3 * bulge * legendre - 1) - north * (3 * bulge * up.Z)));
        })[^1];
        return new(new(end[0], end[1], end[2]), new(end[3], end[4], end[5]));
    }

    public Vec3 Sees(InertialOrbit deputy)
    {
        var (offset, x, z) = (deputy.R - R, R.Direction, R.Cross(V).Direction);
        return new(offset.Dot(x), offset.Dot(z.Cross(x)), offset.Dot(z));
    }

    private static Vector<double> Pack(Vec3 a, Vec3 b) => Vector<double>.Build.Dense([a.X, a.Y, a.Z, b.X, b.Y, b.Z]);
}
