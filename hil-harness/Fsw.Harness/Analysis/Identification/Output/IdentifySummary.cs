using System.Text.Json.Nodes;
using Fsw.Harness.Analysis.Identification.Fitting;
using Fsw.Harness.Analysis.Identification.Input;
using Fsw.Harness.Flights.Results;

namespace Fsw.Harness.Analysis.Identification.Output;

/// <summary>The content of identify.json. docs/identify.md has its keys.</summary>
internal static class IdentifySummary
{
    public const int Format = 1;

    public static JsonObject Of(string source, string? body, IdentifiedVehicle result, HeldOut heldOut, IEnumerable<TurnRepair> repairs, IEnumerable<string> warnings)
    {
        var (terms, estimate, given) = (result.Terms, result.Estimate, result.Given);
        var jets = Enumerable.Range(0, terms.Jets).ToArray();
        var summary = new JsonObject
        {
            ["format"] = Format,
            ["kind"] = "identify",
            ["passed"] = result.Passed,
            ["source"] = source,
            ["body"] = body,
            ["used_s"] = result.Fit.Flight.DurationS,
            ["poses"] = result.Fit.Flight.Poses,
            ["dropped_poses"] = result.DroppedPoses,
            ["given"] = new JsonObject
            {
                ["name"] = given.Name,
                ["mass_kg"] = given.MassKg,
                ["inertia_kg_m2"] = given.InertiaKgM2,
                ["thrust_n"] = Numbers(given.Jets.Select(jet => (double?)jet.ThrustN)),
                ["torque_n_m"] = Numbers(given.Jets.Select(jet => (double?)jet.TorqueNm)),
                ["delay_s"] = given.Valves.DelayS,
                ["offset_m"] = Numbers([given.Markers.OffsetM.X, given.Markers.OffsetM.Y]),
                ["turn_deg"] = Math.Round(double.RadiansToDegrees(given.Markers.TurnRad), 9),
            },
            ["open_s"] = Numbers(result.OpenS.Cast<double?>()),
            ["mean_thrust_n"] = JsonText.Number(result.MeanThrustN),
        };

        void AddList(string name, string unit, FittedValue?[] figures) =>
            (summary[$"{name}_{unit}"], summary[$"{name}_sd_{unit}"]) = (Numbers(figures.Select(each => each?.Value)), Numbers(figures.Select(each => each?.Deviation)));
        void Add(string name, string unit, FittedValue? figure) =>
            (summary[$"{name}_{unit}"], summary[$"{name}_sd_{unit}"]) = (JsonText.Number(figure?.Value), JsonText.Number(figure?.Deviation));

        AddList("thrust", "n", [.. jets.Select(result.ThrustN)]);
        AddList("torque", "n_m", [.. jets.Select(result.TorqueNm)]);
        Add("delay", "s", estimate[terms.Delay]);
        Add("drag", "per_s", estimate[terms.Drag]);
        Add("spin_drag", "per_s", estimate[terms.SpinDrag]);
        AddList("tilt", "rad", [estimate[terms.Tilt], estimate[terms.Tilt + 1]]);
        AddList("offset", "m", [.. result.Markers.OffsetM]);
        Add("turn", "deg", result.Markers.TurnDeg);
        summary["position_noise_m"] = result.Fit.Noise.Position.Deviation;
        summary["heading_noise_rad"] = result.Fit.Noise.Heading.Deviation;
        summary["held_out"] = heldOut.Windows == 0 ? null : new JsonObject
        {
            ["windows"] = heldOut.Windows,
            ["window_s"] = HeldOut.WindowS,
            ["fitted"] = Describe(heldOut.Fitted),
            ["given"] = Describe(heldOut.Given),
            ["given_on_fitted_table"] = Describe(heldOut.Levelled),
        };
        summary["miswired"] = new JsonArray([.. result.Findings.Select(finding => new JsonObject
        {
            ["jet"] = finding.Jet + 1,
            ["kind"] = finding.Kind.ToString().ToLowerInvariant(),
            ["acts_as"] = finding.ActsAs + 1,
            ["text"] = finding.Text,
        })]);
        summary["turned"] = result.Markers.Fault;
        summary["pose_repairs"] = new JsonArray([.. repairs.Select(repair => new JsonObject
        {
            ["vehicle"] = body,
            ["kind"] = "turn",
            ["from_s"] = repair.FromS,
            ["to_s"] = repair.ToS,
            ["turn_deg"] = repair.TurnDeg,
            ["text"] = repair.Text,
        })]);
        summary["cannot_separate"] = new JsonArray([.. result.Blind.Select(blind => new JsonObject
        {
            ["kind"] = blind.Kind,
            ["jets"] = new JsonArray([.. blind.Jets.Select(jet => jet + 1)]),
            ["text"] = blind.Text,
        })]);
        summary["doubts"] = new JsonArray([.. result.Doubts.Select(doubt => new JsonObject
        {
            ["kind"] = doubt.Kind,
            ["jets"] = new JsonArray([.. doubt.Jets.Select(jet => jet + 1)]),
            ["withheld"] = doubt.Withheld,
            ["text"] = doubt.Text,
        })]);
        summary["warnings"] = new JsonArray([.. warnings.Append(result.Markers.Fault).OfType<string>()]);
        return summary;
    }

    private static JsonArray Numbers(IEnumerable<double?> values) => new([.. values.Select(JsonText.Number)]);

    private static JsonObject Describe(PredictionError error) =>
        new() { ["position_rms_m"] = JsonText.Number(error.PositionM), ["heading_rms_rad"] = JsonText.Number(error.HeadingRad) };
}
