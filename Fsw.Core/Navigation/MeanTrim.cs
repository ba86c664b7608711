using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core.Navigation;

/// <summary>
/// The mean of the estimated disturbance. The estimate itself is quick and noisy, and a blind
/// vehicle that opposed its last value would drift away with the square of the time.
/// </summary>
internal sealed class MeanTrim
{
    // The estimate changes little in this time, so most cycles need not look at it.
    private const int IntervalUs = 500_000;

    /// <summary>Cycles until <see cref="Sample"/> is due.</summary>
    public int Countdown;

    /// <summary>The last sample has left work for <see cref="Finish"/>, which must come before the next.</summary>
    public bool Unfinished;

    private readonly Navigator state;
    private readonly ThrustErrorFit? fit;
    private readonly int cycles;
    private readonly bool spreads;
    private readonly Real leastGain;
    private Real x, y, z, turn;
    private Real samples;

    public MeanTrim(Configuration configuration, Navigator state)
    {
        this.state = state;
        cycles = configuration.CyclesIn(IntervalUs);
        spreads = configuration.HasAdditions && cycles > 1;
        fit = configuration.Table == null ? null : new ThrustErrorFit(configuration, state, cycles);
        Real intervalS = configuration.PeriodS * (Real)cycles;
        leastGain = Scalar.Ratio(intervalS, intervalS + configuration.Failsafe.TrimS);
    }

    /// <summary>For when the disturbance is no longer what it was.</summary>
    public void Forget()
    {
        samples = 0;
        Unfinished = false;
        fit?.Forget();
    }

    public void Sample()
    {
        Countdown = cycles;
        fit?.Sample();
        Unfinished = true;
        if (!spreads)
            Finish();
    }

    public void Finish()
    {
        Unfinished = false;
        if (fit is { Owed: true })
            fit.Fit();
        if (!state.HasFix)
            return;

        // The first samples count least, as the estimate is still settling.
        Real gain = Scalar.Ratio(3f, samples + 3f);
        if (gain > leastGain || samples == 0f)
            samples += 1f;
        else
            gain = leastGain;
        fit?.Average(gain);
        x += gain * (state.X.Disturbance - x);
        y += gain * (state.Y.Disturbance - y);
        z += gain * (state.Z.Disturbance - z);
        turn += gain * (state.Heading.Disturbance - turn);
    }

    /// <summary>Puts the mean in the estimate's place, and takes back the speed that the estimate has added since the last pose.</summary>
    public void Impose()
    {
        if (samples == 0f)
            return;
        if (fit != null)
        {
            fit.Mend(ref x, ref y);

            // Braking against a velocity that is turned the other way makes up for a turned thrust.
            Real rateX = state.X.Rate;
            state.X.Correct(0, fit.TurnRad * state.Y.Rate, 0);
            state.Y.Correct(0, -fit.TurnRad * rateX, 0);
        }

        Impose(state.X, x);
        Impose(state.Y, y);
        Impose(state.Z, z);
        Impose(state.Heading, turn);
    }

    private void Impose(AxisObserver axis, Real mean)
    {
        Real change = mean - axis.Disturbance;
        axis.Correct(0, change * state.PoseAgeS, change);
    }
}
