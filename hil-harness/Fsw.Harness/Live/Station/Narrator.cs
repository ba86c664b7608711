using Fsw.Core;
using Fsw.Core.Link;
using Fsw.Harness.Live.Link;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Live.Station;

/// <summary>Tells the operator of each change in a live flight.</summary>
internal sealed class Narrator(Action<string> say)
{
    // A reading on the edge of a check must not flood the screen.
    private const long QuietUs = 500_000;

    // A poor network loses a few datagrams in a row now and then, which is no news.
    private const long RouteNewsUs = 3_000_000;

    // A jet's pulse is over before the quiet time is, so a message that begins with this cannot wait.
    private const string JetMark = "jet ";

    // What follows this in a message is advice, which is given once for each subject.
    private const string HintMark = ". ";

    private readonly HashSet<(string Subject, string Hint)> _hinted = [];
    private readonly Dictionary<string, (string Text, long SaidUs)> _said = [];
    private readonly Dictionary<string, long> _routeWasWellUs = [];

    public static string Describe(BoardSession board, string? objection, long nowUs) => board.Link.Telemetry.Mode switch
    {
        _ when !board.IsHeardAt(nowUs) || !board.IsOurs => objection!,
        Mode.JetCheck => board.Bursts.InUse ? objection! : JetUnderTest(board),
        Mode.Aborted => "aborted, with its valves closed",
        Mode.Flying => "flying",
        Mode.Holding => "holding",
        Mode.Braking => "braking without poses",

        // An objection that changes as the vehicle drifts must not bury the cause. Arming still gets it as its answer.
        _ when board.FailedFrameCheck => "disarmed, with its frame not proved",
        _ => WhyDisarmed(board.Link.Telemetry.Status) ?? objection ?? "disarmed, and ready to arm",
    };

    /// <summary>Null unless a failsafe closed the valves, and has not been cleared.</summary>
    public static string? WhyDisarmed(Status status) =>
        status.HasFlag(Status.ThrustReversed) ? $"disarmed itself (thrust_reversed): its speed or turn rate kept growing against its thrust{HintMark}Look for a mirrored tracker frame, swapped axes or miswired jets before you arm it again"
        : status.HasFlag(Status.ThrustLost) ? $"disarmed itself (thrust_lost): its valves opened, and it did not move as they should make it{HintMark}Look at the gas, the wiring and the tracker's frame before you arm it again"
        : null;

    /// <summary>Says so if an order has been given up, or the board is too old for all of its configuration.</summary>
    public void Follow(BoardSession board)
    {
        if (!board.Link.Plan.Configuration.HasAdditions && _hinted.Add((board.Name, nameof(board.LacksAdditions))))
            say($"{board.Name}: its firmware is of release 1.0, so it keeps fixed margins, closes its valves soon after it loses its poses, and cannot be led round a hazard in a formation.");
        if (board.Orders.TakeUnheeded() is { } order)
            say($"{board.Name}: '{OperatorCommand.WordFor(order)}' was not confirmed, and is no longer being sent.");
        if (board.Goals.TakeUnheeded())
            say($"{board.Name}: its goal was not confirmed, and is no longer being sent. Give it again.");
    }

    /// <summary>Says whether a board that wants datagrams gets them.</summary>
    public void FollowRoute(BoardSession board, BoardRoute route, long nowUs)
    {
        var (subject, works) = ($"Link to {board.Name}", route.DatagramsWorkAt(nowUs));
        if (works || !route.WantsDatagrams || !board.IsHeardAt(nowUs))
            _routeWasWellUs[subject] = nowUs;
        if (works)
            Update(subject, "datagrams", nowUs);
        else if (nowUs - _routeWasWellUs.GetValueOrDefault(subject, nowUs) > RouteNewsUs)
            Update(subject, "datagrams do not get through, so the broker carries the flight. A firewall may block UDP", nowUs);
    }

    public void Update(string subject, string text, long nowUs)
    {
        if (_said.TryGetValue(subject, out var last) && (last.Text == text || (nowUs - last.SaidUs < QuietUs && !text.StartsWith(JetMark, StringComparison.Ordinal))) || text == "")
            return;
        _said[subject] = (text, nowUs);
        if (text.Split(HintMark, 2) is not [var news, var hint] || _hinted.Add((subject, hint)))
            say($"{subject}: {text}.");

        // A place that changes under the same advice, as when a vehicle drifts off the table, is no news.
        else if (last.Text?.EndsWith(HintMark + hint, StringComparison.Ordinal) != true)
            say($"{subject}: {news}.");
    }

    /// <summary>Empty between pulses.</summary>
    private static string JetUnderTest(BoardSession board)
    {
        var index = Array.FindIndex(board.Link.Telemetry.ValveOnTimeUs, onTimeUs => onTimeUs > 0);
        if ((board.Link.Plan.Vehicle.Craft as VehicleModel)?.Jets.ElementAtOrDefault(index) is not { } jet)
            return "";
        var turn = Math.Abs(jet.TorqueNm) < 1e-3 * jet.ThrustN ? "" : jet.TorqueNm > 0 ? " and turn it left" : " and turn it right";
        return $"{JetMark}{index + 1}, at ({jet.PositionM.X:0.###}, {jet.PositionM.Y:0.###}) m, should push it towards {double.RadiansToDegrees(Math.Atan2(jet.Direction.Y, jet.Direction.X)):0}° from its x axis{turn}";
    }
}
