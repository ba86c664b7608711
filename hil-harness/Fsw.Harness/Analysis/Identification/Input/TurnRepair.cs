using Fsw.Harness.Analysis.Reports.Reading;
using Fsw.Harness.Flights.Results;

namespace Fsw.Harness.Analysis.Identification.Input;

/// <summary>A turn that the ground took out of a tracked body's headings before the flight log saw them.</summary>
/// <param name="IsThroughout">It held for all of the flight that is fitted, and the operator did not say that the vehicle had turned. So it is how the markers sit.</param>
internal sealed record TurnRepair(double FromS, double? ToS, double TurnDeg, string Text, bool IsThroughout)
{
    /// <summary>The ground needs a few poses to be sure of a turn.</summary>
    private const double SlackS = 2;

    /// <summary>Those of one vehicle in the summary beside a log, if there is one.</summary>
    /// <exception cref="InputException">The summary is damaged.</exception>
    public static TurnRepair[] In(string folder, string vehicle, TimeRange wanted)
    {
        if (SavedJson.Load(Path.Combine(folder, ResultFolder.SummaryName), Summary.Format) is not { } summary)
            return [];
        var used = new TimeRange(Math.Max(0, wanted.FromS), Math.Min(summary["flown_s"].Number ?? double.PositiveInfinity, wanted.ToS));
        return
        [
            .. from repair in summary["pose_repairs"].Items
               where repair["kind"].Text == "turn" && repair["vehicle"].Text == vehicle
               let fromS = repair["from_s"].Number ?? 0
               let toS = repair["to_s"].Number
               where fromS <= used.ToS && !(toS < used.FromS)
               let isThroughout = fromS <= used.FromS + SlackS && !(toS < used.ToS - SlackS) && !repair["accepted"].Flag
               select new TurnRepair(fromS, toS, repair["turn_deg"].Number ?? 0, repair["text"].Text, isThroughout),
        ];
    }

    public string Warning => $"{Text} The fit uses the poses as the flight code got them.";
}
