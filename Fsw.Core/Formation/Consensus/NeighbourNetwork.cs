using System;
using Fsw.Core.Control;
using Fsw.Core.Link;

namespace Fsw.Core.Formation.Consensus;

/// <summary>A craft's links: it takes their frames, keeps each one's estimate at the present cycle, and writes the craft's own news.</summary>
internal sealed class NeighbourNetwork
{
    // A bias is the same from second to second, and the filter remembers several.
    private const double BiasFactor = 3;

    public readonly int[] Words = new int[ConsensusLayout.Words];
    public readonly Neighbour[] Neighbours;
    public readonly RelativeMotion Motion;
    public readonly PositionObserver Observer;
    public readonly bool IsReference;

    /// <summary>Position (m) and velocity (m/s) from the reference, summed along the fewest links. It holds while <see cref="Anchored"/>.</summary>
    public readonly double[] Place = new double[6];

    private readonly Clock clock;
    private readonly int self, craft;
    private readonly EstimatorAllocation allocation;
    private readonly LinkEstimators estimators;
    private readonly double thrustShare, timingS;
    private readonly double[] ownMPerS2 = new double[3], nextMPerS2 = new double[3];
    private double ownChangeMPerS2;
    private int hops = ConsensusLayout.None;

    /// <summary>Reads its values in the order of docs/laws/consensus.md. Small ones come in millionths, to suit fixed point.</summary>
    public NeighbourNetwork(LawContext context)
    {
        clock = context.Clock;
        self = (int)context.Next(0, ConsensusLayout.MaxCraft - 1);
        craft = (int)context.Next(1, ConsensusLayout.MaxCraft);
        IsReference = self == 0;
        Observer = new PositionObserver(context);
        Motion = new RelativeMotion((double)context.Configuration.Orbit!.MeanMotionRadPerS, 1000 * (double)context.Next(1000f, Limits.LawValue));
        var sighting = new RangingMeasurement((double)context.Next(0.1f, 10f), Millionths(context, 100f), Millionths(context, 0.1f), Millionths(context, 0));
        double disturbanceMPerS2 = Millionths(context, 0.01f);
        thrustShare = BiasFactor * (double)context.Next(0, 1f);
        timingS = (double)context.Next(0, 10f);

        Neighbours = new Neighbour[(int)context.Next(0, ConsensusLayout.MaxLinks)];
        for (int i = 0; i < Neighbours.Length; i++)
        {
            Neighbours[i] = new Neighbour((int)context.Next(0, ConsensusLayout.MaxCraft - 1), (double)context.Next(0, 1f), context.Next(0, 1f) > 0.5f);
            for (int axis = 0; axis < 3; axis++)
                Neighbours[i].OffsetM[axis] = (double)context.Next(-Limits.PositionM, Limits.PositionM);
        }

        allocation = new EstimatorAllocation(self, craft, Neighbours);

        // The disturbance is given as its mean over a second.
        estimators = new LinkEstimators(Neighbours, Motion, sighting, disturbanceMPerS2 * disturbanceMPerS2);
    }

    /// <summary>A chain of usable links joins it to the reference.</summary>
    public bool Anchored => hops < craft;

    public bool Take(FrameReader frame)
    {
        int[] words = frame.Words;
        int length = frame.PayloadEnd - ConsensusLayout.Body;
        for (int i = 0; i < Neighbours.Length && length > 0; i++)
        {
            Neighbour link = Neighbours[i];
            if (link.Number != words[ConsensusLayout.Neighbour])
                continue;

            if (words[ConsensusLayout.Use] == ConsensusLayout.News && length == ConsensusLayout.Relayed)
            {
                Array.Copy(words, ConsensusLayout.Body, link.News, 0, length);
                link.NewsUs = frame.StampUs;
                return link.HasNews = true;
            }

            if (words[ConsensusLayout.Use] == ConsensusLayout.Sighting && length == ConsensusLayout.SightingWords)
            {
                Array.Copy(words, ConsensusLayout.Body, link.Sighting, 0, length);
                link.SightingUs = frame.StampUs;
                link.HasSighting = link.EstimatedHere;
                link.Noted = false;
                return true;
            }
        }

        return false;
    }

    public void Update()
    {
        double elapsedS = (double)clock.ElapsedS;
        for (int i = 0; i < Neighbours.Length; i++)
            Advance(Neighbours[i], elapsedS);
        estimators.Work(clock.NowUs, ownMPerS2, IsReference);

        Neighbour? nearest = null;
        for (int i = 0; i < Neighbours.Length; i++)
        {
            Neighbour link = Neighbours[i];
            link.Usable = link.AgeS < Neighbour.LapseS && link.UnheardS < Neighbour.SilenceS;
            if (link.Usable && (nearest == null || link.Hops < nearest.Hops))
                nearest = link;
        }

        // Craft that are cut off count each other's hops upward, and so find it out within as many cycles as there are craft.
        hops = IsReference ? 0 : nearest != null && nearest.Hops + 1 < craft ? nearest.Hops + 1 : ConsensusLayout.None;
        if (IsReference)
            return;
        Observer.Update(Neighbours, elapsedS);
        for (int i = 0; i < 6 && Anchored; i++)
            Place[i] = DoubleMath.Clamp(nearest!.Place[i] + nearest.State[i], i < 3 ? Limits.PositionM : Limits.SpeedMPerS);
    }

    /// <summary>Ends a cycle, once it is known what the thrusters will do until the next.</summary>
    public void Tell(Outputs outputs)
    {
        int[] words = Words;
        for (int axis = 0; axis < 3; axis++)
            nextMPerS2[axis] = outputs.Enabled ? outputs.AccelerationCounts[axis] / ConsensusLayout.PerMetrePerS2 : 0;
        Motion.AddCurvature(Place, nextMPerS2);
        for (int axis = 0; axis < 3; axis++)
        {
            words[ConsensusLayout.Acceleration + axis] = DoubleMath.Round(nextMPerS2[axis] * ConsensusLayout.PerMetrePerS2, ConsensusLayout.MaxAccelerationCounts);
            words[ConsensusLayout.Observed + axis] = DoubleMath.Round(Observer.PositionM[axis] * ConsensusLayout.PerMetre, Frame.MaxPositionCounts);
        }

        ownChangeMPerS2 = ReadAcceleration(words, ownMPerS2);
        words[ConsensusLayout.Hops] = hops;
        ConsensusLayout.PutState(Place, words, ConsensusLayout.Place);
        allocation.Tell(words, ConsensusLayout.Shares);
        words[ConsensusLayout.Subject] = ConsensusLayout.None;
        for (int i = 0; i < Neighbours.Length; i++)
        {
            if (Neighbours[i].Untold)
            {
                TellEstimate(Neighbours[i]);
                return;
            }
        }
    }

    private static double Millionths(LawContext context, Real least) => (double)context.Next(least, Limits.LawValue) / 1e6;

    private static double Size(double[] vector) => Size(vector[0]) + Size(vector[1]) + Size(vector[2]);

    private static double Size(double value) => value < 0 ? -value : value;

    /// <summary>Returns how far it differs from what was there, summed over the axes.</summary>
    private static double ReadAcceleration(int[] words, double[] accelerationMPerS2)
    {
        double changeMPerS2 = 0;
        for (int axis = 0; axis < 3; axis++)
        {
            double value = words[ConsensusLayout.Acceleration + axis] / ConsensusLayout.PerMetrePerS2;
            changeMPerS2 += Size(value - accelerationMPerS2[axis]);
            accelerationMPerS2[axis] = value;
        }

        return changeMPerS2;
    }

    private void Advance(Neighbour link, double elapsedS)
    {
        double[] own = ownMPerS2, other = link.AccelerationMPerS2;
        int[] news = link.News;
        double placeAgeS = elapsedS;
        bool heard = link.HasNews;
        if (heard)
        {
            // News that is late, or follows a gap, shows a change of thrust that has already had some effect.
            placeAgeS = (clock.NowUs - link.NewsUs) / 1e6;
            link.DoubtMPerS += ReadAcceleration(news, other) * (link.UnheardS + timingS);
            link.HasNews = false;
            link.UnheardS = 0;
            link.Hops = news[ConsensusLayout.Hops] & ConsensusLayout.None;
            ConsensusLayout.GetState(news, ConsensusLayout.Place, 1, link.Place);
            for (int axis = 0; axis < 3; axis++)
                link.ObservedM[axis] = news[ConsensusLayout.Observed + axis] / ConsensusLayout.PerMetre;
            allocation.Hear(link, news, ConsensusLayout.Shares);
        }
        else if (link.UnheardS < Neighbour.SilenceS)
        {
            link.UnheardS += elapsedS;
        }
        else
        {
            link.AgeS = Neighbour.LapseS;
            link.Track = EstimatorStage.None;
            return;
        }

        Motion.Advance(link.Place, 0, placeAgeS, other[0], other[1], other[2]);
        if (link.AgeS < Neighbour.LapseS)
            link.AgeS += elapsedS;
        if (link.EstimatedHere)
        {
            link.DoubtMPerS = DoubleMath.Clamp(link.DoubtMPerS + ownChangeMPerS2 * timingS + thrustShare * (Size(own) + Size(other)) * elapsedS, Limits.SpeedMPerS);
        }
        else
        {
            link.Track = EstimatorStage.None;
            link.DoubtMPerS = 0;
            if (heard && news[ConsensusLayout.Subject] == self)
            {
                ConsensusLayout.GetState(news, ConsensusLayout.Estimate, -1, link.State);
                link.AgeS = 0;
                elapsedS = placeAgeS;
            }
        }

        if (link.AgeS < Neighbour.LapseS || (link.EstimatedHere && clock.NowUs - link.EpochUs is >= 0 and < (int)(Neighbour.LapseS * 1e6)))
            Motion.Advance(link.State, 0, elapsedS, own[0] - other[0], own[1] - other[1], own[2] - other[2]);
    }

    private void TellEstimate(Neighbour link)
    {
        const int Diagonal = UnscentedFilter.States + 1;
        int[] words = Words;
        link.Untold = false;
        words[ConsensusLayout.Subject] = link.Number;
        ConsensusLayout.PutState(link.State, words, ConsensusLayout.Estimate);

        // P is for the sighting's moment, and the estimate for this one.
        double ageS = (clock.NowUs - link.EpochUs) / 1e6, doubt = link.DoubtMPerS * link.DoubtMPerS;
        double[] p = link.Covariance;
        for (int axis = 0, at = 0; axis < 3; axis++, at += Diagonal)
        {
            double velocity = p[at + 3 * Diagonal], position = p[at] + ageS * (2 * p[at + 3] + ageS * (velocity + doubt / 3));
            words[ConsensusLayout.Deviations + axis] = DoubleMath.Round(DoubleMath.Sqrt(position) * ConsensusLayout.PerMetre, ushort.MaxValue)
                | DoubleMath.Round(DoubleMath.Sqrt(velocity + doubt) * ConsensusLayout.PerMetrePerS, ushort.MaxValue) << 16;
        }

        words[ConsensusLayout.ClockError] = DoubleMath.Round(link.State[6] * ConsensusLayout.PerMetre, Frame.MaxPositionCounts);
        words[ConsensusLayout.Innovation] = DoubleMath.Round(link.Innovation * ConsensusLayout.PerInnovation, Frame.MaxPositionCounts);
        words[ConsensusLayout.Starts] = link.Starts;
    }
}
