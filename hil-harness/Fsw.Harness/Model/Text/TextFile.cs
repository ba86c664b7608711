using System.Text;
using System.Text.Unicode;

namespace Fsw.Harness.Model.Text;

/// <summary>Reads text however an editor or a shell saved it. Every line comes back ending in LF.</summary>
internal static class TextFile
{
    private const int SniffedBytes = 4096;

    private static readonly Encoding Utf16Little = new UnicodeEncoding(false, true, throwOnInvalidBytes: true);
    private static readonly Encoding Utf16Big = new UnicodeEncoding(true, true, throwOnInvalidBytes: true);
    private static readonly Encoding Utf32Little = new UTF32Encoding(false, true, throwOnInvalidCharacters: true);
    private static readonly Encoding Utf32Big = new UTF32Encoding(true, true, throwOnInvalidCharacters: true);
    private static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    // UTF-32 first: its little-endian mark starts with UTF-16's.
    private static readonly Encoding[] WideEncodings = [Utf32Little, Utf32Big, Utf16Little, Utf16Big];

    public static string Read(string path, int maxBytes) => Read(path, maxBytes, out _);

    /// <param name="warning">Set if the code page had to be guessed.</param>
    public static string Read(string path, int maxBytes, out string? warning)
    {
        try
        {
            // A pipe has no length to ask for, so count while reading.
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            using var content = new MemoryStream();
            var block = new byte[1 << 16];
            while (file.Read(block) is > 0 and var count)
            {
                if (content.Length + count > maxBytes)
                    throw new InputException($"{path}: the file is larger than the limit of {maxBytes:N0} bytes.");
                content.Write(block, 0, count);
            }

            return Decode(content.GetBuffer().AsSpan(0, (int)content.Length), path, out warning);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"{path}: cannot be read. {error.Message}");
        }
    }

    public static string Decode(ReadOnlySpan<byte> bytes, string sourceName) => Decode(bytes, sourceName, out _);

    private static string Decode(ReadOnlySpan<byte> bytes, string sourceName, out string? warning)
    {
        int? firstGuess = null;
        var text = WideEncodingOf(bytes) is { } wide ? DecodeWide(bytes, wide, sourceName) : DecodeNarrow(bytes, out firstGuess);
        if (text.Contains('\0'))
            throw new InputException($"{sourceName}: this is not a text file.");
        warning = firstGuess is { } index
            ? $"{sourceName}, line {Normalise(text[..index]).Count('\n') + 1}: the text is not UTF-8, and was read as Windows-1252. If a name looks wrong, save the file as UTF-8."
            : null;
        return Normalise(text);
    }

    /// <summary>Drops byte-order marks and DOS's end-of-file mark, and turns CRLF and CR into LF.</summary>
    public static string Normalise(string text) =>
        text.TrimStart('\uFEFF').TrimEnd('\u001A').Replace("\r\r\n", "\n").Replace("\r\n", "\n").Replace('\r', '\n');

    /// <summary>UTF-8, with Windows-1252 for each byte that is not: a file that two editors have saved holds both.</summary>
    private static string DecodeNarrow(ReadOnlySpan<byte> bytes, out int? firstGuess)
    {
        firstGuess = null;
        var text = new char[bytes.Length];
        var length = 0;
        while (true)
        {
            Utf8.ToUtf16(bytes, text.AsSpan(length), out var read, out var written, replaceInvalidSequences: false);
            length += written;
            if (read == bytes.Length)
                return new string(text, 0, length);
            firstGuess ??= length;
            length += Windows1252.GetChars(bytes.Slice(read, 1), text.AsSpan(length));
            bytes = bytes[(read + 1)..];
        }
    }

    private static string DecodeWide(ReadOnlySpan<byte> bytes, Encoding encoding, string sourceName)
    {
        try
        {
            return encoding.GetString(bytes);
        }
        catch (DecoderFallbackException)
        {
            throw new InputException(
                $"{sourceName}: the file starts as {encoding.WebName} text but is damaged, cut short or not text.");
        }
    }

    private static Encoding? WideEncodingOf(ReadOnlySpan<byte> bytes)
    {
        foreach (var encoding in WideEncodings)
        {
            if (bytes.StartsWith(encoding.Preamble))
                return encoding;
        }

        // Without a mark: these files are mostly ASCII, so the places of the zero bytes tell.
        var groups = Math.Min(bytes.Length, SniffedBytes) / 4;
        var zeros = new int[4];
        for (var i = 0; i < groups * 4; i++)
            zeros[i % 4] += bytes[i] == 0 ? 1 : 0;
        return Array.ConvertAll(zeros, count => count > groups / 2) switch
        {
            [false, true, true, true] => Utf32Little,
            [true, true, true, false] => Utf32Big,
            [false, true, false, true] => Utf16Little,
            [true, false, true, false] => Utf16Big,
            _ => null,
        };
    }
}
