using Fsw.Core.Actuation;
using Fsw.Core.Setup;
using Fsw.Harness.Scenarios;

namespace Fsw.Harness.Ground;

/// <summary>What the flight code's own allocator gets out of a vehicle's jets, in the direction where that is least.</summary>
/// <param name="WeakestDirectionRad">Of the push, in the body frame.</param>
internal sealed record JetAuthority(double PushMPerS2, double WeakestDirectionRad, double TurnRadPerS2)
{
    private const int Directions = 72;

    // In the layout's units: more than twelve jets give, so that the answer is the limit.
    private const double Excess = 50;

    // A result further off the request than this, as a cosine, is not that motion at all.
    private const double Aligned = 0.995;

    public static JetAuthority Of(VehicleModel model, TableSettings table)
    {
        var layout = new JetLayout(table);
        var allocator = new JetAllocator(layout.Jets, (float)model.Valves.MaxDuty);

        double Reach(Vec3 direction)
        {
            var request = direction * Excess;
            allocator.Allocate((float)request.X, (float)request.Y, (float)request.Z);
            var achieved = allocator.Achieved.ToVec3();
            var supply = model.Sag?.FactorAt(layout.Jets.Average(jet => jet.Duty)) ?? 1;
            return achieved.Direction.Dot(direction) > Aligned ? supply * achieved.Dot(direction) : 0;
        }

        var (push, directionRad) = Enumerable.Range(0, Directions)
            .Select(i => Math.Tau * i / Directions)
            .Min(angleRad => (Reach(new Vec3(1, 0).RotatedAboutZ(angleRad)), angleRad));
        var turn = Math.Min(Reach(new(0, 0, 1)), Reach(new(0, 0, -1)));
        return new(push * layout.PushUnitMPerS2, directionRad, turn * layout.TurnUnitRadPerS2);
    }
}
