using Fsw.Harness.Model.Recordings.Layouts;
using Fsw.Harness.Model.Recordings.Tables;

namespace Fsw.Harness.Model.Recordings.Formats;

/// <summary>Any table with one row of titles, or none. A column comes from the options, else the format's convention, else its title.</summary>
internal sealed class PlainTable
{
    private const string TimeOption = "--time-column";
    private const string HeadingOption = "--heading-column";
    private const string QuaternionOption = "--quaternion-columns";

    // A stamp in seconds since 1970 is below this for three thousand years.
    private const decimal MaxSecondsStamp = 1e11m;

    private static readonly string[] OwnTitles = ["t_s", "x_m", "y_m", "heading_rad"];
    private static readonly string[] TimeKeys = ["t", "time", "elapsed", "elapsedtime", "timeelapsed"];
    private static readonly string[] StampKeys = ["timestamp", "stamp", "datetime"];
    private static readonly string[] HeadingKeys = ["heading", "yaw", "psi", "ψ", "headingangle", "yawangle"];
    private static readonly string[] ValidKeys = ["valid", "isvalid", "tracked", "istracked", "tracking", "trackingvalid", "visible", "xyvalid"];
    private static readonly string[] LostKeys = ["occluded", "isoccluded", "lost", "invalid"];
    private static readonly string[] BodyKeys = ["body", "bodyname", "bodyid", "rigidbody", "vehicle", "object", "subject", "robot"];

    private readonly TextTable _table;
    private readonly RecordingOptions _options;
    private readonly TableHeader _header;
    private readonly TableConvention _convention;
    private readonly List<(Column Column, Quantity Quantity)> _unitless = [];
    private readonly List<string> _notes = [];

    public PlainTable(TextTable table, RecordingOptions options)
    {
        (_table, _options) = (table, options);
        _header = new(table, LooksLikeTitles);
        _convention = RosTable.Recognise(table, _header, options) ?? Px4.Recognise(_header) ?? (options.XColumn is null ? Euroc.Recognise(_header) ?? Tum.Recognise(table, _header) : null)
            ?? (OwnTitles.All(title => _header.Columns.Any(column => column.Title == title)) ? new("the harness's own CSV") { TrustsZeros = true } : new("a plain table"));
    }

    public PoseColumns Layout()
    {
        if (_options.Rotation is not null)
            throw _header.Error($"--rotation is for the three angles of a Motive or Vicon file, and this is {_convention.Format}.");

        var up = _options.Up ?? _convention.Up;
        var yIsVertical = up is UpAxis.Y or UpAxis.YDown;
        var (x, y, z) = (Axis('x', _options.XColumn, _convention.X), Axis('y', _options.YColumn, _convention.Y), Axis('z', _options.ZColumn, _convention.Z));
        var (time, attitude) = (Time(), Heading());
        RefuseMissing(
            (time, "time", $"{TimeOption} (or --frame-rate)"),
            (x, "x", "--x-column"),
            yIsVertical ? (z, "z", "--z-column") : (y, "y", z is null ? "--y-column" : "--y-column (or --up y)"),
            (attitude, "heading", $"{HeadingOption} (or {QuaternionOption})"));

        int?[] used = [time!.Index, x!.Index, y?.Index, z?.Index, .. attitude!.Columns.Cast<int?>()];
        if (used.Where(index => index >= 0).CountBy(index => index!.Value).FirstOrDefault(uses => uses.Value > 1) is { Value: > 1, Key: var twice })
            throw _header.Error($"column {twice + 1} cannot hold two parts of the pose. Check the column options.");

        var (xMeasure, lengthUnit) = (Length(x, null), x.Unit);
        var layout = new PoseColumns(_convention.Format, time, xMeasure, Length(y, yIsVertical ? lengthUnit : null), Length(z, yIsVertical ? null : lengthUnit), attitude, up)
        {
            SharesRows = _convention.SharesRows,
            Received = _convention.Received is { UsualUnit: { } receivedIn } received && received.Index != time.Index ? TimeSource.Stamps(received, receivedIn) : null,
            Validity = [.. Validity()],
            ResetCounters = _convention.ResetCounters,
            MinCells = Array.FindLastIndex(_header.FirstRow?.Cells ?? [], cell => Dialect.IsNumber(cell)) + 1,
            MaxCells = used.Max() >= (_convention.Width ?? _header.Columns.Count) ? _header.FirstRow!.Cells.Length : _convention.Width ?? _header.Columns.Count,
            TrustsZeros = _convention.TrustsZeros,
        };
        var (owns, body) = RowsOfBody(new(_table, _header, layout));
        RefuseUnitless();
        _table.SkipThrough(_header.LastLine);
        return layout with { Body = body, Owns = owns, Notes = [$"Position is from {string.Join(", ", new[] { x, y, z }.OfType<Column>())}.", .. _notes] };
    }

    private static string[] AxisKeys(char axis) => [$"{axis}", $"p{axis}", $"t{axis}", $"pos{axis}", $"{axis}pos", $"position{axis}", $"{axis}position"];

    private bool LooksLikeTitles(IReadOnlyList<Column> columns) => columns.Count >= 3 && (_options.XColumn is { } typed && !int.TryParse(typed, out _)
        ? columns.Any(column => column.Key == Column.Titled(0, typed).Key)
        : columns.Any(column => AxisKeys('x').Contains(column.Key)) && columns.Any(column => AxisKeys('y').Contains(column.Key) || AxisKeys('z').Contains(column.Key)));

    private Column? Given(string option, string? typed) => typed is null ? null : _header.Named(option, typed);

    private Column? Axis(char axis, string? typed, Column? conventional)
    {
        var option = $"--{axis}-column";
        var column = Given(option, typed) ?? conventional ?? _header.Find(option, AxisKeys(axis));

        // A column titled z that was given as y is not also the height.
        return axis == 'z' && typed is null && column == Given("--y-column", _options.YColumn) ? null : column;
    }

    /// <param name="fallback">The height may go without a unit of its own.</param>
    private MeasuredColumn Length(Column? column, ColumnUnit? fallback) => column is null ? new(-1, ColumnUnit.Metre) : new(column.Index, UnitOf(column, Quantity.Length, fallback));

    private TimeSource? Time()
    {
        if (_options.FrameRateHz is { } rateHz)
            return TimeSource.Frames((Given(TimeOption, _options.TimeColumn) ?? _header.Find(TimeOption, "frame", "framenumber", "frameno", "sample"))?.Index ?? -1, rateHz);
        if ((Given(TimeOption, _options.TimeColumn) ?? _convention.Time ?? TitledTime()) is not { } found)
            return null;

        var column = new[] { _convention.Time, _convention.Received }.FirstOrDefault(known => known?.Index == found.Index) ?? found;
        column = SplitStamp.Joined(_table, _header, column);
        var first = _header.FirstRow?[column.Index] ?? "";
        if (TextTable.ClockSeconds(first) is not null)
            return new($"the clock times in {column}", column.Index, 1);

        var unit = UnitOf(column, Quantity.Time, column.UsualUnit);
        if (unit == ColumnUnit.Second && _unitless.Count == 0 && _options.UnitOf(Quantity.Time) is null && Dialect.HeaderNumber(first) > MaxSecondsStamp)
            throw _table.Error(_header.FirstRow!.Line, $"the stamp {first} is too large to be in seconds. Give its unit with --units: {ColumnUnit.Symbols(Quantity.Time)}.");
        return TimeSource.Stamps(column, unit);
    }

    private Column? TitledTime()
    {
        var split = SplitStamp.Find(_table, _header);
        return split is not null && !_header.Columns.Any(column => TimeKeys.Concat(StampKeys).Contains(column.Key) && column.Index != split.Index && column.Index != split.Fraction!.Index) ? split
            : _header.Find(TimeOption, TimeKeys) ?? _header.Find(TimeOption, StampKeys);
    }

    private Attitude? Heading()
    {
        if (_options.QuaternionColumns is { } typed)
            return Attitude.Quaternion([.. typed.Select(title => _header.Named(QuaternionOption, title).Index)]);
        if (_options.HeadingColumn == RecordingOptions.NoColumn)
            return Attitude.None;
        if ((Given(HeadingOption, _options.HeadingColumn) ?? _convention.Heading ?? _header.Find(HeadingOption, HeadingKeys)) is { } heading)
            return Attitude.Heading(heading, UnitOf(heading, Quantity.Angle));

        var parts = _convention.Quaternion ?? [.. "xyzw".Select(axis => _header.Find(QuaternionOption, $"q{axis}", $"quat{axis}", $"quaternion{axis}", $"orientation{axis}"))];
        return parts.All(part => part is not null) ? Attitude.Quaternion([.. parts.Select(part => part!.Index)])
            : _header.Find(HeadingOption, "theta", "θ") is { } theta ? Attitude.Heading(theta, UnitOf(theta, Quantity.Angle))
            : _options.HeadingIsOptional ? Attitude.None
            : null;
    }

    private IEnumerable<(int Column, Func<TextTable, bool> IsTracked)> Validity()
    {
        if (_options.ValidColumn == RecordingOptions.NoColumn)
            yield break;

        var given = Given("--valid-column", _options.ValidColumn);
        foreach (var column in given is null ? _header.Columns : [given])
        {
            (Func<TextTable, bool> Test, string Sign)? rule = column.Key == "residual" ? (table => !(table.Number(column.Index) < 0), "negative")
                : LostKeys.Contains(column.Key) ? (table => !table.Flag(column.Index), "true")
                : given is not null || ValidKeys.Contains(column.Key) ? (table => table.Flag(column.Index), "false")
                : null;
            if (rule is var (test, sign))
            {
                _notes.Add($"A row is taken as untracked where {column} is {sign}.");
                yield return (column.Index, test);
            }
        }
    }

    /// <summary>Where bodies take turns row by row, a column names them.</summary>
    private (Func<TextTable, bool>? Owns, string? Body) RowsOfBody(BodyTurns turns)
    {
        var wanted = _options.Body;
        var column = _convention.BodyColumn ?? _header.Columns.FirstOrDefault(column => BodyKeys.Contains(column.Key))
            ?? _header.Columns.Where(column => wanted is not null && BodyTurns.MayName(column))
                .OrderByDescending(column => _table.Head.Any(row => row.IsData && row.Is(column.Index, wanted!))).FirstOrDefault()
            ?? turns.Find();
        string[] names = column is null ? [] : [.. _table.Head.SkipLast(_table.Head[^1].Filled < _header.FirstRow?.Filled ? 1 : 0)
            .Where(row => row.Line > _header.LastLine && row.IsData).Select(row => row[column.Index]).Where(name => name != "").Distinct(StringComparer.OrdinalIgnoreCase)];
        if (column is null || names.Length == 0)
        {
            if (wanted is not null && _convention.Body is null)
                _notes.Add("The file names no bodies, so --body was not used.");
            return (turns.Guard(), _convention.Body);
        }

        wanted ??= names.FirstOrDefault(name => _options.UsualBody is { } usual && Names.Match(name, usual));

        // A body that was asked for may first appear further down.
        var mayComeLater = wanted is not null && !_table.HeadIsAll && !names.Any(name => Names.Match(name, wanted));
        var body = mayComeLater ? wanted! : _convention.Body ?? names[BodyChoice.Choose(_table, _header.FirstRow!.Line, names, _options)];
        return (Owns, body);

        bool Owns(TextTable table) => table[column.Index].Equals(body, StringComparison.OrdinalIgnoreCase)
            || (wanted is null && (table[column.Index].IsEmpty ? true : throw table.Error($"here is a second body, '{table[column.Index]}', after '{body}'. Choose one with --body.")));
    }

    private ColumnUnit UnitOf(Column column, Quantity quantity, ColumnUnit? fallback = null)
    {
        if (_options.UnitOf(quantity) is { } given)
        {
            if (column.Unit is { } stated && stated != given)
                _notes.Add($"{column} is read in {given}, as --units says.");
            return given;
        }

        if (column.UnitText != "")
        {
            return column.Unit is { } stated && stated.Quantity == quantity ? stated
                : throw _header.Error($"'{column.UnitText}', the unit of {column}, is not one of {ColumnUnit.Symbols(quantity)}. Give the unit with --units.");
        }

        if ((_convention.Units.FirstOrDefault(unit => unit.Quantity == quantity) ?? fallback) is { } usual)
            return usual;
        _unitless.Add((column, quantity));
        return ColumnUnit.All.First(unit => unit.Quantity == quantity);
    }

    private void RefuseMissing(params (object? Found, string Name, string Option)[] needs)
    {
        var missing = needs.Where(need => need.Found is null).ToList();
        if (missing.Count == 0)
            return;
        if (_header.FirstRow is null && missing.Count == needs.Length)
            throw ForeignFile.ByName(_table.Path) ?? _header.Error($"this is not a recording: there is no known header, and no row of numbers in the first {TextTable.HeadRows} lines.");
        if (_table.Head[0][0].StartsWith('#') && missing.Count == needs.Length && ForeignFile.ByName(_table.Path) is { } foreign)
            throw foreign;
        throw _header.Error($"no column is known to hold {string.Join(", ", missing.Select(need => need.Name))}. Give {string.Join(", ", missing.Select(need => need.Option))}. {_header.Listing}");
    }

    private void RefuseUnitless()
    {
        if (_unitless.Count == 0)
            return;
        var example = _unitless.Select(entry => ColumnUnit.All.First(unit => unit.Quantity == entry.Quantity)).Concat(_options.Units).Distinct().OrderBy(unit => unit.Quantity);
        throw _header.Error($"there is no unit for {string.Join(", ", _unitless.Select(entry => entry.Column).OrderBy(column => column.Index))}. "
            + $"Put units in the titles, as in 'X [mm]', or give them as in --units {string.Join(",", example)}.");
    }
}
