using Fsw.Core.Link;
using Fsw.Harness.Ground;
using Fsw.Harness.Model.Samples;

namespace Fsw.Harness.Flights.Scoring;

/// <summary>What became of a controller's commands to one vehicle. All but the last count only while it steered.</summary>
/// <param name="Interventions">How often the safety filter began to change the command.</param>
/// <param name="LargestChange">Null if it never did.</param>
/// <param name="LastCommandS">The last cycle in which a command stood. Null if there was none.</param>
internal sealed record SteeringResult(double SteeredS, double FilteredS, long Interventions, (double MPerS2, double AtS)? LargestChange, double ThrustLimitedS, double? LastCommandS);

/// <summary>Sums one vehicle's samples under a user's controller.</summary>
internal sealed class SteeringScore
{
    private double _lastS, _steeredS, _filteredS, _limitedS;
    private bool _wasSteered, _wasFiltered, _wasLimited;
    private long _interventions;
    private (double MPerS2, double AtS)? _largest;
    private double? _lastCommandS;

    public SteeringResult Result => new(_steeredS, _filteredS, _interventions, _largest, _limitedS, _lastCommandS);

    /// <summary>A vehicle that waits for the first answer is commanded too, but by the ground.</summary>
    public static bool IsSteered(in Sample sample) => sample.Asked is not null && (sample.Telemetry.Status & Status.Commanded) != 0;

    /// <summary>Both commands are of one telemetry frame, as in real time the ask may be a cycle ahead of it. NaN unless it is steered.</summary>
    public static double FilterChangeMPerS2(in Sample sample) => !IsSteered(sample) ? double.NaN
        : (sample.Telemetry.Status & Status.Avoiding) == 0 ? 0
        : (sample.Telemetry.CommandMPerS2.ToVec3() - sample.Telemetry.WantedMPerS2.ToVec3()).Length;

    public void Add(in Sample sample)
    {
        var (timeS, status, isSteered) = (sample.State.TimeS, sample.Telemetry.Status, IsSteered(sample));
        var (spanS, isFiltered) = (timeS - _lastS, isSteered && (status & Status.Avoiding) != 0);
        _steeredS += _wasSteered ? spanS : 0;
        _filteredS += _wasFiltered ? spanS : 0;
        _limitedS += _wasLimited ? spanS : 0;
        _interventions += isFiltered && !_wasFiltered ? 1 : 0;
        if (isFiltered && FilterChangeMPerS2(sample) is var changeMPerS2 && !(changeMPerS2 <= _largest?.MPerS2))
            _largest = (changeMPerS2, timeS);
        if (sample.Asked is not null)
            _lastCommandS = timeS;
        (_lastS, _wasSteered, _wasFiltered, _wasLimited) = (timeS, isSteered, isFiltered, isSteered && (status & Status.Saturated) != 0);
    }
}
