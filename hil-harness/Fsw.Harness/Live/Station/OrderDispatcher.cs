using Fsw.Core.Link;
using Fsw.Harness.Ground.Missions;
using Fsw.Harness.Live.Link;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Live.Station;

/// <summary>Checks the operator's orders, and gives them to the boards.</summary>
internal sealed class OrderDispatcher(Scenario scenario, LiveStation station, SituationMap map, CheckedArming? arming = null)
{
    /// <summary>Either every vehicle that it is for gets the order, or none does.</summary>
    /// <param name="name">Null for all.</param>
    /// <exception cref="InputException">It is refused, for the reason given.</exception>
    public void Give(Order order, string? name, long nowUs)
    {
        var boards = Find(name);
        if (order == Order.JetCheck && boards.Length > 1)
            throw new InputException("A jet check is for one vehicle: type jets and its name.");

        // One vehicle that cannot hold must not keep the order from the rest.
        if (order is Order.Hold or Order.Resume && boards.All(each => each.Board is { Link.Telemetry.Mode: Core.Mode.Aborted, Orders.Pending: null }))
            throw new InputException($"Refused. {name ?? "Every vehicle"} is aborted, and its valves are closed.");

        foreach (var (vehicle, board) in boards)
        {
            var objection = order switch
            {
                Order.Arm => Preflight.OfOrders(board) ?? (board.Link.IsArmed && board.IsHeardAt(nowUs) ? null : station.Objection(vehicle, nowUs)),
                Order.JetCheck => arming?.IsBusyWith(vehicle) == true ? "it is proving its frame" : Preflight.OfJetCheck(board, nowUs),
                Order.ClearAbort => Preflight.OfOrders(board),
                _ => null,
            };
            if (objection is not null)
                throw new InputException($"Refused. {board.Name}: {objection}.");
        }

        int[] vehicles = [.. boards.Select(each => each.Vehicle)];
        if (order == Order.Arm && arming?.Defers(vehicles, station.Boards, nowUs) == true)
            return;
        if (order is Order.Abort or Order.Disarm or Order.Hold)
            arming?.Cancel(vehicles, station.Boards);

        // A resume or a clear means nothing to a vehicle in its check, and would cost it the burst that is on its way.
        foreach (var (_, board) in boards.Where(each => arming?.IsBusyWith(each.Vehicle) != true))
            board.Orders.Give(order);
    }

    /// <summary>Flies the frame checks, and arms the vehicles that have waited for them, or none of those. Call it often.</summary>
    public void Serve(long nowUs, Action<string> say)
    {
        var waited = arming?.Serve(station.Boards, nowUs, say) ?? [];
        foreach (var vehicle in waited)
        {
            if ((Preflight.OfOrders(station.Boards[vehicle]) ?? station.Objection(vehicle, nowUs)) is { } objection)
            {
                say($"Not armed. {station.Boards[vehicle].Name}: {objection}.");
                return;
            }
        }

        foreach (var vehicle in waited)
            station.Boards[vehicle].Orders.Give(Order.Arm);
    }

    /// <param name="numbers">As in <see cref="OperatorCommand.Goal"/>. A third that is left out stays as it was.</param>
    /// <returns>What to tell the operator.</returns>
    /// <exception cref="InputException">It is refused, for the reason given.</exception>
    public string GiveGoal(string name, IReadOnlyList<double> numbers, long nowUs)
    {
        var (vehicle, board) = Find(name)[0];
        var (inOrbit, last) = (scenario.World is OrbitWorld, board.Link.GoalAt(nowUs));
        double? third = numbers.Count > 2 ? numbers[2] : null;
        var goal = numbers is not [var xM, var yM, ..] ? null : new Waypoint(
            board.Link.MissionS(nowUs),
            new(xM, yM, inOrbit ? third ?? last.PositionM.Z : 0),
            !inOrbit && third is { } degrees ? double.DegreesToRadians(Math.IEEERemainder(degrees, 360)) : last.HeadingRad);

        var objection = scenario.Kind == FlightKind.Replay ? "a recording cannot be steered"
            : scenario.Formation is not null ? "a formation law decides where it goes"
            : third is not null && !inOrbit && !board.Link.Plan.Vehicle.KeepsHeadings ? $"{(board.Link.Plan.Vehicle.PointAt is null ? "spin_deg_s" : "point_at")} sets its heading, so give only X and Y"
            : ChaserNear(vehicle) is { } chaser && (goal ?? board.Link.SentGoal) is not null ? $"{chaser} is in the corridor of its port. Give {chaser} a goal away from it first"
            : Preflight.OfBoard(board, nowUs) ?? (goal is null ? null : map.ObjectionToGoal(vehicle, goal.PositionM, nowUs));
        if (objection is not null)
            throw new InputException($"Refused. {name}: {objection}.");

        board.Goals.Give(goal);
        var when = board.Link.Telemetry.Mode == Core.Mode.Flying ? "" : ", for when it flies";
        var waits = goal is not null && board.Link.Plan.Vehicle.IsSequenced ? $" Its mission waits for 'goal {name} planned'." : "";
        return $"{name}: its goal is now {(goal is null ? "the scenario's" : map.Describe(goal.PositionM))}{when}.{waits}";
    }

    /// <summary>The chaser for which the safety filter is open to this vehicle. A new goal could drive the two together.</summary>
    private string? ChaserNear(int target) =>
        station.Missions?.Dockings.FirstOrDefault(docking => docking.Corridor.Target == target && docking.Phase > DockingPhase.Aligning) is { } near ? scenario.Vehicles[near.Corridor.Chaser].Name : null;

    private (int Vehicle, BoardSession Board)[] Find(string? name) =>
        station.Boards.Index().Where(each => name is null || each.Item.Name == name).ToArray() is [_, ..] boards
            ? boards
            : throw new InputException($"There is no vehicle '{name}'. {Names.Suggest(name!, [.. station.Boards.Select(board => board.Name)])}");
}
