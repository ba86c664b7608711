using Fsw.Harness.Analysis.Identification.Input;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Analysis.Identification.Fitting;

/// <summary>When each jet pushes, for a trial delay. A ramp counts as a step at its middle, which has the same impulse at the same mean time.</summary>
internal sealed class JetPushTimes(FlightData flight, VehicleModel model, double delayS)
{
    private readonly double _lagS = delayS + model.Valves.RampS / 2;

    /// <summary>The open time within a span, and the mean time at which it acts.</summary>
    public (double OpenS, double CentreS) Within(int jet, double fromS, double toS)
    {
        var pulses = flight.Pulses[jet];
        double openS = 0, moment = 0;
        for (var i = FirstEndingAfter(pulses, fromS - _lagS); i < pulses.Length && pulses[i].FromS + _lagS < toS; i++)
        {
            var (startS, endS) = (Math.Max(fromS, pulses[i].FromS + _lagS), Math.Min(toS, pulses[i].ToS + _lagS));
            openS += endS - startS;
            moment += (endS - startS) * (startS + endS) / 2;
        }

        return (openS, openS > 0 ? moment / openS : fromS);
    }

    /// <summary>The share of full thrust that the regulator gives from a time on, and until when.</summary>
    public (double Factor, double UntilS) SupplyAt(double timeS)
    {
        if (model.Sag is not { } sag)
            return (1, double.PositiveInfinity);

        var startS = Math.Floor(timeS / flight.PeriodS + 1e-6) * flight.PeriodS;
        double openS = 0;
        for (var jet = 0; jet < model.Jets.Count; jet++)
            openS += Within(jet, startS, startS + flight.PeriodS).OpenS;
        return (sag.FactorAt(openS / (flight.PeriodS * model.Jets.Count)), startS + flight.PeriodS);
    }

    public static int FirstEndingAfter(TimeRange[] pulses, double timeS)
    {
        var (low, high) = (0, pulses.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = pulses[middle].ToS <= timeS ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
