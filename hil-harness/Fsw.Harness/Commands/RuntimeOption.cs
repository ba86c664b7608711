using System.CommandLine;

namespace Fsw.Harness.Commands;

/// <summary>Where the flight code runs.</summary>
internal sealed class RuntimeOption : Option<string>
{
    public const string Desktop = "desktop", NanoClr = "nanoclr";

    public RuntimeOption()
        : base("--on")
    {
        Description = $"Where the flight code runs: {Desktop} (the default), or {NanoClr}, nanoFramework's interpreter.";
        HelpName = "RUNTIME";
    }

    public bool IsNanoClr(ParseResult arguments) => arguments.GetValue(this) switch
    {
        null => false,
        var name when Names.Match(name, Desktop) => false,
        var name when Names.Match(name, NanoClr) => true,
        var name => throw new InputException($"There is no runtime '{name}'. {Names.Suggest(name, [Desktop, NanoClr])}"),
    };
}
