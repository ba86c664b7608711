using Fsw.Harness.Analysis.Identification.Input;

namespace Fsw.Harness.Analysis.Identification.Fitting;

/// <summary>The values and the noise that explain a flight best, found by turns.</summary>
/// <param name="Flight">The poses that it rests on.</param>
internal sealed record Fit(FlightData Flight, FitTerms Terms, Prior Prior, Noise Noise, double[] Values)
{
    /// <summary>Below zero, the poses' clock runs behind the valves'.</summary>
    public const double MinDelayS = -0.2;

    public const double MaxDelayS = 0.5;

    private const double MaxDelayStepS = 0.05;
    private const int MaxRounds = 15;
    private const int ScreeningRounds = 3;

    public NormalEquations Evidence => new(Flight, Terms, Noise, Values);

    /// <summary>With nothing assumed of the jets, so that a miswired one is not taken for stray poses.</summary>
    public static Fit Screened(FlightData flight, FitTerms terms, CancellationToken stop)
    {
        var prior = Prior.Open(terms);
        var fit = new Fit(flight, terms, prior, Noise.Initial, prior.Mean.ToArray());
        for (var round = 0; round < ScreeningRounds; round++)
        {
            stop.ThrowIfCancellationRequested();
            var clean = PoseScreening.Clean(flight, fit.Residuals(flight), Noise.Initial);

            // A model that most poses surprise is no judge of them.
            fit = (fit with { Flight = clean.Poses > flight.Poses / 2 ? clean : flight }).Stepped();
        }

        return fit.Settled(stop);
    }

    public static Fit Of(FlightData flight, FitTerms terms, Prior prior, CancellationToken stop) =>
        new Fit(flight, terms, prior, Noise.Initial, prior.Mean.ToArray()).Stepped().Settled(stop);

    /// <summary>The very same motion, told in the frame of a vehicle on which the tracked body is turned further.</summary>
    public Fit Turned(double turnRad)
    {
        double[] values = [.. Values];
        foreach (var x in Enumerable.Range(0, Terms.Jets).Select(FitTerms.Along).Concat([Terms.Offset, Terms.Leak]))
            (values[x], values[x + 1], _) = new Vec3(values[x], values[x + 1]).RotatedAboutZ(turnRad);
        return this with { Terms = new(Terms.Model, Terms.TurnRad + turnRad), Values = values };
    }

    /// <summary>Fitted anew, with the tracked body turned further.</summary>
    public Fit Retried(double turnRad, CancellationToken stop) => Turned(turnRad).Stepped().Settled(stop);

    private Fit Settled(CancellationToken stop)
    {
        var fit = this;
        for (var round = 0; round < MaxRounds; round++)
        {
            stop.ThrowIfCancellationRequested();
            var last = fit;
            fit = (fit with { Noise = Noise.MostLikely(fit.Residuals(fit.Flight)) }).Stepped();
            if (Math.Abs(fit.Values[Terms.Delay] - last.Values[Terms.Delay]) < 2e-4 && IsNear(fit.Noise.Position, last.Noise.Position) && IsNear(fit.Noise.Heading, last.Noise.Heading))
                break;
        }

        return fit;
    }

    private static bool IsNear(AxisNoise a, AxisNoise b) => a with { Deviation = b.Deviation } == b && Math.Abs(a.Deviation / b.Deviation - 1) < 0.05;

    private PoseSample[][] Residuals(FlightData flight)
    {
        var responses = new MotionResponses(flight, Terms, Values[Terms.Delay]);
        return [.. flight.Runs.Select(run => responses.Residuals(run, Values))];
    }

    /// <summary>One step of Gauss-Newton.</summary>
    private Fit Stepped()
    {
        var (values, delayS) = (Evidence.Values(Prior), Values[Terms.Delay]);
        values[Terms.Delay] = Math.Clamp(Math.Clamp(values[Terms.Delay], delayS - MaxDelayStepS, delayS + MaxDelayStepS), MinDelayS, MaxDelayS);
        return this with { Values = values };
    }
}
