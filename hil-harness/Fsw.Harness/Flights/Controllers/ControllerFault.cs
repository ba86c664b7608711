using System.Globalization;
using System.Text;

namespace Fsw.Harness.Flights.Controllers;

/// <summary>What a user's controller did wrong, in whole sentences. It never leaves this folder.</summary>
internal sealed class ControllerFault(string cause) : Exception(cause)
{
    private const int QuotedBytes = 120;

    /// <summary>The beginning of what a controller wrote.</summary>
    public static string Quote(ReadOnlySpan<byte> bytes) =>
        $"'{Printable(Encoding.UTF8.GetString(bytes[..Math.Min(bytes.Length, QuotedBytes)]).Trim())}{(bytes.Length > QuotedBytes ? "…" : "")}'";

    public static string Quote(string text) => Quote(Encoding.UTF8.GetBytes(text));

    /// <summary>On one line, and with nothing that a terminal would obey.</summary>
    public static string Printable(string text) => string.Concat(text.Select(letter =>
        char.GetUnicodeCategory(letter) is UnicodeCategory.Control or UnicodeCategory.Format or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator
            ? $"\\u{(int)letter:x4}"
            : $"{letter}"));
}
