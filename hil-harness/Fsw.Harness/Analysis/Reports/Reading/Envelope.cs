namespace Fsw.Harness.Analysis.Reports.Reading;

/// <summary>
/// Thins any number of rows in bounded memory. Rows fall into buckets of equal count, and each bucket keeps the rows
/// where a key is least and greatest, so no peak is lost. When the buckets run out, they merge in pairs.
/// </summary>
/// <param name="keys">A row is a time, this many keys, and then values that only ride along.</param>
internal sealed class Envelope(int buckets, int width = 2, int keys = 1)
{
    private readonly double[] _kept = new double[(buckets + buckets % 2) * 2 * keys * width];
    private readonly double[] _ends = new double[2 * width];
    private long _rowsPerBucket = 1;
    private long _room;
    private int _used;

    private int BucketSize => 2 * keys * width;

    /// <summary>The most numbers that each bucket adds to <see cref="Columns"/>.</summary>
    public static int NumbersPerBucket(int width = 2, int keys = 1) => 2 * keys * width;

    /// <summary>Takes rows in order of time. A row without a first key is left out.</summary>
    public void Add(params ReadOnlySpan<double> row)
    {
        if (!double.IsFinite(row[1]))
            return;
        if (_used == 0)
            row.CopyTo(_ends);
        row.CopyTo(_ends.AsSpan(width));
        if (_room-- > 0)
        {
            Widen(_used - 1, row);
            return;
        }

        if (_used * BucketSize == _kept.Length)
            MergePairs();
        for (var slot = 0; slot < 2 * keys; slot++)
            row.CopyTo(Slot(_used, slot));
        (_used, _room) = (_used + 1, _rowsPerBucket - 1);
    }

    /// <summary>The rows that were kept, with the first and the last, column by column.</summary>
    /// <param name="asMarks">Keeps the middle of a level stretch. A line needs only its ends, but marks would show a gap.</param>
    public double[][] Columns(bool asMarks = false)
    {
        var rows = new List<double[]>();
        if (_used > 0)
            rows.Add(_ends[..width]);
        var order = new int[2 * keys];
        var times = new double[2 * keys];
        for (var bucket = 0; bucket < _used; bucket++)
        {
            for (var slot = 0; slot < order.Length; slot++)
                (order[slot], times[slot]) = (slot, Slot(bucket, slot)[0]);
            Array.Sort(times, order);
            foreach (var slot in order)
                Append(rows, Slot(bucket, slot), asMarks);
        }

        if (_used > 0)
            Append(rows, _ends.AsSpan(width), asMarks);
        return [.. Enumerable.Range(0, width).Select(column => rows.Select(row => row[column]).ToArray())];
    }

    private static void Append(List<double[]> rows, ReadOnlySpan<double> row, bool asMarks)
    {
        if (row.SequenceEqual(rows[^1]))
            return;
        if (!asMarks && rows.Count > 1 && row[1..].SequenceEqual(rows[^1].AsSpan(1)) && row[1..].SequenceEqual(rows[^2].AsSpan(1)))
            rows[^1][0] = row[0];
        else
            rows.Add(row.ToArray());
    }

    private Span<double> Slot(int bucket, int slot) => _kept.AsSpan(bucket * BucketSize + slot * width, width);

    private void Widen(int bucket, ReadOnlySpan<double> row)
    {
        for (int key = 1, at = bucket * BucketSize; key <= keys; key++, at += 2 * width)
        {
            if (row[key] < _kept[at + key])
                row.CopyTo(_kept.AsSpan(at));
            if (row[key] >= _kept[at + width + key])
                row.CopyTo(_kept.AsSpan(at + width));
        }
    }

    private void MergePairs()
    {
        (_used, _rowsPerBucket) = (_used / 2, _rowsPerBucket * 2);
        for (var bucket = 0; bucket < _used; bucket++)
        {
            Array.Copy(_kept, 2 * bucket * BucketSize, _kept, bucket * BucketSize, BucketSize);
            for (var slot = 0; slot < 2 * keys; slot++)
                Widen(bucket, Slot(2 * bucket + 1, slot));
        }
    }
}
