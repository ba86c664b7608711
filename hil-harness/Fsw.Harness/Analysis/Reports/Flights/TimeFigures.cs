using Fsw.Harness.Analysis.Reports.Page;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;
using static Fsw.Harness.Analysis.Reports.Flights.Signals;

namespace Fsw.Harness.Analysis.Reports.Flights;

internal sealed record Curve(Signal Signal, string Name = "", Stroke Stroke = Stroke.Line);

internal sealed record PanelPlan(string Label, DisplayUnit Unit, params Curve[] Curves)
{
    public bool Log { get; init; }

    /// <summary>In SI units.</summary>
    public Limit? Limit { get; init; }

    /// <summary>What a controller asked. A panel that has it shows only the vehicles of which it was asked.</summary>
    public Curve? Asked => Curves.FirstOrDefault(curve => curve.Stroke == Stroke.Pale);
}

internal sealed record FigurePlan(string Id, string Title, string Note, params PanelPlan[] Panels);

/// <summary>
/// The figures of a flight against time. To add one, list it in <see cref="For"/>.
/// A panel whose columns no vehicle has is left out, and so is a figure without panels.
/// </summary>
internal static class TimeFigures
{
    // A logarithmic axis has no zero.
    private const double LeastErrorM = 1e-6;

    public static FigurePlan[] For(DisplayUnits units, Scenario[] scenarios)
    {
        var obstacles = scenarios.Max(scenario => scenario.Obstacles.Count);
        double? toleranceM = scenarios.All(scenario => scenario.ToleranceM == scenarios[0].ToleranceM) ? scenarios[0].ToleranceM : null;
        var pointing = scenarios.Select(scenario => scenario.HeadingToleranceRad).Distinct().ToArray() is [var toleranceRad] ? new Limit(toleranceRad, "tolerance") : null;
        PanelPlan[] Under(SlidingSignals signal, params PanelPlan[] panels) => scenarios.Any(scenario => Catalogue.KindOf(scenario.Law).Signals.HasFlag(signal))
            ? [.. panels.Select(panel => panel with { Curves = [.. panel.Curves.Select(curve => curve with { Signal = UnderTheLaw(curve.Signal) })] })]
            : [];
        string[] axes = [.. "xyz".Take(units.AxisNames.Length).Select(axis => $"{axis}")];
        var flat = axes.Length == 2;
        var contact = new Limit(0, "contact");
        PanelPlan Plain(string label, string column) => new(label, units.For(column), new Curve(Column(column)));
        PanelPlan[] PerAxis(string label, string column) => [.. axes.Select(axis => Plain(label.Replace("#", axis), column.Replace("#", axis)))];
        PanelPlan[] IfFlat(PanelPlan panel) => flat ? [panel] : [];
        PanelPlan Bounded(string label, string column, string sigma, double fromS, string name) => new(
            label, units.For(column), new Curve(From(fromS, Column(column)), name), new Curve(From(fromS, Column(sigma, each => 3 * each)), "+3σ", Stroke.Faint),
            new Curve(From(fromS, Column(sigma, each => -3 * each)), "−3σ", Stroke.Faint));
        PanelPlan OfTarget(string label, string column, string sigma) => Bounded(label, column, sigma, fromS: 10, "");
        PanelPlan Measured(string label, string column, Func<double, double> map) => new(
            label, units.For(column), new Curve(Column($"pose_{column}", map), "measured", Stroke.Rings), new Curve(Beside($"pose_{column}", Column(column, map)), "estimated"),
            new Curve(Beside($"pose_{column}", Column($"goal_{column}", map)), "goal", Stroke.Faint));
        PanelPlan OfLink(string label, string column) => Bounded(label, $"link_error_{column}", $"link_sigma_{column}", fromS: 60, "error");

        return
        [
            .. ControllerFigures.For(units, axes),
            new("pointing", "Pointing error", "Angle between the vehicle's x axis and the line to what it faces. It is judged from when it first comes within the tolerance, until any docking begins.",
                new PanelPlan("pointing error", DisplayUnit.Degrees, new Curve(PointingError)) { Limit = pointing }),
            new("clearance", obstacles > 0 ? "Distance to each obstacle" : "Clearance", "Between centres, less both radii. “Nearest” counts the other vehicles too.",
            [
                .. Enumerable.Range(0, obstacles).Select(i => new PanelPlan($"obstacle {i + 1}", units.Length, new Curve(ClearanceTo(i))) { Limit = contact }),
                Plain("nearest", "clearance_m") with { Limit = contact },
            ]),
            new("error", "Position error", "Distance from the goal, on a logarithmic scale. Drag across any figure to zoom the time axis of all; double-click to go back.",
                new PanelPlan("error", units.Length, new Curve(Column("error_m", error => Math.Max(error, LeastErrorM))))
                {
                    Log = true,
                    Limit = toleranceM is { } at ? new(at, "tolerance") : null,
                }),
            new("speed", "Speed", "In the frame in which the paths are drawn.", new PanelPlan("speed", units.For("speed_m_s"), new Curve(Speed))),
            new("separation", "Separations", "From each vehicle to the one that it pursues: the distance between centres, on a logarithmic scale, and the relative speed.",
                new PanelPlan("distance", units.Length, new Curve(Column("separation_m", distance => Math.Max(distance, LeastErrorM)))) { Log = true },
                Plain("relative speed", "relative_speed_m_s")),
            new("shape", "Formation shape", "The largest error in a vehicle's offset from any other, on a logarithmic scale.",
                new PanelPlan("error", units.Length, new Curve(Column("shape_error_m", error => Math.Max(error, LeastErrorM)))) { Log = true }),
            new("target", "Errors of the target's estimate", "Each vehicle's estimate less the truth, after its first ten seconds. Dotted lines are the filter's own ±3σ.",
                [.. axes.Select(axis => OfTarget(axis, $"target_error_{axis}_m", "target_sigma_m")), .. axes.Select(axis => OfTarget($"v_{axis}", $"target_error_v{axis}_m_s", "target_sigma_m_s"))]),
            new("plan", "The ground's plan", "How far each craft truly is from the plan that stands, and the iterations of the update that made it.",
                new PanelPlan("off the plan", units.ShortLength, new Curve(Column("plan_error_m"))), Plain("iterations", "plan_iterations")),
            new("mass", "Estimated mass", "The true mass over the described one, as the law has learnt it. It learns only while the vehicle accelerates.", Plain("mass ratio", "est_mass_ratio")),
            new("control", "Control", "Mean thrust acceleration of each cycle, in the world frame: as delivered in simulation, and otherwise as commanded." + (flat ? " The turn is as commanded." : ""),
                [.. PerAxis("a_#", "a#_m_s2"), .. IfFlat(Plain("turn", "command_turn_rad_s2"))]),
            new("heading", "Heading error", "Angle from the goal's heading.", IfFlat(Plain("heading error", "heading_error_rad"))),
            new("poses", "Measured poses", "Rings are measured, lines are navigation's estimate, and dotted lines the goal. The gaps are under “Modes, faults and interventions”.",
                [.. axes.Select(axis => Measured(axis, $"{axis}_m", value => value)), .. IfFlat(Measured("heading", "heading_rad", angle => Math.IEEERemainder(angle, Math.Tau)))]),
            new("link-position", "Relative position estimates", "Each link's error after the first minute, in the colour of the craft that estimates it. Dotted lines are the filter's own 3-sigma bounds.",
                [.. axes.Select(axis => OfLink(axis, $"{axis}_m"))]),
            new("link-velocity", "Relative velocity estimates", "As for position.", [.. axes.Select(axis => OfLink(axis, $"v{axis}_m_s"))]),
            new("observer", "Position observer", "Its distance from the craft's true position, as measured from the reference.",
                new PanelPlan("error", units.Length, new Curve(Column("observer_error_m", error => Math.Max(error, LeastErrorM)))) { Log = true }),
            new("sliding", "Sliding variables", "The surface s and the switching variable σ, on each axis. Under a law whose manifold moves, σ is the manifold's offset q.",
                [.. Under(SlidingSignals.Surface, PerAxis("s_#", "s_#_m_s")), .. Under(SlidingSignals.Switching, PerAxis("σ_#", "sigma_#_m_s"))]),
            new("bound", "Adaptive bound", "The law's estimate of the bound on the disturbance's rate.", Under(SlidingSignals.Bound, Plain("bound", "bound_m_s3"))),
            new("gas", "Gas used", flat ? "The valves' commanded open time, summed, and the delta-v that it gave." : "As delta-v: the integral of the thrust acceleration's norm.",
                new PanelPlan("valves open", DisplayUnit.Seconds, new Curve(ValveTime)),
                new PanelPlan("delta-v", units.For("delta_v_m_s"), new Curve(DeltaV))),
        ];
    }
}
