using Fsw.Harness.Analysis.Identification.Fitting;
using Fsw.Harness.Analysis.Identification.Input;

namespace Fsw.Harness.Analysis.Identification;

/// <summary>One measured pose, and what three models predicted for it.</summary>
/// <param name="AheadS">Since the last pose that the models saw.</param>
/// <param name="Levelled">By the given vehicle on the fitted table, which shows how much of the gain is the vehicle's.</param>
internal readonly record struct Prediction(int Window, double AheadS, PoseSample Measured, Vec3 Fitted, Vec3 Given, Vec3 Levelled);

/// <summary>Root mean squares.</summary>
internal readonly record struct PredictionError(double PositionM, double HeadingRad);

/// <summary>Cross-validation: each window is predicted, from its commands alone, by a fit that has not seen its poses.</summary>
internal sealed record HeldOut(IReadOnlyList<Prediction> Predictions)
{
    public const double WindowS = 2;

    /// <summary>The poses before a window that give its starting state.</summary>
    public const double LeadInS = 1;

    private const int Folds = 5;
    private const int MinPoses = 2;

    public int Windows => Predictions.Select(prediction => prediction.Window).Distinct().Count();

    public PredictionError Fitted => ErrorOf(prediction => prediction.Fitted);

    public PredictionError Given => ErrorOf(prediction => prediction.Given);

    public PredictionError Levelled => ErrorOf(prediction => prediction.Levelled);

    public static HeldOut Of(Fit whole, PlantModel given, CancellationToken stop)
    {
        var flight = whole.Flight;
        List<Prediction> predictions = [];
        foreach (var fold in flight.Runs.SelectMany(WindowsOf).Index().GroupBy(window => window.Index % Folds))
        {
            var hidden = fold.SelectMany(window => window.Item.Ahead).ToHashSet();
            if (flight.Without(hidden.Contains) is not { Poses: > 0 } rest)
                continue;

            var (fit, _) = MarkerTurn.Refined(Fit.Of(rest, whole.Terms, whole.Prior, stop), stop);
            var fitted = PlantModel.Of(fit.Terms, fit.Values);
            var levelled = fitted with { Vehicle = given.Vehicle, Leak = Vec3.Zero };
            foreach (var (window, (before, ahead)) in fold)
            {
                Vec3[][] poses = [.. new[] { fitted, given, levelled }.Select(model => model.Predict(flight, before, ahead))];
                predictions.AddRange(ahead.Select((fix, k) => new Prediction(window + 1, fix.TimeS - before[^1].TimeS, fix, poses[0][k], poses[1][k], poses[2][k])));
            }
        }

        return new([.. predictions.OrderBy(prediction => prediction.Measured.TimeS)]);
    }

    private static IEnumerable<(PoseSample[] Before, PoseSample[] Ahead)> WindowsOf(PoseSample[] run)
    {
        var (firstS, before) = (run[0].TimeS + LeadInS, Array.Empty<PoseSample>());
        foreach (var window in run.GroupBy(fix => Math.Floor((fix.TimeS - firstS) / WindowS - 1e-6)))
        {
            var (startS, ahead) = (firstS + window.Key * WindowS, window.ToArray());
            before = [.. before.Where(fix => fix.TimeS >= startS - LeadInS - 1e-6)];
            if (before.Length >= MinPoses && startS + WindowS <= run[^1].TimeS + 1e-6)
                yield return (before, ahead);
            before = ahead;
        }
    }

    private PredictionError ErrorOf(Func<Prediction, Vec3> predicted)
    {
        var errors = Predictions.Select(prediction => predicted(prediction) - prediction.Measured.Pose).ToArray();
        return new(Math.Sqrt(errors.Sum(error => error.X * error.X + error.Y * error.Y) / errors.Length), Math.Sqrt(errors.Sum(error => error.Z * error.Z) / errors.Length));
    }
}
