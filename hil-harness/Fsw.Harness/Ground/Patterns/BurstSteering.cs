using Fsw.Core.Actuation;
using static Fsw.Harness.Ground.Patterns.ResponseFilter;

namespace Fsw.Harness.Ground.Patterns;

/// <summary>Chooses the burst that brings a vehicle towards a velocity and a turn rate, with the flight code's own allocator.</summary>
internal sealed class BurstSteering(JetScale scale, BurstTiming timing)
{
    /// <summary>The jets' effects in a state of the <see cref="ResponseFilter"/>.</summary>
    public static Vec3[] EffectsIn(IList<double> state) => [.. state.Skip(Effects).Chunk(3).Select(effect => new Vec3(effect[0], effect[1], effect[2]))];

    /// <param name="changeMPerS">In the body frame.</param>
    /// <param name="mostOpenS">Of any jet. A larger change keeps its direction.</param>
    public int[] Burst(Vec3[] effects, Vec3 changeMPerS, double changeRadPerS, double mostOpenS)
    {
        Jet[] jets = [.. effects.Select(effect => new Jet { X = (float)effect.X, Y = (float)effect.Y, Turn = (float)effect.Z })];
        var push = changeMPerS / (scale.PushMPerS2 * mostOpenS);
        new JetAllocator(jets, maxDuty: 1).Allocate((float)push.X, (float)push.Y, (float)(changeRadPerS / (scale.TurnRadPerS2 * mostOpenS)));
        return [.. jets.Select(jet => timing.Firable(jet.Duty * mostOpenS))];
    }

    /// <summary>Each jet alone, in the order that keeps a sound vehicle slowest and nearest to where it began.</summary>
    public IEnumerable<int[]> EachJetInTurn(double openS)
    {
        var (left, velocity, place) = (Enumerable.Range(0, scale.Jets).ToList(), Vec3.Zero, Vec3.Zero);
        while (left.Count > 0)
        {
            // Every jet gives about the same push.
            Vec3 Given(int jet) => scale.Described[jet] / double.Hypot(scale.Described[jet].X, scale.Described[jet].Y);
            var next = left.MinBy(jet => Math.Round((velocity + Given(jet)).Length + 0.1 * (place + velocity + Given(jet)).Length, 6));
            left.Remove(next);
            place += velocity += Given(next);
            var openUs = Math.Max(timing.Firable(openS * Given(next).Length / scale.Described[next].Length), timing.MinPulseUs);
            yield return [.. Enumerable.Range(0, scale.Jets).Select(jet => jet == next ? openUs : 0)];
        }
    }
}
