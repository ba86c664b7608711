using System.Text;

namespace Fsw.Harness.Flights.Controllers;

/// <summary>A command as a program and its arguments. No shell reads it, so only spaces and quotes mean anything.</summary>
internal static class CommandWords
{
    /// <summary>A backslash is an ordinary character, as in a Windows path.</summary>
    /// <exception cref="InputException">A quote is left open, or there is no program.</exception>
    public static string[] Split(string command)
    {
        var words = new List<string>();
        StringBuilder? word = null;
        char? quote = null;
        foreach (var letter in command + " ")
        {
            if (quote is null && char.IsWhiteSpace(letter))
            {
                words.AddRange(word is null ? [] : [word.ToString()]);
                word = null;
                continue;
            }

            word ??= new();
            if (letter == quote)
                quote = null;
            else if (quote is null && letter is '"' or '\'')
                quote = letter;
            else
                word.Append(letter);
        }

        return quote is not null ? throw new InputException($"--controller: the quote {quote} is never closed in: {command}")
            : words is [] or ["", ..] ? throw new InputException("--controller names no program.")
            : [.. words];
    }

    /// <summary>As one word, for the user to paste into a shell.</summary>
    public static string Quote(string text) =>
        text.AsSpan().ContainsAny("\"$`!") || text.Contains(@"\\", StringComparison.Ordinal) || text.EndsWith('\\') ? $"'{text.Replace("'", @"'\''", StringComparison.Ordinal)}'" : $"\"{text}\"";
}
