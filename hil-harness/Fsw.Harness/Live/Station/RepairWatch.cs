using Fsw.Core.Link;
using Fsw.Harness.Ground.Matching;
using Fsw.Harness.Live.Link;

namespace Fsw.Harness.Live.Station;

/// <summary>The operator's side of pose matching: tells of each repair, and holds the real vehicles while the place of one is in doubt.</summary>
/// <param name="matcher">Null where poses are not matched.</param>
/// <param name="isReal">If not, the simulated operator has already answered.</param>
internal sealed class RepairWatch(PoseMatcher? matcher, IReadOnlyList<BoardSession> boards, bool isReal, Action<string> say)
{
    // A jump that is over sooner than this stops nobody.
    private const long PatienceUs = 300_000;

    private readonly long?[] _doubtedUs = new long?[boards.Count];
    private readonly bool[] _answered = new bool[boards.Count], _held = new bool[boards.Count];

    public void Update(long nowUs)
    {
        while (matcher?.Log.TakeNews() is { } repair)
            say(repair.News);
        if (matcher is null || !isReal)
            return;

        var mustHold = false;
        for (var vehicle = 0; vehicle < boards.Count; vehicle++)
        {
            _doubtedUs[vehicle] = matcher.IsInDoubt(vehicle) ? _doubtedUs[vehicle] ?? nowUs : null;
            _answered[vehicle] &= _doubtedUs[vehicle] is not null;
            mustHold |= !_answered[vehicle] && nowUs - _doubtedUs[vehicle] >= PatienceUs;
        }

        // The others cannot keep clear of a vehicle whose place is unknown, so they all hold. No order of the operator's is replaced.
        foreach (var (vehicle, board) in boards.Index())
        {
            _held[vehicle] &= board.Link.IsArmed;
            if (board.Orders.Pending is not null || !board.Link.IsArmed)
                continue;
            if (mustHold && !board.Link.Telemetry.Status.HasFlag(Status.HoldOrdered))
                Give(vehicle, Order.Hold);
            else if (!mustHold && _held[vehicle])
                Give(vehicle, Order.Resume);
        }
    }

    /// <summary>Call it when the operator's command has been obeyed. A resume says that the vehicles are where the ground takes them to be.</summary>
    public void Follow(OperatorCommand command)
    {
        foreach (var (vehicle, _) in Named(command.Vehicle))
        {
            _held[vehicle] &= command.Order != Order.Hold;
            _answered[vehicle] |= command.Order == Order.Resume;
        }
    }

    /// <param name="name">Null for all.</param>
    /// <returns>What to tell the operator.</returns>
    /// <exception cref="InputException">There is nothing to accept.</exception>
    public string Accept(string? name, long nowUs)
    {
        if (name is not null && !Named(name).Any())
            throw new InputException($"There is no vehicle '{name}'. {Names.Suggest(name, [.. boards.Select(board => board.Name)])}");
        string[] accepted = [.. Named(name).Where(each => matcher?.Accept(each.Vehicle, nowUs) == true).Select(each => each.Board.Name)];
        return accepted is []
            ? throw new InputException($"Refused. No pose{(name is null ? "" : $" of {name}")} is being repaired, so there is nothing to accept.")
            : $"{string.Join(", ", accepted)}: the tracker's poses are now taken as they come.";
    }

    private IEnumerable<(int Vehicle, BoardSession Board)> Named(string? name) => boards.Index().Where(each => name is null || each.Item.Name == name);

    private void Give(int vehicle, Order order)
    {
        boards[vehicle].Orders.Give(order);
        _held[vehicle] = order == Order.Hold;
    }
}
