using Fsw.Harness.Flights.Scoring;

namespace Fsw.Harness.Live.Station;

/// <summary>Tells the operator of one vehicle's mission: each step, each waypoint that it reaches, each retreat, and its touch.</summary>
/// <param name="score">Set if it is a chaser. A touch is told as the verdict sees it.</param>
internal sealed class MissionNarrator(string name, MissionProgress progress, DockingScore? score, Narrator narrator, Action<string> say)
{
    private int _reached, _retreats;
    private bool _toldCapture, _toldBadTouch;

    public void Update(long nowUs)
    {
        foreach (var number in progress.Reached.Skip(_reached))
        {
            say($"{name} reached waypoint {number}.");
            _reached++;
        }

        for (; _retreats < progress.Docking?.Retreats.Count; _retreats++)
            say($"{name} retreats, as {progress.Docking.Retreats[_retreats].Cause}.");
        if (score?.Result() is { } result)
        {
            if (result.BadTouch is not null && !_toldBadTouch)
                say(score.Requirement().Failure!);
            else if (result is { Capture: not null, BadTouch: null } && !_toldCapture)
                say($"Capture: {name} touched {result.With} {score.Requirement().Measured}.");
            (_toldCapture, _toldBadTouch) = (result.Capture is not null, result.BadTouch is not null);
        }

        narrator.Update($"Mission of {name}", progress.Step(nowUs), nowUs);
    }
}
