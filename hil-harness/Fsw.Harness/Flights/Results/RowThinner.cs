using Fsw.Harness.Model.Samples;

namespace Fsw.Harness.Flights.Results;

/// <summary>
/// Passes on one row in several, and loses no event: a row also goes whenever a column of whole numbers, such as a mode or a flag, changes or is filled.
/// Means are taken over the rows that were left out, and the last row always goes.
/// </summary>
internal sealed class RowThinner(CsvColumn[] columns, int every, Action<double[]> write)
{
    private readonly int[] _events = [.. columns.Index().Where(each => each.Item.Decimals == 0).Select(each => each.Index)];
    private readonly int[] _means = [.. columns.Index().Where(each => each.Item.IsMean).Select(each => each.Index)];

    // The row that goes next, and the newest, which joins it only when it is known not to be the last.
    private readonly double[] _held = new double[columns.Length], _newest = new double[columns.Length];
    private int _covered;
    private bool _hasNewest, _isEvent;

    public void Add(double[] values)
    {
        if (_hasNewest)
            Take(begins: _isEvent || _covered == every);
        _isEvent = !_hasNewest || Array.Exists(_events, column => !double.IsNaN(values[column]) && values[column] != _newest[column]);
        values.CopyTo(_newest, 0);
        _hasNewest = true;
    }

    public void Finish()
    {
        if (!_hasNewest)
            return;
        Take(begins: true);
        write(_held);
        (_hasNewest, _covered) = (false, 0);
    }

    private void Take(bool begins)
    {
        if (!begins)
        {
            _covered++;
            foreach (var column in _means)
                _held[column] += (_newest[column] - _held[column]) / _covered;
            return;
        }

        if (_covered > 0)
            write(_held);
        _newest.CopyTo(_held, 0);
        _covered = 1;
    }
}
