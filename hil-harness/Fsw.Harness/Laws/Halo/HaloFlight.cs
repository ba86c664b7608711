using Fsw.Core;
using Fsw.Harness.Ground;
using Fsw.Harness.Laws.Halo.Planning;
using Fsw.Harness.Laws.Seam;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;
using static Fsw.Harness.Laws.Halo.HaloWorld;

namespace Fsw.Harness.Laws.Halo;

/// <summary>The ground's part at L2: it plans from each craft's own estimate, and sends the plan that stands in every cycle.</summary>
internal sealed class HaloFlight(HaloFormation formation, FormationGround ground, Func<int, IPlanner>? plannerFor = null) : FormationFlight(ground)
{
    private readonly PlannedCraft[] _craft = [.. ground.Links.Select((_, vehicle) => new PlannedCraft(plannerFor?.Invoke(vehicle) ?? formation.PlannerFor(ground.Scenario.Law, vehicle)))];
    private readonly LinkScale _scale = formation.Scale;

    public override void AddFrames(int vehicle, long cycle, long nowUs, List<byte[]> frames)
    {
        var (link, craft, day) = (Ground.Links[vehicle], _craft[vehicle], DayAt(nowUs));
        if (cycle >= 0 && cycle % formation.UpdateCycles == 0 && link.HasFix)
            Replan(craft, link, day);
        if (craft.Plan is not { } plan)
            return;

        // The thrust is held through the cycle, so it is the plan's in the middle.
        var (positionM, velocityMPerS) = InSi(plan.StateAt(day));
        var thrust = plan.ThrustAt(day + HaloFormation.CycleDays / 2) * (KmPerDay2MPerS2 / _scale.MPerS2);
        var counts = thrust.Within(Limits.AccelerationMPerS2) / Outputs.MPerS2PerCount;
        frames.Add(link.Reference(new(nowUs, positionM / _scale.Metres, velocityMPerS / _scale.MPerS), headingRad: 0));
        frames.Add(link.LawFrame(nowUs, [(int)Math.Round(counts.X), (int)Math.Round(counts.Y), (int)Math.Round(counts.Z)]));
    }

    public override Vec3 GoalM(int vehicle, IReadOnlyList<TrueState> states) => formation.GoalsM[vehicle];

    public override IEnumerable<CsvColumn> Columns(int vehicle) =>
    [
        new("plan_error_m", 6, sample => _craft[vehicle].Plan is { } plan ? (sample.State.PositionM - plan.StateAt(sample.State.TimeS / DayS).Position * KmM).Length : double.NaN),
        new("plan_iterations", 0, _ => _craft[vehicle] is { IsStale: false, Plan: { } plan } ? plan.Iterations : double.NaN),
        new("status_no_new_plan", 0, _ => _craft[vehicle].IsStale ? 1 : 0),
    ];

    public override IEnumerable<FormationFigure> Figures() =>
    [
        new("most_iterations", "Most iterations of one update", _craft.Max(craft => craft.MostIterations), ""),
        new("failed_updates", "Updates that did not converge", _craft.Sum(craft => craft.Failures), ""),
    ];

    public override IEnumerable<string> Warnings() =>
        from each in _craft.Index()
        let craft = each.Item
        where craft.Failures > 0
        select $"The optimiser did not converge in {craft.Failures} of {craft.Updates} updates for {Ground.Scenario.Vehicles[each.Index].Name}, first on day {craft.FirstFailureDay:0.##}. "
            + (craft.Plan is null ? "It never had a plan, and held still." : "Meanwhile the last good plan stood.");

    private double DayAt(long linkUs) => linkUs / 1e6 * _scale.Seconds / DayS;

    private void Replan(PlannedCraft craft, VehicleLink link, double day)
    {
        var estimate = InKmAndDays(link.Telemetry.PositionM.ToVec3() * _scale.Metres, link.Telemetry.VelocityMPerS.ToVec3() * _scale.MPerS);
        var plan = craft.Planner.Replan(DayAt(link.HeardUs), estimate);
        (craft.Plan, craft.IsStale) = (plan ?? craft.Plan, plan is null);
        craft.Updates++;
        if (plan is not null)
            craft.MostIterations = Math.Max(craft.MostIterations ?? 0, plan.Iterations);
        else if (craft.Failures++ == 0)
            craft.FirstFailureDay = day;
    }

    private sealed class PlannedCraft(IPlanner planner)
    {
        public IPlanner Planner => planner;

        public OptimalPlan? Plan { get; set; }

        /// <summary>The last update failed.</summary>
        public bool IsStale { get; set; }

        public int Updates { get; set; }

        public int Failures { get; set; }

        public double FirstFailureDay { get; set; }

        public int? MostIterations { get; set; }
    }
}
