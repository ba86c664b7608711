using Fsw.Core.Actuation;
using Fsw.Core.Setup;
using Fsw.Harness.Model.Scenarios;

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
    private const int Halvings = 12;

    public bool Steers => PushMPerS2 > 0 && TurnRadPerS2 > 0;

    /// <param name="dead">A jet that gives nothing, counted from 0.</param>
    /// <param name="stuck">A jet that is always open.</param>
    public static JetAuthority Of(VehicleModel model, TableSettings table, int? dead = null, int? stuck = null)
    {
        var maxDuty = (float)model.Valves.MaxDuty;
        var layout = new JetLayout(table);
        layout.Exclude(1 << dead ?? 0, stuck ?? -1, maxDuty);
        var allocator = new JetAllocator(layout.Jets, maxDuty);
        var bias = layout.Bias.ToVec3();
        var heldDuty = stuck is null ? 0 : 1 + (layout.Opposing is null ? 0 : layout.OpposingDuty);

        bool Meets(Vec3 request) => !allocator.Allocate((float)request.X, (float)request.Y, (float)request.Z);
        double Supply() => model.Sag?.FactorAt((layout.Jets.Sum(jet => jet.Duty) + heldDuty) / layout.Jets.Length) ?? 1;

        double Unbiased(Vec3 direction)
        {
            Meets(direction * Excess);
            var achieved = allocator.Achieved.ToVec3();
            return achieved.Direction.Dot(direction) > Aligned ? Supply() * achieved.Dot(direction) : 0;
        }

        // Cancelling the bias does not scale with the request, so the limit has to be searched for.
        double Biased(Vec3 direction)
        {
            double reach = 0, step = layout.Jets.Length;
            for (var i = 0; i < Halvings; i++)
                reach += Meets(direction * (reach + (step /= 2)) - bias) ? step : 0;
            return Meets(direction * reach - bias) ? Supply() * reach : 0;
        }

        Func<Vec3, double> reach = bias.Length < 1e-3 ? Unbiased : Meets(-bias) ? Biased : _ => 0;
        var (push, directionRad) = Enumerable.Range(0, Directions)
            .Select(i => Math.Tau * i / Directions)
            .Min(angleRad => (reach(new Vec3(1, 0).RotatedAboutZ(angleRad)), angleRad));
        var turn = Math.Min(reach(new(0, 0, 1)), reach(new(0, 0, -1)));
        return new(push * layout.PushUnitMPerS2, directionRad, turn * layout.TurnUnitRadPerS2);
    }
}
