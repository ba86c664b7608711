using Fsw.Harness.Analysis.Identification.Output;
using Fsw.Harness.Analysis.Reports.Page;
using Fsw.Harness.Analysis.Reports.Reading;
using Fsw.Harness.Flights.Results;

namespace Fsw.Harness.Analysis.Reports;

/// <summary>The report of one fit by `fsw identify`, or of several overlaid.</summary>
internal static class FitReport
{
    private const int Buckets = 1500;
    private const int ActorsPerFit = 3;
    private const int Measured = 2;

    private static readonly DisplayUnits Units = DisplayUnits.Table;
    private static readonly DisplayUnit Newtons = new("N");
    private static readonly DisplayUnit NewtonMetres = new("N·m");
    private static readonly string[] Models = ["fitted", "given"];

    /// <param name="Actor">That of its fitted model. The given model and the measurements follow.</param>
    private sealed record SavedFit(LabelledFolder Folder, SavedJson Summary, int Actor);

    public static ReportContent Of(IReadOnlyList<LabelledFolder> folders, CancellationToken stop)
    {
        SavedFit[] fits = [.. folders.Select((folder, i) => new SavedFit(folder, Load(folder.PathOf(IdentifyFolder.SummaryName)), i * ActorsPerFit))];
        ReportTable Across(string title, string[] headings, Func<SavedJson, IEnumerable<Cell[]>> rows) => ReportTable.Across(fits, fit => fit.Folder.Label, title, headings, fit => rows(fit.Summary));
        return new($"Fit of {string.Join(" / ", fits.Select(fit => fit.Summary["given"]["name"].Text).Distinct())}", [.. fits.Select(Verdict)])
        {
            Tables = [Across("Error of predictions on held-out motion, rms", ["Model", "Position", "Heading"], Errors)],
            Actors =
            [
                .. fits.SelectMany((fit, i) => new Actor[]
                {
                    new(fit.Folder.Qualify("fitted"), Palette.Colour(i)), new(fit.Folder.Qualify("given"), Palette.Colour(Report.MaxFolders)), new(fit.Folder.Qualify("measured"), Palette.Neutral),
                }),
            ],
            Figures = [PerJet(fits, "thrust", "Thrust", "n", Newtons), PerJet(fits, "torque", "Torque", "n_m", NewtonMetres), .. Predictions(fits, stop)],
            Details =
            [
                Across("Jets", ["Jet", "Fitted thrust ± 1 σ", "Given", "Fitted torque ± 1 σ", "Given", "Valve open"], Jets),
                Across("Vehicle and table", ["Quantity", "Fitted ± 1 σ"], Others),
            ],
        };
    }

    private static SavedJson Load(string path) => SavedJson.Load(path, IdentifySummary.Format) ?? throw new InputException($"{path} is missing, so the fit did not finish. Run `fsw identify` again.");

    private static VerdictLine Verdict(SavedFit fit)
    {
        var (summary, passed) = (fit.Summary, fit.Summary["passed"].Flag);
        string[] turned = summary["turned"].Exists ? [summary["turned"].Text] : [];
        return new(
            passed,
            passed ? "FITTED" : summary["miswired"].Items is [] && turned is not [] ? "TURNED" : "MISWIRED",
            fit.Folder.Qualify($"{summary["poses"].Number} poses over {Units.Time.Text(summary["used_s"].Number)} of “{summary["source"].Text}”"),
            turned.Concat(summary["miswired"].Items.Select(finding => finding["text"].Text)),
            summary["cannot_separate"].Items.Select(blind => $"The fit cannot separate: {blind["text"].Text}").Concat(summary["warnings"].Texts).Except(turned));
    }

    private static IEnumerable<Cell[]> Errors(SavedJson summary) =>
        from model in summary["held_out"].Keys
        where model is "fitted" or "given" or "given_on_fitted_table"
        let error = summary["held_out"][model]
        select (Cell[])[model.Replace('_', ' '), Units.Distance(error["position_rms_m"].Number), DisplayUnit.Degrees.Text(error["heading_rms_rad"].Number)];

    private static double? At(SavedJson list, int index) => list.Items.ElementAtOrDefault(index)?.Number;

    private static string Uncertain(double? value, double? deviation, DisplayUnit unit) => value is null ? "not seen" : $"{unit.Text(value)} ± {unit.Text(deviation, digits: 2)}";

    private static IEnumerable<Cell[]> Jets(SavedJson summary) => summary["thrust_n"].Items.Select((thrust, jet) => (Cell[])
    [
        $"{jet + 1}", Uncertain(thrust.Number, At(summary["thrust_sd_n"], jet), Newtons), Newtons.Text(At(summary["given"]["thrust_n"], jet)),
        Uncertain(At(summary["torque_n_m"], jet), At(summary["torque_sd_n_m"], jet), NewtonMetres), NewtonMetres.Text(At(summary["given"]["torque_n_m"], jet)),
        DisplayUnit.Seconds.Text(At(summary["open_s"], jet)),
    ]);

    private static IEnumerable<Cell[]> Others(SavedJson summary)
    {
        Cell[] One(string label, string name, string suffix, DisplayUnit unit) => [label, Uncertain(summary[$"{name}_{suffix}"].Number, summary[$"{name}_sd_{suffix}"].Number, unit)];
        IEnumerable<Cell[]> Two(string label, string name, string suffix, DisplayUnit unit) =>
            Units.AxisNames.Select((axis, i) => (Cell[])[$"{label}, {axis}", Uncertain(At(summary[$"{name}_{suffix}"], i), At(summary[$"{name}_sd_{suffix}"], i), unit)]);
        return
        [
            One("Valve delay", "delay", "s", new("ms", 1e3)), One("Drag", "drag", "per_s", new("/s")), One("Spin drag", "spin_drag", "per_s", new("/s")),
            .. Two("Tilt", "tilt", "rad", new("mrad", 1e3)), .. Two("Marker offset", "offset", "m", Units.ShortLength), One("Marker turn", "turn", "deg", new("°")),
        ];
    }

    private static Figure PerJet(SavedFit[] fits, string name, string title, string suffix, DisplayUnit unit)
    {
        // Marks of one jet stand side by side, so that none hides another.
        Trace Marks(SavedFit fit, int model, SavedJson values, SavedJson? deviations) => new(
            fit.Actor + model, "", Stroke.Marks,
            PackedNumbers.Of([.. values.Items.Select((_, jet) => jet + 1 + (fit.Actor / ActorsPerFit * 2 + model + 0.5 - fits.Length) * 0.25 / fits.Length)]),
            PackedNumbers.Of([.. values.Items.Select(value => value.Number ?? double.NaN)], unit),
            deviations is null ? null : PackedNumbers.Of([.. deviations.Items.Select(deviation => 2 * deviation.Number ?? 0)], unit));
        var traces = fits.SelectMany(fit => new[]
        {
            Marks(fit, 0, fit.Summary[$"{name}_{suffix}"], fit.Summary[$"{name}_sd_{suffix}"]), Marks(fit, 1, fit.Summary["given"][$"{name}_{suffix}"], null),
        });
        return new(name, $"{title} of each jet", "Bars are two standard deviations either way.", Layout.Small, "jet", [new(unit.Label(name), [.. traces])]) { WholeX = true };
    }

    private static IEnumerable<Figure> Predictions(SavedFit[] fits, CancellationToken stop)
    {
        string[] columns = ["x_m", "y_m", "heading_rad"];
        (string Label, DisplayUnit Unit, List<Trace> Traces)[] panels =
            [("x", Units.Length, []), ("y", Units.Length, []), ("heading", DisplayUnit.Degrees, []), ("position", Units.ShortLength, []), ("heading", DisplayUnit.Degrees, [])];
        foreach (var fit in fits)
        {
            using var table = NumberTable.Open(fit.Folder.PathOf(IdentifyFolder.MotionName));
            if (table is null)
                continue;

            int[] measured = [.. columns.Select(table.Require)];
            List<(int Panel, int Actor, Func<double[], double> Read)> curves = [.. measured.Select((column, panel) => (panel, Measured, ReaderOf(column)))];
            foreach (var (actor, model) in Models.Index().Reverse())
            {
                int[] predicted = [.. columns.Select(column => table.Require($"{model}_{column}"))];
                curves.AddRange(predicted.Select((column, panel) => (panel, actor, ReaderOf(column))));
                curves.Add((3, actor, row => double.Hypot(row[predicted[0]] - row[measured[0]], row[predicted[1]] - row[measured[1]])));
                curves.Add((4, actor, row => Math.Abs(Math.IEEERemainder(row[predicted[2]] - row[measured[2]], Math.Tau))));
            }

            Envelope[] kept = [.. curves.Select(_ => new Envelope(Buckets))];
            foreach (var row in table.Rows(stop))
            {
                for (var i = 0; i < kept.Length; i++)
                    kept[i].Add(row[0], curves[i].Read(row));
            }

            foreach (var ((panel, actor, _), points) in curves.Zip(kept.Select(each => each.Columns(asMarks: true))).Where(each => each.Second[0].Length > 0))
                panels[panel].Traces.Add(new(fit.Actor + actor, "", actor == Measured ? Stroke.Rings : Stroke.Dots, PackedNumbers.Of(points[0], Units.Time), PackedNumbers.Of(points[1], panels[panel].Unit)));
        }

        Figure Draw(string id, string title, string note, Range which) =>
            new(id, title, note, Layout.Time, Units.Time.Label("time"), [.. panels[which].Select(panel => new Panel(panel.Unit.Label(panel.Label), panel.Traces))]);
        return panels[0].Traces.Count == 0 ? [] :
        [
            Draw("motion", "Measured against predicted", "Stretches that were held out of the fit. Each is predicted from its start by the valve commands alone. Drag to zoom.", ..3),
            Draw("prediction-error", "Error of the predictions", "Distance and angle from the measured pose.", 3..),
        ];
    }

    private static Func<double[], double> ReaderOf(int column) => row => row[column];
}
