using Fsw.Core;
using Fsw.Core.Setup;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Ground.Transfers;

/// <summary>Looks for one vehicle's cheapest safe transfer. It holds nothing that changes, so any thread may run it.</summary>
internal sealed record TransferSearch(OrbitWorld World, Configuration Configuration, RelativeState From, Vec3 GoalM, double StartS, double EndS, IReadOnlyList<PassedBody> Bodies)
{
    private const int LeastSteps = 150, MostSteps = 600;
    private const double StepRad = 0.1;
    private const int Rounds = 60;

    // The rounds near the limit from above.
    private const double Overshoot = 1.08;
    private const double MissM = 0.002;

    /// <summary>Of the thrust. The rest is the law's, to hold the vehicle on the transfer.</summary>
    private static readonly double[] Shares = [0.7, 0.88];

    private static readonly Vec3[] Sides = [Vec3.Zero, new(1, 0, 0), new(-1, 0, 0), new(0, 0, 1), new(0, 0, -1)];

    /// <summary>A vehicle that is further than this from its transfer has departed from it.</summary>
    public double StrayM => 0.001 * (GoalM - From.PositionM).Length + 20 * Configuration.PositionNoiseM + Configuration.MaxAccelerationMPerS2 / Math.Pow(Configuration.BarrierPerS / 2, 2);

    /// <summary>The transfer, or else why there is none.</summary>
    public (Transfer? Found, string Lack) Run()
    {
        var rateRadPerS = World.PerigeeRateRadPerS;
        var spanS = Math.Min(EndS - StartS, MostSteps * StepRad / rateRadPerS);
        var tooWeak = $"its thrust cannot take it there in {Math.Max(spanS, 0):F0} s";
        if (spanS <= 0)
            return (null, tooWeak);

        var steps = Math.Max(LeastSteps, (int)Math.Ceiling(spanS * rateRadPerS / StepRad));
        var orbit = new LinearOrbit(World, StartS, spanS / steps, steps);
        Clearances Among(IEnumerable<PassedBody> bodies) => new(orbit, Configuration.MaxAccelerationMPerS2, bodies, From.PositionM, GoalM, StrayM);
        var (clearances, lack) = (Among(Bodies), tooWeak);
        if (clearances.IsShut)
            return (null, "it would begin or end inside a keep-out zone");
        foreach (var share in Shares)
        {
            if (Descend(orbit, Among([]), share, Vec3.Zero) is not { } direct)
                continue;
            if (!IsInRange(direct))
                return (null, $"the cheapest way leads more than {Limits.PositionM / 1000} km from the chief, which is beyond the flight code's range");
            var found = clearances.Allow(direct) ? direct : Sides.Select(side => Descend(orbit, clearances, share, side)).OfType<Transfer>().Where(IsInRange).MinBy(each => each.DeltaVMPerS);
            if (found is not null)
                return (found, "");
            lack = $"every way that was tried in {spanS:F0} s meets a keep-out zone, or nears one too fast to stop";
        }

        return (null, lack);
    }

    private static bool IsInRange(Transfer transfer) => transfer.Nodes.All(node => node.PositionM.Within(0.999 * Limits.PositionM) == node.PositionM);

    private Transfer? Descend(LinearOrbit orbit, Clearances clearances, double share, Vec3 side)
    {
        var limitMPerS2 = share * Configuration.MaxAccelerationMPerS2;
        var solver = new LeastFuel(orbit, From, GoalM, limitMPerS2);
        var (transfer, flyable) = (solver.Improve([]), new List<Transfer>());
        for (var round = 0; round < Rounds && double.IsFinite(transfer.DeltaVMPerS); round++)
        {
            transfer = solver.Improve(clearances.Near(transfer, side));
            if (solver.PeakMPerS2 <= Overshoot * limitMPerS2 && (transfer.Nodes[^1].PositionM - GoalM).Length < MissM && transfer.Nodes[^1].VelocityMPerS.Length < limitMPerS2 * Configuration.PeriodS)
                flyable.Add(transfer);
        }

        return flyable.OrderBy(each => each.DeltaVMPerS).FirstOrDefault(clearances.Allow);
    }
}
