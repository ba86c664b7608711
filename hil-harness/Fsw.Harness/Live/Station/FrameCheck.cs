using Fsw.Core;
using Fsw.Harness.Ground.Patterns;
using Fsw.Harness.Live.Link;
using Fsw.Harness.Live.Poses;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Live.Station;

/// <summary>Flies one real vehicle's <see cref="CheckPattern"/>: poses go in from the tracker, and bursts go out to the board.</summary>
internal sealed class FrameCheck
{
    private const double RecentS = 2;
    private const int LeastRecentPoses = 5;

    // Well within the time after which the board ends the check by itself.
    private const long KeepAliveUs = 1_500_000;

    private readonly Scenario _scenario;
    private readonly VehicleModel _model;
    private readonly Queue<TrueState> _recent = new();
    private PatternSetting? _setting;
    private long _firedUs;
    private bool _hasBegun;

    public FrameCheck(Scenario scenario, Vehicle vehicle, PoseStream stream)
    {
        (_scenario, _model) = (scenario, (VehicleModel)vehicle.Craft);
        stream.Arrived += tracked => Add(_model.Markers.ToCentre(tracked), stream.TiltRad);
    }

    /// <summary>Of the centre of mass.</summary>
    public TrueState? Newest { get; private set; }

    public bool HasEnoughPoses => _recent.Count >= LeastRecentPoses;

    /// <summary>The one that is being flown, or else the last that was flown to its end.</summary>
    public CheckPattern? Pattern { get; private set; }

    /// <summary>Why it could not be flown to its end.</summary>
    public string? Interruption { get; private set; }

    /// <summary>The board's firmware cannot fly a pattern.</summary>
    public bool IsRefused { get; private set; }

    public bool IsRunning => _setting is not null;

    public bool IsDone => Interruption is not null || IsRefused || Pattern is { IsDone: true };

    public bool IsProved => !IsRunning && Pattern is { IsDone: true, Fault: null };

    /// <summary>Flies a pattern on made-up poses, for the <see cref="WarmUp"/>.</summary>
    public static void Rehearse(Scenario scenario)
    {
        static TrueState AtRest(double timeS) => new(timeS, Vec3.Zero, Vec3.Zero, 0, 0);
        var setting = new PatternSetting((VehicleModel)scenario.Vehicles[0].Craft, scenario.PeriodUs, scenario.Sensing, MarginM: 0, RoomM: 1, Calibrates: false);
        var pattern = new CheckPattern(setting, [.. Enumerable.Range(-9, 10).Select(step => AtRest(step * 0.1))], 0);
        for (var timeS = 0.1; !pattern.IsDone && timeS < CheckPattern.LongestCheckS; timeS += 0.1)
        {
            pattern.Add(AtRest(timeS), null);
            if (pattern.Next(timeS) is { } burst)
                pattern.Fired(burst, timeS);
        }
    }

    public void Start(BoardSession board, double roomM, bool calibrates, long nowUs)
    {
        var configuration = board.Link.Plan.Configuration;
        var marginM = configuration.Bodies.Select(body => body.MarginM).Append(configuration.Table!.EdgeMarginM).Min();
        (_setting, Pattern, Interruption, IsRefused, _hasBegun) = (new(_model, _scenario.PeriodUs, _scenario.Sensing, marginM, roomM, calibrates) { IsLong = calibrates || board.Link.Plan.Docks }, null, null, false, false);

        // A burst of nothing shows whether the board takes bursts.
        board.Bursts.Give(new int[_model.Jets.Count], nowUs);
    }

    /// <summary>Call it often while it runs. A sound vehicle that is done is kept in place.</summary>
    public void Serve(BoardSession board, long nowUs)
    {
        if (Interruption is not null || IsRefused)
            return;
        if (board.Bursts.TakeOutcome() is { } outcome)
            Take(outcome, nowUs);
        if (!board.IsReady || !board.IsHeardAt(nowUs) || (_hasBegun && board.Link.Telemetry.Mode != Mode.JetCheck))
            Interruption = "its board stopped, or was no longer heard";
        else if (board.Report!.Flags.HasFlag(BoardFlags.LinkLost))
            Interruption = "its board lost the link, and closed its valves";
        if (Interruption is not null || IsRefused || board.Bursts.IsBusy || Pattern is { IsDone: true, Fault: not null })
            return;

        if (Pattern?.Next(nowUs / 1e6) is { } burst)
            board.Bursts.Give(burst, nowUs);
        else if (nowUs - _firedUs > KeepAliveUs)
            board.Bursts.Give(new int[_model.Jets.Count], nowUs);
    }

    /// <summary>Closes the valves. A pattern that is not done is forgotten.</summary>
    public void Stop(BoardSession board)
    {
        board.Orders.Give(Core.Link.Order.Disarm);
        (_setting, Pattern) = (null, Pattern is { IsDone: true } && Interruption is null ? Pattern : null);
    }

    private void Take(BurstOutcome outcome, long nowUs)
    {
        if (outcome.Fate == BurstFate.Fired)
        {
            (_hasBegun, _firedUs) = (true, outcome.CycleUs);
            Pattern?.Fired(outcome.OpenUs, outcome.CycleUs / 1e6);
            Pattern ??= HasEnoughPoses ? new(_setting!, [.. _recent], nowUs / 1e6) : null;
            Interruption = Pattern is null ? "its poses stopped" : null;
        }
        else if (outcome.Fate == BurstFate.Refused && !_hasBegun)
        {
            IsRefused = true;
        }
        else if (outcome.Fate != BurstFate.Late && outcome.OpenUs.Max() > 0)
        {
            Interruption = "its link lost too many messages";
        }
    }

    private void Add(TrueState pose, double? tiltRad)
    {
        Newest = pose;
        _recent.Enqueue(pose);
        while (pose.TimeS - _recent.Peek().TimeS > RecentS)
            _recent.Dequeue();
        if (IsRunning && Pattern is { } pattern && !(pattern.IsDone && pattern.Fault is not null))
            pattern.Add(pose, tiltRad);
    }
}
