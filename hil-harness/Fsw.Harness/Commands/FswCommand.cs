using System.CommandLine;
using System.CommandLine.Parsing;

namespace Fsw.Harness.Commands;

internal enum ExitStatus
{
    Success = 0,

    /// <summary>It ran, and a requirement was not met.</summary>
    Failed = 1,

    BadInput = 2,
}

/// <summary>One verb of the tool. List a new one in <see cref="CommandLine.Commands"/>.</summary>
internal abstract class FswCommand : Command
{
    protected FswCommand(string name, string description, params string[] examples)
        : base(name, description)
    {
        Examples = examples;
        Add(Json);
        Validators.Add(RefuseStrayWords);
    }

    public IReadOnlyList<string> Examples { get; }

    protected Option<bool> Json { get; } = new("--json") { Description = "Print the result as one JSON object." };

    /// <exception cref="InputException">The user sees its message, and the exit status is 2.</exception>
    public abstract ExitStatus Execute(ParseResult arguments, Terminal terminal, CancellationToken stop);

    /// <summary>The parser would take a misspelt option, or an unset shell variable, for a file's name.</summary>
    private static void RefuseStrayWords(CommandResult result)
    {
        foreach (var child in result.Children)
        {
            foreach (var word in child.Tokens.Select(token => token.Value))
            {
                if (string.IsNullOrWhiteSpace(word))
                    result.AddError("An argument is empty.");
                else if (word.StartsWith(child is ArgumentResult ? "-" : "--", StringComparison.Ordinal))
                    result.AddError(child is OptionResult option ? $"{option.Option.Name} needs a value." : $"There is no option '{word}'.");
            }
        }
    }
}
