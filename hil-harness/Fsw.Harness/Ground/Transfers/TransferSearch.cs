using Fsw.Core;
using Fsw.Core.Setup;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Ground.Transfers;

/// <summary>A time to arrive at, and the share of the thrust to do it with. The rest is the law's, to hold the vehicle on the transfer.</summary>
internal sealed record ArrivalTry(double EndS, double Share);

/// <summary>Looks for one vehicle's safe transfer. It holds nothing that changes, so any thread may run it.</summary>
/// <param name="Tries">In the order of preference.</param>
/// <param name="IsThrifty">It seeks the cheapest transfer, and not the first that will do.</param>
internal sealed record TransferSearch(
    OrbitWorld World, Configuration Configuration, RelativeState From, Vec3 GoalM, double StartS, IReadOnlyList<ArrivalTry> Tries, IReadOnlyList<PassedBody> Bodies, bool IsThrifty)
{
    private const int ThriftySteps = 150, LeastSteps = 60, MostSteps = 600;
    private const double StepRad = 0.1;
    private const int ThriftyRounds = 60, Rounds = 20, LeastRounds = 4;

    // The rounds near the limit from above.
    private const double Overshoot = 1.08, Hopeless = 3;
    private const double MissM = 0.002;
    private const double LongestLagS = 8;

    private static readonly Vec3[] Sides = [Vec3.Zero, new(0, 0, 1), new(1, 0, 0), new(-1, 0, 0), new(0, 0, -1)];

    /// <summary>
    /// What the safety filter may count against the thrust, besides the orbit. With it the search is wary, and keeps clear of the neighbours'
    /// filters too: a weak craft that a filter stops where it cannot hover is lost. Null for a search that is not.
    /// </summary>
    public double? UnknownLoadMPerS2 { get; init; }

    /// <summary>A vehicle that is further than this from its transfer has departed from it.</summary>
    public double StrayM => TransferNeed.StrayShare * (GoalM - From.PositionM).Length + 20 * Configuration.PositionNoiseM
        + Configuration.MaxAccelerationMPerS2 * Math.Pow(Math.Min(2 / Configuration.BarrierPerS, LongestLagS), 2);

    /// <summary>The safety filter is braking, or is about to, so no transfer could be followed yet.</summary>
    public bool IsRushed => new Clearances(new(World, StartS, Configuration.PeriodS, 1), Configuration, Bodies, From.PositionM, GoalM, StrayM).IsRushed(From);

    /// <summary>The transfer, if there is one, and why the last try before it that was made by a given time failed.</summary>
    public (Transfer? Found, string Lack) Run(double byS = double.PositiveInfinity)
    {
        if (!IsInRange(From))
            return (null, "it begins beyond the flight code's range");
        if (IsRushed)
            return (null, "it begins too fast towards a keep-out zone");
        var (lack, rateRadPerS, orbit) = ("it has no time", World.PerigeeRateRadPerS, (LinearOrbit?)null);
        foreach (var (endS, share) in Tries.Select(each => each with { EndS = Math.Min(each.EndS, StartS + MostSteps * StepRad / rateRadPerS) }).Where(each => each.EndS > StartS).Distinct())
        {
            var spanS = endS - StartS;
            var steps = Math.Max(IsThrifty ? ThriftySteps : LeastSteps, (int)Math.Ceiling(spanS * rateRadPerS / (IsThrifty ? StepRad : 2 * StepRad)));
            orbit = orbit?.StepS == spanS / steps && orbit.Steps == steps ? orbit : new(World, StartS, spanS / steps, steps);
            var (found, cause) = Try(orbit, share);
            if (found is not null)
                return (found, lack);
            lack = endS <= byS ? cause : lack;
        }

        // Any transfer is better than none.
        return UnknownLoadMPerS2 is null ? (null, lack) : (this with { UnknownLoadMPerS2 = null }).Run(byS);
    }

    /// <summary>A transfer to a place on the track, where waiting costs least, as near the goal as there is ample room. A search from there is shorter.
    /// Failing that, to where its drift along the track can be stopped.</summary>
    public Transfer? RunToStage()
    {
        const double RoomyZones = 2.5, StepM = 10;
        bool IsRoomy(Vec3 placeM) => Bodies.All(body => (body.At(Tries[0].EndS).PositionM - placeM).Length > RoomyZones * (body.Settings.KeepOutM + body.Settings.MarginM));
        var towards = Math.CopySign(StepM, From.PositionM.Y - GoalM.Y);

        // Thrust along the track changes the mean drift by three times its Δv.
        var driftMPerS = -3 * From.VelocityMPerS.Y - 6 * World.MeanMotionRadPerS * From.PositionM.X;
        var stopM = new Vec3(0, From.PositionM.Y - 2 * From.VelocityMPerS.X / World.MeanMotionRadPerS + driftMPerS * Math.Abs(driftMPerS) / (3 * Configuration.MaxAccelerationMPerS2));
        return new[] { towards, -towards }
            .Select(stepM => Enumerable.Range(1, (int)(Limits.PositionM / StepM)).Select(step => new Vec3(0, GoalM.Y + step * stepM)).FirstOrDefault(IsRoomy, From.PositionM))
            .Concat(IsRoomy(stopM) ? [stopM] : [])
            .Where(placeM => (placeM - From.PositionM).Length > StepM)
            .Select(placeM => (this with { GoalM = placeM }).Run().Found).FirstOrDefault(found => found is not null);
    }

    private static bool IsInRange(Transfer transfer) => transfer.Nodes.All(IsInRange);

    private static bool IsInRange(RelativeState state) => state.PositionM.Within(0.999 * Limits.PositionM) == state.PositionM;

    private (Transfer? Found, string Lack) Try(LinearOrbit orbit, double share)
    {
        Clearances Among(IEnumerable<PassedBody> bodies) => new(orbit, Configuration, bodies, From.PositionM, GoalM, StrayM, UnknownLoadMPerS2);
        var (clearances, spanS) = (Among(Bodies), orbit.StepS * orbit.Steps);
        if (clearances.IsShut)
            return (null, "it would begin or end inside a keep-out zone");
        if (Descend(orbit, Among([]), share, Vec3.Zero) is not { } direct)
            return (null, $"its thrust cannot take it there in {spanS:F0} s");
        if (!IsInRange(direct))
            return (null, $"the cheapest way leads more than {Limits.PositionM / 1000} km from the chief, which is beyond the flight code's range");

        // The rounds begin with a smooth way and end with a few burns. The two often pass a zone differently.
        int[] freeRounds = IsThrifty ? [0, Rounds] : [0];
        var bent = freeRounds.SelectMany(free => Sides.Select(side => Descend(orbit, clearances, share, side, free))).OfType<Transfer>().Where(IsInRange);
        var found = clearances.Allow(direct) ? direct : IsThrifty ? bent.MinBy(each => each.DeltaVMPerS) : bent.FirstOrDefault();
        return (found, $"every way that was tried in {spanS:F0} s meets a keep-out zone, or nears one too fast to stop");
    }

    private Transfer? Descend(LinearOrbit orbit, Clearances clearances, double share, Vec3 side, int freeRounds = 0)
    {
        var limitMPerS2 = share * Configuration.MaxAccelerationMPerS2;
        var solver = new LeastFuel(orbit, From, GoalM, limitMPerS2);
        var (transfer, flyable) = (solver.Improve([]), new List<Transfer>());
        for (var round = 0; round < freeRounds; round++)
            transfer = solver.Improve([]);
        for (var round = 1; round <= (IsThrifty ? ThriftyRounds : Rounds) && double.IsFinite(transfer.DeltaVMPerS); round++)
        {
            transfer = solver.Improve(clearances.Near(transfer, side));
            if (!IsThrifty && round > LeastRounds && solver.PeakMPerS2 > Hopeless * limitMPerS2)
                break;
            if (!(solver.PeakMPerS2 <= Overshoot * limitMPerS2 && (transfer.Nodes[^1].PositionM - GoalM).Length < MissM && transfer.Nodes[^1].VelocityMPerS.Length < limitMPerS2 * Configuration.PeriodS))
                continue;
            if (IsThrifty || round < LeastRounds)
                flyable.Add(transfer);
            else if (clearances.Allow(transfer))
                return transfer;
        }

        return flyable.OrderBy(each => each.DeltaVMPerS).FirstOrDefault(clearances.Allow);
    }
}
