using System.CommandLine;
using Fsw.Harness.Laws;

namespace Fsw.Harness.Commands;

internal sealed class LawOption : Option<string>
{
    public LawOption()
        : base("--law") => (Description, HelpName) = ($"The law, in place of the scenario's: {string.Join(", ", Catalogue.Laws.Select(kind => kind.Name))}.", "NAME");

    public Law? Read(ParseResult arguments) => arguments.GetValue(this) is { } name ? Catalogue.ParseLaw(name) : null;
}

internal sealed class SeedOption : WholeOption
{
    public SeedOption()
        : base("--seed", 0, int.MaxValue) => Description = "The noise's seed, in place of the scenario's.";
}

internal sealed class NoSafetyOption : Option<bool>
{
    public NoSafetyOption()
        : base("--no-safety") => Description = "Fly the law alone, without the safety filter and the ground's detours.";
}
