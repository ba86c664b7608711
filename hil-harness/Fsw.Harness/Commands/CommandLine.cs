using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Fsw.Harness.Commands;

/// <summary>The whole tool, from arguments to exit status.</summary>
internal static class CommandLine
{
    public static FswCommand[] Commands() =>
    [
        new RunCommand(),
        new CheckCommand(),
        new CampaignCommand(),
        new MergeCommand(),
        new HilCommand(),
        new BoardCommand(),
        new PosesCommand(),
        new FlyCommand(),
        new CalibrateCommand(),
        new FirmwareCommand(),
        new FlashCommand(),
        new InitCommand(),
        new ListCommand(),
        new ConvertCommand(),
        new ReplayCommand(),
        new IdentifyCommand(),
        new BenchCommand(),
        new ReportCommand(),
        new ExportCommand(),
    ];

    public static int Run(string[] args, Terminal terminal, CancellationToken stop = default)
    {
        var parsed = Root().Parse(args is [] or ["help", ..] ? [.. args.SkipWhile(word => word == "help"), "--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        var command = parsed.CommandResult.Command as FswCommand;
        try
        {
            if (parsed.Errors.Count > 0 || (command is null && parsed.UnmatchedTokens.Count > 0))
                throw UsageError(parsed, command);
            if (command is null || parsed.Action is not null)
                return parsed.Invoke(new() { Output = terminal.Output, Error = terminal.Error, EnableDefaultExceptionHandler = false });
            return (int)command.Execute(parsed, terminal, stop);
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            terminal.Note($"error: {error.Message}");
            return (int)ExitStatus.BadInput;
        }
    }

    private static InputException UsageError(ParseResult parsed, FswCommand? command) =>
        command is not null ? new($"{UnknownOption(parsed, command) ?? parsed.Errors[0].Message} See `fsw {command.Name} --help`.")
        : parsed.UnmatchedTokens is [['-', ..] option, ..] ? new($"There is no option '{option}' without a command. {Names.Suggest(option, ["--help", "--version"])}")
        : parsed.UnmatchedTokens is [var word, ..] ? new($"There is no command '{word}'. {Names.Suggest(word, [.. Commands().Select(known => known.Name)])}")
        : new($"{parsed.Errors[0].Message} See `fsw --help`.");

    private static string? UnknownOption(ParseResult parsed, FswCommand command)
    {
        string[] known = [.. command.Options.SelectMany(option => option.Aliases.Prepend(option.Name))];
        var typed = parsed.Tokens.Select(token => token.Value.Split('=')[0]).FirstOrDefault(word => word is ['-', '-', _, ..] && !known.Contains(word));
        return typed is null ? null : $"There is no option '{typed}'. {Names.Suggest(typed, known)}";
    }

    private static Command Root()
    {
        var help = new HelpOption();
        help.Action = new HelpWithExamples((HelpAction)help.Action!);
        var root = new Command("fsw", "Flies formation flight code against air-bearing table and orbit models.") { help, new VersionOption() };
        foreach (var command in Commands())
            root.Add(command);
        return root;
    }

    private sealed class HelpWithExamples(HelpAction help) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            var status = help.Invoke(parseResult);
            var (asked, output) = (parseResult.CommandResult.Command, parseResult.InvocationConfiguration.Output);
            output.WriteLine("Examples:");
            foreach (var example in (asked as FswCommand)?.Examples ?? asked.Subcommands.OfType<FswCommand>().Select(command => command.Examples[0]))
                output.WriteLine($"  {example}");
            return status;
        }
    }
}
