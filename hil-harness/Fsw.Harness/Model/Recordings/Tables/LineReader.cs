using System.Text.Unicode;

namespace Fsw.Harness.Model.Recordings.Tables;

/// <param name="Ended">False for a last line with no line end, which may have been cut.</param>
internal readonly record struct TextLine(long Number, ReadOnlyMemory<char> Text, bool Ended);

/// <summary>Streams the lines of a file or pipe of any length, in any encoding that <see cref="TextFile"/> reads.</summary>
internal sealed class LineReader : IDisposable
{
    public const int MaxLineLength = 1 << 20;

    private const int BlockBytes = 1 << 15;

    // Each block's encoding is told from its own bytes, so the last must not be a scrap.
    private const int ReserveBytes = 1 << 12;

    private readonly string _path;
    private readonly FileStream _file;
    private readonly long _length;
    private readonly byte[] _bytes = new byte[BlockBytes + ReserveBytes];
    private int _held;
    private long _bytesDecoded;
    private ReadOnlyMemory<char> _text;
    private long _number;

    public LineReader(string path)
    {
        _path = path;
        try
        {
            _file = new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            _length = _file.CanSeek ? _file.Length : 0;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(Directory.Exists(path) ? $"{path}: this is a folder, not a file."
                : File.Exists(path) ? $"{path}: cannot be read. {error.Message}"
                : $"{path}: there is no such file.");
        }
    }

    /// <summary>Zero for a pipe.</summary>
    public double FractionRead => _length > 0 ? Math.Min(1, (double)_bytesDecoded / _length) : 0;

    public bool GuessedCodePage { get; private set; }

    public TextLine? Next()
    {
        int end;
        while ((end = _text.Span.IndexOf('\n')) < 0)
        {
            if (_text.Length > MaxLineLength)
                throw new InputException($"{_path}, line {_number + 1}: the line is longer than the limit of {MaxLineLength:N0} characters.");
            if (NextBlock() is not { } block)
                break;
            _text = string.Concat(_text.Span, block).AsMemory();
        }

        if (_text.IsEmpty)
            return null;
        var line = new TextLine(++_number, end < 0 ? _text : _text[..end], Ended: end >= 0);
        _text = end < 0 ? default : _text[(end + 1)..];
        return line;
    }

    public void Dispose() => _file.Dispose();

    private string? NextBlock()
    {
        _held += _file.ReadAtLeast(_bytes.AsSpan(_held), _bytes.Length - _held, throwOnEndOfStream: false);
        if (_held == 0)
            return null;

        var block = _bytes.AsSpan(0, _held < _bytes.Length ? _held : SafeCut());
        if (_bytesDecoded == 0 && ForeignFile.ByContent(_path, block) is { } foreign)
            throw foreign;
        var text = Decode(block);
        GuessedCodePage |= !block.Contains((byte)0) && !Utf8.IsValid(block);
        _bytesDecoded += block.Length;
        _bytes.AsSpan(block.Length.._held).CopyTo(_bytes);
        _held -= block.Length;
        return text;
    }

    private string Decode(ReadOnlySpan<byte> block)
    {
        try
        {
            return TextFile.Decode(block, _path);
        }
        catch (InputException) when (ForeignFile.ByName(_path) is { } foreign)
        {
            throw foreign;
        }
    }

    /// <summary>After four aligned bytes of ASCII with no CR, no encoding is inside a character or a line end.</summary>
    private int SafeCut()
    {
        for (var cut = BlockBytes; cut >= ReserveBytes; cut -= 4)
        {
            var before = _bytes.AsSpan(cut - 4, 4);
            if (!before.ContainsAnyInRange((byte)0x80, (byte)0xFF) && !before.Contains((byte)'\r'))
                return cut;
        }

        return BlockBytes;
    }
}
