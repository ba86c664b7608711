using Fsw.Harness.Model.Recordings.Tables;

namespace Fsw.Harness.Analysis.Identification.Input;

/// <summary>Where a table keeps its valve commands: a column for each jet, or one whose cells are lists.</summary>
internal sealed class ValveColumns
{
    public const string Option = "--valve-columns";

    private static readonly string[] Words = ["valve", "jet", "thruster", "switch", "solenoid", "nozzle", "command", "cmd"];

    private readonly Column[] _columns;
    private readonly int _jets;

    /// <param name="named">Titles or numbers with commas between, if the user gave any.</param>
    public ValveColumns(TextTable table, TableHeader header, int timeColumn, int jets, string? named)
    {
        _jets = jets;
        _columns = named is null ? Find(table, header, timeColumn) : [.. named.Split(',').Select(typed => header.Named(Option, typed))];
        if (_columns.Length != jets && _columns.Length != 1)
            throw header.Error($"{Option} names {_columns.Length} columns, and the vehicle has {jets} jets.");
        if (_columns.DistinctBy(column => column.Index).Count() < _columns.Length)
            throw header.Error($"{Option} names a column twice.");
        AreOnTimes = _columns.Length == jets && _columns.All(column => column.Unit?.Quantity == Quantity.Time);
    }

    /// <summary>Their titles have a unit of time. Otherwise they are states, open or closed.</summary>
    public bool AreOnTimes { get; }

    public string Description => $"Valve {(AreOnTimes ? "on-times" : "states")} are from {string.Join(", ", _columns.AsEnumerable())}.";

    /// <summary>The current row's on-times in seconds, or its states as 0 and 1. Null if it has none.</summary>
    public double[]? Read(TextTable table)
    {
        if (_columns.All(column => table.IsMissing(column.Index)))
            return null;
        if (_columns.FirstOrDefault(column => table.IsMissing(column.Index)) is { } blank)
            throw table.Error($"{blank} has no valve command.");

        if (AreOnTimes)
        {
            double[] timesS = [.. _columns.Select(column => table.Number(column.Index) * (double)column.Unit!.InSi)];
            return timesS.All(timeS => timeS is >= 0 and <= 1) ? timesS : throw table.Error("a valve's on-time is not from 0 to 1 s. Check the unit in its column's title.");
        }

        if (_columns.Length < _jets)
            return States(table[_columns[0].Index].ToString()) ?? throw table.Error($"{_columns[0]} is not a list of {_jets} valve states, each 0 or 1.");
        return [.. _columns.Select(column => table[column.Index] is [>= '0' and <= '9', ..] && table.Number(column.Index) is not (0 or 1)
            ? throw table.Error($"{column} is {table[column.Index]}, and a valve's state is 0 or 1. For on-times, put a unit in the titles, as in valve1_ms.")
            : table.Flag(column.Index) ? 1.0 : 0)];
    }

    private static bool IsTelling(Column column) => Words.Any(column.Key.Contains);

    private static string Digits(Column column) => string.Concat(column.Key.Where(char.IsAsciiDigit));

    private double[]? States(string cell)
    {
        double?[] states = [.. cell.Trim('[', ']', '(', ')', '{', '}').Split([',', ';', ' '], StringSplitOptions.RemoveEmptyEntries).Select(item => item.ToLowerInvariant() switch
        {
            "0" or "0." or "0.0" or "false" => 0,
            "1" or "1." or "1.0" or "true" => 1,
            _ => (double?)null,
        })];
        return states.Length == _jets && !states.Contains(null) ? [.. states.Select(state => state!.Value)] : null;
    }

    private Column[] Find(TextTable table, TableHeader header, int timeColumn)
    {
        Column[] others = [.. header.Columns.Where(column => column.Index != timeColumn)];
        var lists = others.Where(column => table.Head.Any(row => row.Line > header.LastLine && States(row[column.Index]) is not null)).Select(column => new[] { column });
        var numbered = others.Where(column => Digits(column) != "")
            .GroupBy(column => string.Concat(column.Key.Where(letter => !char.IsAsciiDigit(letter))))
            .Select(group => group.OrderBy(column => Digits(column).PadLeft(9, '0'), StringComparer.Ordinal).ToArray()).ToArray();
        Column[][] found = [.. lists, .. numbered.Where(group => group.Length == _jets)];
        return (found.Length > 1 && found.Count(group => IsTelling(group[0])) == 1 ? [found.First(group => IsTelling(group[0]))] : found) switch
        {
            [var only] => only,
            [var first, var second, ..] => throw header.Error($"the valve commands could start at {first[0]} or at {second[0]}. Choose with {Option}."),
            _ when numbered.FirstOrDefault(group => group.Length > 1 && IsTelling(group[0])) is { } group =>
                throw header.Error($"there are {group.Length} valve columns, from {group[0]}, and the vehicle has {_jets} jets. Check --vehicle, or choose with {Option}."),
            _ when others.Length == _jets && !header.HasTitles => others,
            _ => throw header.Error($"no columns are known to hold the commands of {_jets} valves. Give their file with --valves, or their columns with {Option}. {header.Listing}"),
        };
    }
}
