using Fsw.Core.Link;
using Fsw.Harness.Text;

namespace Fsw.Harness.Live;

/// <summary>Checks the operator's orders, and gives them to the boards.</summary>
internal sealed class Dispatcher(Station station)
{
    /// <summary>Either every vehicle that it is for gets the order, or none does.</summary>
    /// <param name="name">Null for all.</param>
    /// <exception cref="InputException">It is refused, for the reason given.</exception>
    public void Give(Order order, string? name, long nowUs)
    {
        var boards = station.Boards.Index().Where(each => name is null || each.Item.Name == name).ToArray();
        if (boards.Length == 0)
            throw new InputException($"There is no vehicle '{name}'. {Names.Suggest(name!, [.. station.Boards.Select(board => board.Name)])}");
        if (order == Order.JetCheck && boards.Length > 1)
            throw new InputException("A jet check is for one vehicle: type jets and its name.");

        foreach (var (vehicle, board) in boards)
        {
            var objection = order switch
            {
                Order.Arm => Preflight.OfOrders(board) ?? (board.Link.IsArmed && board.IsHeardAt(nowUs) ? null : station.Objection(vehicle, nowUs)),
                Order.JetCheck => Preflight.OfJetCheck(board, nowUs),
                Order.ClearAbort => Preflight.OfOrders(board),
                _ => null,
            };
            if (objection is not null)
                throw new InputException($"Refused. {board.Name}: {objection}.");
        }

        foreach (var (_, board) in boards)
            board.Orders.Give(order);
    }
}
