using System.Runtime.InteropServices;
using ICSharpCode.SharpZipLib.BZip2;
using K4os.Compression.LZ4.Streams;
using ZstdSharp;

namespace Fsw.Harness.Model.Recordings.Bags.Containers;

/// <summary>Holds one record or expanded chunk at a time. It grows with the bytes that come, never with a size that a file claims.</summary>
internal sealed class BlockBuffer
{
    public const int MaxBytes = 1 << 28;

    private const int StepBytes = 1 << 12;

    private byte[] _bytes = new byte[StepBytes];
    private int _held;

    public static ReadOnlySpan<byte> ZstdMagic => [0x28, 0xB5, 0x2F, 0xFD];

    /// <summary>Fewer bytes come if the stream ends first.</summary>
    public ReadOnlyMemory<byte> Read(Stream stream, long count)
    {
        Fill(stream, count, int.MaxValue);
        return _held > MaxBytes ? throw TooLarge() : _bytes.AsMemory(0, _held);
    }

    /// <param name="isCut">The block lacks its end, so whatever comes out of it is taken.</param>
    public ReadOnlyMemory<byte> Expand(string compression, ReadOnlyMemory<byte> block, bool isCut)
    {
        if (compression is "" or "none")
            return block;
        if (compression is not ("zstd" or "lz4" or "bz2"))
            throw new InvalidDataException($"its compression is '{compression}', and only zstd, lz4 and bz2 are read");

        MemoryMarshal.TryGetArray(block, out var array);
        _held = 0;
        try
        {
            using var packed = new MemoryStream(array.Array!, array.Offset, array.Count);
            using Stream expanding = compression switch
            {
                "zstd" => new DecompressionStream(packed),
                "lz4" => LZ4Stream.Decode(packed, interactive: true),
                _ => new BZip2InputStream(packed),
            };
            Fill(expanding, long.MaxValue, isCut ? StepBytes : int.MaxValue);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The three libraries throw all kinds of exception at bad data.
            if (!isCut)
                throw new InvalidDataException($"its {compression} data is damaged", error);
        }

        return _held > MaxBytes ? throw TooLarge() : _bytes.AsMemory(0, _held);
    }

    private static InvalidDataException TooLarge() => new($"it holds more than the limit of {MaxBytes >> 20} MiB for one block");

    private void Fill(Stream stream, long count, int step)
    {
        _held = 0;
        for (var got = 1; got > 0 && _held < count && _held <= MaxBytes; _held += got)
        {
            if (_held == _bytes.Length)
                Array.Resize(ref _bytes, _held < MaxBytes / 2 ? 2 * _held : MaxBytes + 1);
            got = stream.Read(_bytes, _held, (int)Math.Min(Math.Min(step, _bytes.Length - _held), count - _held));
        }
    }
}
