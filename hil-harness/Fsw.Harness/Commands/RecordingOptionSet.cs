using System.CommandLine;
using Fsw.Harness.Flights.Results;
using Fsw.Harness.Model.Recordings.Bags.Containers;
using Fsw.Harness.Model.Recordings.Layouts;
using Fsw.Harness.Model.Recordings.Tables;

namespace Fsw.Harness.Commands;

/// <summary>The options that say how to read a recording, for every command that takes one.</summary>
internal sealed class RecordingOptionSet
{
    private readonly List<Option<string>> _all = [];
    private readonly Option<string> _body, _units, _up, _time, _x, _y, _z, _heading, _quaternion, _valid, _frameRate, _rotation;

    public RecordingOptionSet(Command command)
    {
        _body = Add("--body", "NAME", "The body to read, if the recording has several. In a bag, a topic or a tf frame.");
        _units = Add("--units", "LIST", "Units of length, time or angle, in place of the recording's: mm, or m,s,rad.");
        _up = Add("--up", "AXIS", "The recording's vertical: z, y, ned for Z down, or ydown. Default: the format's own.");
        _time = Add("--time-column", "COLUMN", "A table's time. A column goes by its title, or its number from 1. In a bag, stamp or received.");
        _x = Add("--x-column", "COLUMN", "A table's x.");
        _y = Add("--y-column", "COLUMN", "A table's y.");
        _z = Add("--z-column", "COLUMN", "A table's z.");
        _heading = Add("--heading-column", "COLUMN", $"A table's heading, or {RecordingOptions.NoColumn}.");
        _quaternion = Add("--quaternion-columns", "X,Y,Z,W", "A table's attitude, in place of a heading.");
        _valid = Add("--valid-column", "COLUMN", $"A table's flag that is 0 or false in a dropout, or {RecordingOptions.NoColumn}.");
        _frameRate = Add("--frame-rate", "HZ", "Take time from frame numbers, or the count of rows, at this rate.");
        _rotation = Add("--rotation", "KIND", $"What Motive's or Vicon's three angles are: {string.Join(", ", Attitude.Rotations)}.");

        Option<string> Add(string name, string helpName, string description)
        {
            var option = new Option<string>(name) { HelpName = helpName, Description = description };
            _all.Add(option);
            command.Add(option);
            return option;
        }
    }

    /// <summary>A folder of results stays one, even with a bag saved in it.</summary>
    public static bool IsBagFolder(string path) => Directory.Exists(path) && !File.Exists(Path.Combine(path, ResultFolder.LogName)) && Bag.IsAt(path);

    public bool AnyGiven(ParseResult arguments) => _all.Any(option => arguments.GetValue(option) is not null);

    public RecordingOptions Read(ParseResult arguments)
    {
        if (arguments.GetValue(_heading) is not null && arguments.GetValue(_quaternion) is not null)
            throw new InputException($"Give {_heading.Name} or {_quaternion.Name}, not both.");

        return new()
        {
            Body = arguments.GetValue(_body),
            Units = arguments.GetValue(_units) is { } units ? ColumnUnit.List(units, cause => new($"{_units.Name}: {cause}")) : [],
            Up = Choice(arguments, _up, ["z", "y", "ned", "ydown"]) is { } up ? Enum.Parse<UpAxis>(up, ignoreCase: true) : null,
            TimeColumn = arguments.GetValue(_time),
            XColumn = arguments.GetValue(_x),
            YColumn = arguments.GetValue(_y),
            ZColumn = arguments.GetValue(_z),
            HeadingColumn = arguments.GetValue(_heading),
            QuaternionColumns = arguments.GetValue(_quaternion)?.Split(',') switch
            {
                null => null,
                { Length: 4 } four => four,
                _ => throw new InputException($"{_quaternion.Name} takes four columns with commas between: x, y, z and w."),
            },
            ValidColumn = arguments.GetValue(_valid),
            FrameRateHz = arguments.GetValue(_frameRate) is not { } rate ? null
                : TimeSource.Rate(rate) ?? throw new InputException($"{_frameRate.Name} must be {TimeSource.RateRange}."),
            Rotation = Choice(arguments, _rotation, Attitude.Rotations),
        };
    }

    private static string? Choice(ParseResult arguments, Option<string> option, IReadOnlyList<string> names) => arguments.GetValue(option) is not { } typed ? null
        : names.FirstOrDefault(name => Names.Match(typed, name)) ?? throw new InputException($"{option.Name} must be one of {string.Join(", ", names)}.");
}
