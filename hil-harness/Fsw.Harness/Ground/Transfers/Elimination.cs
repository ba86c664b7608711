namespace Fsw.Harness.Ground.Transfers;

/// <summary>Solves a small linear system by Gauss's elimination with row pivots.</summary>
internal static class Elimination
{
    public static double[] Solve(Func<int, int, double> entry, double[] right)
    {
        var size = right.Length;
        var rows = new double[size][];
        for (var row = 0; row < size; row++)
        {
            rows[row] = new double[size + 1];
            for (var column = 0; column <= size; column++)
                rows[row][column] = column < size ? entry(row, column) : right[row];
        }

        for (var pivot = 0; pivot < size; pivot++)
        {
            for (var row = pivot + 1; row < size; row++)
            {
                if (Math.Abs(rows[row][pivot]) > Math.Abs(rows[pivot][pivot]))
                    (rows[row], rows[pivot]) = (rows[pivot], rows[row]);
            }

            for (var row = pivot + 1; row < size; row++)
            {
                var factor = rows[row][pivot] / rows[pivot][pivot];
                for (var column = pivot; column <= size; column++)
                    rows[row][column] -= factor * rows[pivot][column];
            }
        }

        var solution = new double[size];
        for (var row = size - 1; row >= 0; row--)
        {
            var rest = rows[row][size];
            for (var column = row + 1; column < size; column++)
                rest -= rows[row][column] * solution[column];
            solution[row] = rest / rows[row][row];
        }

        return solution;
    }
}
