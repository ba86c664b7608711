using System.Collections.Concurrent;
using MathNet.Numerics.LinearAlgebra;

namespace Fsw.Harness.Laws.Halo.Dynamics;

/// <summary>
/// A halo orbit about L2, in the units of <see cref="ThreeBody"/>. Time zero is where it crosses the plane y = 0 on the Earth's
/// side, and its amplitude is its height there. It is unstable, so half a turn is integrated once and then read off.
/// </summary>
internal sealed class HaloOrbit
{
    private const int Steps = 4000;
    private const int MaxCorrections = 12;
    private const double Closure = 2e-14;

    // In units of γ, the family hardly depends on the mass ratio. This is roughly where it leaves the plane.
    private const double SmallestX = -0.1616, SmallestSpeed = 0.972, SmallestHalfPeriod = 1.551;
    private const double ContinuationStep = 0.02;

    private static readonly ConcurrentDictionary<(ThreeBody, double), HaloOrbit> Known = new();

    private readonly Motion[] _half;

    private HaloOrbit(ThreeBody system, double amplitude)
    {
        System = system;
        var crossing = Continue(amplitude);
        (_half, Period) = ([.. Integrate(crossing, amplitude)], 2 * crossing[2]);
    }

    public ThreeBody System { get; }

    public double Period { get; }

    /// <param name="amplitude">Negative for the mirror image in the ecliptic. At most about half of γ.</param>
    public static HaloOrbit Of(ThreeBody system, double amplitude) => Known.GetOrAdd((system, amplitude), _ => new(system, amplitude));

    public Motion At(double time)
    {
        // The second half is the first one backwards, mirrored in y.
        var sinceCrossing = Math.IEEERemainder(time, Period);
        var (position, velocity) = Interpolate(Math.Abs(sinceCrossing));
        return sinceCrossing >= 0 ? new(position, velocity) : new(position with { Y = -position.Y }, new(-velocity.X, velocity.Y, -velocity.Z));
    }

    private Motion Interpolate(double time)
    {
        var step = Period / 2 / Steps;
        var node = Math.Min((int)(time / step), Steps - 1);
        return _half[node].Step(0, time - node * step, (_, state) => System.Acceleration(state));
    }

    /// <summary>Climbs the family in small steps, each corrected orbit and the one before it giving the next guess.</summary>
    private Vector<double> Continue(double amplitude)
    {
        var gamma = System.L2Distance;
        var rungs = (int)Math.Ceiling(Math.Abs(amplitude) / (ContinuationStep * gamma));
        var crossing = CreateVector.Dense([System.Earth.X + gamma * (1 + SmallestX), gamma * SmallestSpeed, SmallestHalfPeriod]);
        Vector<double>? before = null;
        for (var rung = 1; rung <= rungs; rung++)
        {
            var guess = before is null ? crossing : 2 * crossing - before;
            (before, crossing) = (rung == 1 ? null : crossing, Correct(guess, amplitude * rung / rungs));
        }

        return crossing;
    }

    /// <summary>Differential correction of x, dy/dt and the half period, until the orbit meets y = 0 again at a right angle.</summary>
    private Vector<double> Correct(Vector<double> crossing, double amplitude)
    {
        const double Nudge = 1e-9;
        Vector<double> Miss(Vector<double> tried)
        {
            var (position, velocity) = Integrate(tried, amplitude).Last();
            return CreateVector.Dense([position.Y, velocity.X, velocity.Z]);
        }

        for (var correction = 0; correction < MaxCorrections; correction++)
        {
            var miss = Miss(crossing);
            var slopes = CreateMatrix.DenseOfColumnVectors(
                Enumerable.Range(0, 3).Select(part => (Miss(crossing + CreateVector.Dense(3, i => i == part ? Nudge : 0)) - miss) / Nudge));
            var change = slopes.Solve(miss);
            crossing -= change;
            if (Math.Abs(change[0]) < Closure)
                return crossing;
        }

        throw new InvalidOperationException($"No halo orbit of amplitude {amplitude} was found for the mass ratio {System.MassRatio}.");
    }

    private IEnumerable<Motion> Integrate(Vector<double> crossing, double amplitude)
    {
        var (state, step) = (new Motion(new(crossing[0], 0, amplitude), new(0, crossing[1])), crossing[2] / Steps);
        Func<double, Motion, Vec3> acceleration = (_, each) => System.Acceleration(each);
        yield return state;
        for (var i = 0; i < Steps; i++)
            yield return state = state.Step(0, step, acceleration);
    }
}
