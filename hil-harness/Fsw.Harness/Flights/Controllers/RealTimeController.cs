using System.Diagnostics;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Ground;
using Fsw.Harness.Ground.Controllers;
using Fsw.Harness.Model.Controllers;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Controllers;

/// <summary>
/// Holds the dialogue on a thread of its own, so that a live flight never waits. No step goes while an answer is owed:
/// so no backlog grows, and a late answer cannot be taken for a later step's.
/// </summary>
internal sealed class RealTimeController : IOwnedController
{
    private readonly LockstepController _dialogue;
    private readonly Thread _thread;
    private readonly SemaphoreSlim _asked = new(0);
    private readonly List<float> _latenciesS = [];
    private volatile bool _isOwed, _isClosing;
    private IReadOnlyList<VehicleCommand?>? _answer;
    private long _askedAt, _cycles, _inTime, _late;
    private bool _isDue, _hasStarted;

    /// <param name="dialogue">This owns it.</param>
    public RealTimeController(LockstepController dialogue)
    {
        (_dialogue, _thread) = (dialogue, new(Converse) { IsBackground = true, Name = "Controller" });
        _thread.Start();
    }

    public ControllerRecord Record => _dialogue.Record with { LateAnswers = _late };

    public void Start(Scenario scenario, IReadOnlyList<FlightPlan> plans) => _dialogue.Start(scenario, plans);

    public void Ask(ControllerStep step)
    {
        if (_isOwed)
            return;
        _dialogue.Ask(step);
        (_askedAt, _isDue, _isOwed) = (Stopwatch.GetTimestamp(), true, true);
        _asked.Release();
    }

    /// <summary>The first answer is never late, as the flight waits for it.</summary>
    public IReadOnlyList<VehicleCommand?>? Collect()
    {
        var isOwed = _isOwed;
        var answer = _isDue && !isOwed ? _answer : null;
        if (!_hasStarted)
        {
            (_hasStarted, _isDue) = (answer is not null, _isDue && answer is null);
            return answer;
        }

        (_cycles, _inTime, _late, _isDue) = (_cycles + 1, _inTime + (answer is null ? 0 : 1), _late + (_isDue && isOwed ? 1 : 0), false);
        return answer;
    }

    public FlightResult Conclude(FlightResult result)
    {
        if (!result.Completed)
            _dialogue.Abandon();
        Close();
        result = _dialogue.Conclude(result);
        _latenciesS.Sort();
        var record = Record with { Latency = _latenciesS is [] ? null : (_latenciesS[_latenciesS.Count / 2], _latenciesS[^1]) };
        var missed = $"The controller's answers were late for {_cycles - _inTime} of {_cycles} cycles.";
        if (record.Failure is not null || _inTime == _cycles)
            return result with { Controller = record };
        if (2 * _inTime >= _cycles)
            return result with { Controller = record, Warnings = [.. result.Warnings, missed] };
        var failure = $"{missed} That is over half, so it did not fly this flight. It has half a period for each step: make it faster, or lower rate_hz.";
        return result with { Controller = record with { Failure = failure }, Problems = [failure, .. result.Problems] };
    }

    public void Dispose()
    {
        _dialogue.Abandon();
        Close();
        _dialogue.Dispose();
        _asked.Dispose();
    }

    private void Close()
    {
        _isClosing = true;
        _asked.Release();
        _thread.Join();
    }

    private void Converse()
    {
        for (var isFirst = true; ; isFirst = false)
        {
            _asked.Wait();
            if (_isClosing && !_isOwed)
                return;
            _answer = _dialogue.Collect();
            if (_answer is not null && !isFirst)
                _latenciesS.Add((float)Stopwatch.GetElapsedTime(_askedAt).TotalSeconds);
            _isOwed = false;
        }
    }
}
