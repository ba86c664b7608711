using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Ground;
using Fsw.Harness.Ground.Controllers;
using Fsw.Harness.Model.Controllers;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Controllers;

/// <summary>One flight's dialogue with a user's controller: each step waits for its answer.</summary>
internal sealed class LockstepController : IOwnedController
{
    /// <summary>The first step has this many timeouts, as the program is still starting.</summary>
    public const int FirstStepTimeouts = 6;

    private const string OneLine = "Write one line for each step, and none for start or end. Anything else must go to standard error.";

    private static readonly TimeSpan PartingTime = TimeSpan.FromSeconds(2);

    private readonly string _name;
    private readonly ControllerChannel? _channel;
    private readonly TimeSpan _timeout;
    private readonly CancellationTokenSource _stop = new();
    private ControllerMessages? _messages;
    private AnswerReader? _answers;
    private volatile string? _failure;
    private long _steps;
    private double _timeS;
    private bool _hasCommanded;

    public LockstepController(string name, ControllerChannel channel, TimeSpan timeout, CancellationToken stop) =>
        (_name, _channel, _timeout, _stop) = (name, channel, timeout, CancellationTokenSource.CreateLinkedTokenSource(stop));

    /// <summary>One that could not be started or reached.</summary>
    public LockstepController(string name, string refusal) => (_name, Refusal, _failure) = (name, refusal, $"The controller failed before step 1. {refusal}");

    public string? Refusal { get; }

    /// <summary>A wait for it was cut short by the user, so it has neither failed nor flown the flight.</summary>
    public bool WasAbandoned { get; private set; }

    public ControllerRecord Record => new(_name, _steps) { Failure = _failure };

    private bool IsOver => _failure is not null || WasAbandoned;

    public void Start(Scenario scenario, IReadOnlyList<FlightPlan> plans)
    {
        (_messages, _answers) = (new(scenario), new(scenario));
        _messages.AddStart(plans);
    }

    /// <summary>It only notes the step, which <see cref="Collect"/> sends.</summary>
    public void Ask(ControllerStep step)
    {
        if (IsOver)
            return;
        (_steps, _timeS) = (_steps + 1, step.TimeS);
        _messages!.AddStep(step);
    }

    public IReadOnlyList<VehicleCommand?>? Collect()
    {
        if (IsOver)
            return null;
        try
        {
            var limit = _steps == 1 ? FirstStepTimeouts * _timeout : _timeout;
            if (_steps > 1)
                _channel!.Peek();
            if (!_channel!.Unread.IsEmpty)
                throw new ControllerFault($"It wrote a line that no step asked for: {ControllerFault.Quote(_channel.Unread)}. {OneLine}");
            _channel.Write(_messages!.Take(), limit, _stop.Token);
            var commands = _answers!.Read(_channel.ReadLine(limit, _stop.Token), _timeS);
            _hasCommanded = _hasCommanded || Array.Exists(commands, command => command is not null);
            return commands;
        }
        catch (ControllerFault fault)
        {
            Fail(fault.Message);
        }
        catch (OperationCanceledException)
        {
            WasAbandoned = true;
        }

        return null;
    }

    /// <summary>Cuts a long wait for an answer short. Any thread may call it.</summary>
    public void Abandon() => _stop.Cancel();

    public FlightResult Conclude(FlightResult result)
    {
        var warnings = new List<string>();
        if (!IsOver && _messages is not null)
        {
            _messages.AddEnd(_timeS, result.Completed);
            _channel!.Part(_messages.Take(), PartingTime);
            var status = _channel.ExitStatus;
            _channel.Dispose();

            // A farewell does no harm. An answer that is left over shows that others were taken for the wrong step.
            if (_channel.Unread.IndexOf("\"vehicles\""u8) >= 0)
                Fail($"It wrote more answers than there were steps, so some may have been flown a step late. {OneLine}");
            else if (status is not (null or 0))
                warnings.Add($"The controller ended with exit status {status} after the flight.{_channel.LastWords}");
            if (_steps > 0 && !_hasCommanded)
                warnings.Add("The controller left every vehicle out of every answer, so the scenario's law flew them.");
        }

        return result with
        {
            Controller = Record,
            Problems = _failure is { } failure && !result.Problems.Contains(failure) ? [failure, .. result.Problems] : result.Problems,
            Warnings = [.. result.Warnings, .. warnings],
        };
    }

    public void Dispose()
    {
        _channel?.Dispose();
        _messages?.Dispose();
        _stop.Dispose();
    }

    private void Fail(string cause)
    {
        _channel!.Dispose();
        _failure = $"The controller failed at step {_steps} (t = {_timeS:0.###} s). {cause}{_channel.LastWords}";
    }
}
