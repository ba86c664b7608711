namespace Fsw.Harness.Ground.Timetables;

/// <summary>A square grid of offsets from a course, in a plane, at each of a row of times. It finds the cheapest way through them.</summary>
/// <param name="across">With <paramref name="along"/>, the plane's unit axes.</param>
internal sealed class OffsetLattice(Vec3 along, Vec3 across, double cellM, int steps)
{
    private const int Half = 14, Side = 2 * Half + 1, Cells = Side * Side;

    // For each step and each cell's distance from the course. A move to the next cell costs one.
    private const double AwayCost = 0.05;

    private readonly double[] _costs = new double[(steps + 1) * Cells];

    /// <summary>Charges the cells of one step that may lie within a distance of a segment.</summary>
    public void Charge(int step, Segment near, double withinM, Func<Vec3, double> costOf)
    {
        (int Least, int Most) Span(Vec3 axis) => (
            (int)Math.Clamp(Math.Ceiling((Math.Min(near.From.Dot(axis), near.To.Dot(axis)) - withinM) / cellM), -Half, Half + 1),
            (int)Math.Clamp(Math.Floor((Math.Max(near.From.Dot(axis), near.To.Dot(axis)) + withinM) / cellM), -Half - 1, Half));

        var (rows, columns) = (Span(along), Span(across));
        for (var row = rows.Least; row <= rows.Most; row++)
        {
            for (var column = columns.Least; column <= columns.Most; column++)
                _costs[step * Cells + CellAt(row, column)] += costOf(OffsetM(CellAt(row, column)));
        }
    }

    /// <summary>The offset at each step, from the cell that is nearest to a given one.</summary>
    public (Vec3[] WayM, double Cost) Cheapest(Vec3 fromM)
    {
        int Nearest(Vec3 axis) => (int)Math.Clamp(Math.Round(fromM.Dot(axis) / cellM), -Half, Half);

        // Backwards in time, so that each cell knows the cost of the rest of the way and its first move.
        var (next, rest) = (new short[steps * Cells], new double[Cells]);
        double[] away = [.. Enumerable.Range(0, Cells).Select(cell => AwayCost * OffsetM(cell).Length / cellM)];
        var entering = new double[Cells];
        for (var step = steps - 1; step >= 0; step--)
        {
            for (var cell = 0; cell < Cells; cell++)
                entering[cell] = rest[cell] + away[cell] + _costs[(step + 1) * Cells + cell];
            for (var cell = 0; cell < Cells; cell++)
                (next[step * Cells + cell], rest[cell]) = BestMove(cell, entering);
        }

        var (way, at) = (new Vec3[steps + 1], CellAt(Nearest(along), Nearest(across)));
        var cost = rest[at];
        for (var step = 0; step <= steps; step++)
            (way[step], at) = (OffsetM(at), step < steps ? next[step * Cells + at] : at);
        return (way, cost);
    }

    private static (short Cell, double Cost) BestMove(int cell, double[] entering)
    {
        var (row, column) = Math.DivRem(cell, Side);
        var (best, least) = (cell, entering[cell]);
        for (var toRow = Math.Max(row - 1, 0); toRow <= Math.Min(row + 1, Side - 1); toRow++)
        {
            for (var toColumn = Math.Max(column - 1, 0); toColumn <= Math.Min(column + 1, Side - 1); toColumn++)
            {
                // A diagonal move is faster than the pace, so it saves nothing over two straight ones.
                if (entering[toRow * Side + toColumn] + Math.Abs(toRow - row) + Math.Abs(toColumn - column) is var cost && cost < least)
                    (best, least) = (toRow * Side + toColumn, cost);
            }
        }

        return ((short)best, least);
    }

    private static int CellAt(int row, int column) => (row + Half) * Side + column + Half;

    private Vec3 OffsetM(int cell) => along * (cellM * (cell / Side - Half)) + across * (cellM * (cell % Side - Half));
}
