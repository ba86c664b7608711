using System.Buffers;
using System.Buffers.Binary;
using System.Text;

namespace Fsw.Harness.Analysis.Exports;

/// <summary>Builds one ROS 2 message at a time, in little-endian CDR.</summary>
internal sealed class CdrWriter
{
    private const int PreambleBytes = 4;
    private const long NsPerS = 1_000_000_000;

    private readonly ArrayBufferWriter<byte> _bytes = new();

    /// <summary>Good until the next message begins.</summary>
    public ReadOnlySpan<byte> Message => _bytes.WrittenSpan;

    public CdrWriter Begin()
    {
        _bytes.ResetWrittenCount();
        _bytes.Write<byte>([0, 1, 0, 0]);
        return this;
    }

    public CdrWriter Octet(byte value)
    {
        Take(1, 1)[0] = value;
        return this;
    }

    public CdrWriter Whole(int value)
    {
        BinaryPrimitives.WriteInt32LittleEndian(Take(sizeof(int), sizeof(int)), value);
        return this;
    }

    public CdrWriter Singles(params ReadOnlySpan<float> values)
    {
        foreach (var value in values)
            BinaryPrimitives.WriteSingleLittleEndian(Take(sizeof(float), sizeof(float)), value);
        return this;
    }

    public CdrWriter Doubles(params ReadOnlySpan<double> values)
    {
        foreach (var value in values)
            BinaryPrimitives.WriteDoubleLittleEndian(Take(sizeof(double), sizeof(double)), value);
        return this;
    }

    /// <summary>Its length counts the zero that ends it.</summary>
    public CdrWriter Text(string text)
    {
        var length = Encoding.UTF8.GetByteCount(text) + 1;
        Encoding.UTF8.GetBytes(text, Whole(length).Take(length, 1));
        return this;
    }

    public CdrWriter Vector(Vec3 value) => Doubles(value.X, value.Y, value.Z);

    public CdrWriter Header(long timeNs, string frame) => Whole((int)(timeNs / NsPerS)).Whole((int)(timeNs % NsPerS)).Text(frame);

    /// <summary>A transform has the same layout.</summary>
    public CdrWriter Pose(Vec3 positionM, double headingRad) => Vector(positionM).Doubles(0, 0, Math.Sin(headingRad / 2), Math.Cos(headingRad / 2));

    private Span<byte> Take(int bytes, int alignment)
    {
        var padding = (PreambleBytes - _bytes.WrittenCount) & (alignment - 1);
        var span = _bytes.GetSpan(padding + bytes)[..(padding + bytes)];
        span.Clear();
        _bytes.Advance(span.Length);
        return span[padding..];
    }
}
