using System;

namespace Fsw.Core.Formation.Consensus;

/// <summary>
/// Runs the estimators that fall to this craft, one sighting at a time and a slice or so in each cycle. The work is
/// for the moment of the sighting, and its result is carried to the present and added to the link's estimate.
/// </summary>
internal sealed class LinkEstimators
{
    private const int States = UnscentedFilter.States;
    private const int MinIntervalUs = 200_000;
    private const int MaxIntervalUs = (int)(Neighbour.LapseS * 1e6);

    private readonly Neighbour[] neighbours;
    private readonly RelativeMotion motion;
    private readonly RangingMeasurement sighting;
    private readonly PositionFit fit;
    private readonly UnscentedFilter filter;
    private readonly double noiseM2PerS3;
    private readonly double[] then = new double[States], correction = new double[States];
    private Neighbour? current;
    private int turn, slice, stampUs;
    private double spanS, doubtMPerS;

    /// <param name="noiseM2PerS3">The spectral density of one craft's disturbance.</param>
    public LinkEstimators(Neighbour[] neighbours, RelativeMotion motion, RangingMeasurement sighting, double noiseM2PerS3)
    {
        this.neighbours = neighbours;
        this.motion = motion;
        this.sighting = sighting;
        this.noiseM2PerS3 = noiseM2PerS3;
        fit = new PositionFit(sighting);
        filter = new UnscentedFilter(sighting, motion);
    }

    /// <param name="ownMPerS2">This craft's known acceleration over the last cycle.</param>
    /// <param name="atReference">This craft is the reference, which defines the frame and so has no disturbance in it.</param>
    public void Work(int nowUs, double[] ownMPerS2, bool atReference)
    {
        // At once, as the thrust may have changed by the time that a sighting's turn comes.
        for (int i = 0; i < neighbours.Length; i++)
        {
            if (neighbours[i].HasSighting)
                Note(neighbours[i], nowUs, ownMPerS2);
        }

        for (int i = 0; i < neighbours.Length; i++)
        {
            // A slice for each estimator keeps up with one sighting a second on each.
            if (!neighbours[i].EstimatedHere)
                continue;
            if (current is not { } link)
                BeginNext(nowUs, ownMPerS2, atReference);
            else if (!link.EstimatedHere || (link.Track == EstimatorStage.Filtering ? Filter(link, nowUs) : Fit(link, nowUs)))
                current = null;
        }
    }

    private void Note(Neighbour link, int nowUs, double[] ownMPerS2)
    {
        if (link.Noted)
            return;
        link.Noted = true;
        Array.Copy(link.State, link.Sighted, States);
        double[] other = link.AccelerationMPerS2;
        motion.Advance(link.Sighted, 0, (link.SightingUs - nowUs) / 1e6, ownMPerS2[0] - other[0], ownMPerS2[1] - other[1], ownMPerS2[2] - other[2]);
    }

    private void BeginNext(int nowUs, double[] ownMPerS2, bool atReference)
    {
        for (int i = 0; i < neighbours.Length && current == null; i++)
        {
            turn = turn + 1 < neighbours.Length ? turn + 1 : 0;
            Neighbour link = neighbours[turn];
            if (link.HasSighting && link.EstimatedHere && link.UnheardS < Neighbour.SilenceS && nowUs - link.SightingUs < MaxIntervalUs)
                Begin(link, nowUs, ownMPerS2, atReference || link.Number == 0 ? noiseM2PerS3 : 2 * noiseM2PerS3);
            link.HasSighting = link.Noted = false;
        }
    }

    private void Begin(Neighbour link, int nowUs, double[] ownMPerS2, double disturbanceM2PerS3)
    {
        int intervalUs = link.SightingUs - link.EpochUs;
        if (intervalUs > MaxIntervalUs || intervalUs < -MaxIntervalUs)
            link.Track = EstimatorStage.None;
        if (link.Track != EstimatorStage.None && intervalUs < MinIntervalUs)
            return;
        if (link.Track == EstimatorStage.None && link.AgeS >= Neighbour.LapseS)
        {
            Array.Clear(link.State, 0, States);
            link.Noted = false;
        }

        current = link;
        link.EpochUs = stampUs = link.SightingUs;
        spanS = intervalUs / 1e6;
        doubtMPerS = link.DoubtMPerS;
        link.DoubtMPerS = 0;
        slice = 0;
        sighting.Read(link.Sighting);
        Note(link, nowUs, ownMPerS2);
        Array.Copy(link.Sighted, then, States);
        if (link.Track == EstimatorStage.Filtering)
            filter.Propagate(link.Covariance, spanS, disturbanceM2PerS3 + DoubleMath.Ratio(doubtMPerS * doubtMPerS, spanS));
        else
            fit.Begin();
    }

    /// <summary>True when the sighting is done with.</summary>
    private bool Filter(Neighbour link, int nowUs)
    {
        if (!filter.Work(slice++, then, link.Covariance))
            return false;

        link.Innovation = filter.Innovation;
        if (filter.Accepted)
        {
            Array.Copy(filter.Correction, correction, States);
            Correct(link, nowUs);
            return true;
        }

        // One misfit may be the sighting's fault. Two in a row are the filter's.
        if (!link.RejectedLast)
            return link.RejectedLast = true;
        link.Track = EstimatorStage.None;
        fit.Begin();
        return false;
    }

    private bool Fit(Neighbour link, int nowUs)
    {
        if (!fit.Iterate())
            return false;
        if (!fit.Fits)
        {
            link.Track = EstimatorStage.None;
            return true;
        }

        bool second = link.Track == EstimatorStage.Located;
        for (int axis = 0; axis < 3; axis++)
        {
            correction[axis] = fit.PositionM[axis] - then[axis];
            correction[3 + axis] = second ? DoubleMath.Ratio(correction[axis], spanS) : 0;
        }

        correction[States - 1] = fit.ClockM - then[States - 1];
        if (second)
            StartFilter(link);
        else
            link.Track = EstimatorStage.Located;
        Correct(link, nowUs);
        return true;
    }

    private void StartFilter(Neighbour link)
    {
        double[] covariance = link.Covariance;
        Array.Clear(covariance, 0, States * States);
        for (int at = 0; at < 3 * (States + 1); at += States + 1)
        {
            covariance[at] = fit.VarianceM2;
            covariance[at + 3 * (States + 1)] = DoubleMath.Ratio(2 * fit.VarianceM2, spanS * spanS) + doubtMPerS * doubtMPerS;
        }

        covariance[States * States - 1] = sighting.RangeVarianceM2 / RangingMeasurement.Ranges;
        link.Track = EstimatorStage.Filtering;
        link.Starts++;
    }

    private void Correct(Neighbour link, int nowUs)
    {
        motion.Advance(correction, 0, DoubleMath.Clamp((nowUs - stampUs) / 1e6, Neighbour.LapseS), 0, 0, 0);
        bool inRange = true;
        for (int i = 0; i < States; i++)
        {
            double value = link.State[i] + correction[i];
            inRange &= value == (link.State[i] = DoubleMath.Clamp(value, i >= 3 && i < 6 ? Limits.SpeedMPerS : Limits.PositionM));
        }

        link.RejectedLast = link.Noted = false;
        if (!inRange)
        {
            link.Track = EstimatorStage.None;
            link.AgeS = Neighbour.LapseS;
        }
        else if (link.Track == EstimatorStage.Filtering)
        {
            link.AgeS = 0;
            link.Untold = true;
        }
    }
}
