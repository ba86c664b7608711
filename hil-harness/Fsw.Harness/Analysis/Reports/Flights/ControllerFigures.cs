using Fsw.Harness.Analysis.Reports.Page;
using Fsw.Harness.Flights.Results;
using static Fsw.Harness.Analysis.Reports.Flights.Signals;

namespace Fsw.Harness.Analysis.Reports.Flights;

/// <summary>What a user's controller asked beside what was flown, a figure to each kind of command, and what the safety filter changed.</summary>
internal static class ControllerFigures
{
    private const string Key = "The pale band is what the controller asked, and the line is";

    // An ask may be of any size, and would flatten what was flown.
    private const double MostOverFlown = 4, LeastScale = 1e-3;

    /// <summary>A vehicle that was never steered has no curve.</summary>
    private static readonly Signal FilterChange = (table, _, _) =>
    {
        var idle = double.NaN;
        return table.Find(ControllerColumns.FilterChange) is not { } column ? null : row =>
        {
            if (double.IsNaN(row[column]))
                return idle;
            idle = 0;
            return row[column];
        };
    };

    public static FigurePlan[] For(DisplayUnits units, string[] axes)
    {
        PanelPlan Pair(string label, string asked, string flown, Func<double, double> map) => new(
            label, units.For(asked), new Curve(Column(asked, map), "asked", Stroke.Pale), new Curve(Beside(asked, Column(flown, map)), "flown"));
        PanelPlan[] PerAxis(string label, string asked, string flown) =>
            [.. axes.Select(axis => Pair(label.Replace("#", axis), asked.Replace("#", axis), flown.Replace("#", axis), value => value))];

        return
        [
            new("asked-acceleration", "Acceleration, asked and flown", $"{Key} the thrust's acceleration, as under “Control”.", PerAxis("a_#", "asked_a#_m_s2", "a#_m_s2")),
            new("asked-velocity", "Velocity, asked and flown", $"{Key} the vehicle's velocity.", PerAxis("v_#", "asked_v#_m_s", "v#_m_s")),
            new("asked-goal", "Goal asked, and position", $"{Key} where the vehicle was.", PerAxis("#", "asked_goal_#_m", "#_m")),
            new("asked-heading", "Heading, asked and flown", $"{Key} the vehicle's heading. Both are wrapped to ±180°.",
                Pair("heading", "asked_heading_rad", "heading_rad", angle => Math.IEEERemainder(angle, Math.Tau))),
            new("asked-turn", "Turn acceleration, asked and flown", $"{Key} what the jets were commanded.", Pair("turn", "asked_turn_rad_s2", "command_turn_rad_s2", value => value)),
            new("filter", "How much the safety filter changed the controller's command",
                "The size of the difference between the command within the thrust limit and the one that went to the thrusters. It is zero while the filter lets the command through, or the controller does not steer.",
                new PanelPlan("change", units.For(ControllerColumns.FilterChange), new Curve(FilterChange))),
        ];
    }

    /// <summary>The largest ask that a figure draws, in SI units. Null if nothing in it is asked.</summary>
    public static double? CeilingOf(FigurePlan plan, VehicleTrack[] tracks)
    {
        Curve[] flown = [.. plan.Panels.Where(panel => panel.Asked is not null).SelectMany(panel => panel.Curves).Where(curve => curve.Stroke != Stroke.Pale)];
        var most = flown.SelectMany(curve => tracks.SelectMany(track => track.Points(curve)?[1] ?? [])).Select(Math.Abs).Append(LeastScale).Max();
        return flown.Length == 0 ? null : Math.Max(MostOverFlown * most, plan.Panels[0].Unit == DisplayUnit.Degrees ? Math.PI : 0);
    }

    /// <summary>Says so if an ask was cut off.</summary>
    public static string NoteOn(FigurePlan plan, VehicleTrack[] tracks, double? ceiling) =>
        plan.Panels.Select(panel => panel.Asked).OfType<Curve>().SelectMany(curve => tracks.SelectMany(track => track.Points(curve)?[1] ?? [])).Any(value => Math.Abs(value) > ceiling)
            ? $"{plan.Note} An ask beyond ±{plan.Panels[0].Unit.Text(ceiling, digits: 3)} is drawn at that value, and is whole in the CSV file."
            : plan.Note;
}
