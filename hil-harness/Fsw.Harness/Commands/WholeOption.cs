using System.CommandLine;

namespace Fsw.Harness.Commands;

/// <summary>An option that takes a whole number in a range.</summary>
internal class WholeOption : Option<string>
{
    private readonly int _min, _max;

    public WholeOption(string name, int min, int max)
        : base(name) => (_min, _max, HelpName) = (min, max, "N");

    public int? Read(ParseResult arguments) => arguments.GetValue(this) is not { } text ? null
        : int.TryParse(text, out var number) && number >= _min && number <= _max ? number
        : throw new InputException($"{Name} must be a whole number from {_min} to {_max}, not '{text}'.");
}
