namespace Fsw.Harness.Flights.Logs;

/// <summary>Streams a flight log in constant memory. Damage is an <see cref="InputException"/> that names the offset.</summary>
internal sealed class FlightLogReader : IDisposable
{
    private readonly Stream _stream;
    private readonly long? _length;
    private readonly RecordReader _records;
    private readonly Dictionary<byte, Boot> _boots = [];

    /// <summary>Owns the stream once it has been made.</summary>
    public FlightLogReader(Stream stream, string name)
    {
        (_stream, _length, Name) = (stream, stream.CanSeek ? stream.Length : null, name);
        _records = new(stream, name);
        var (kind, payload) = _records.Next() ?? throw new InputException($"{name}: the log is cut short within its header, so it holds nothing.");
        Header = kind == RecordKind.Header
            ? Decode(payload, fields => new LogHeader(fields.ReadString(), fields.ReadString()))
            : throw _records.Damaged("its header is missing");
    }

    public string Name { get; }

    public LogHeader Header { get; }

    /// <summary>Where the last whole record ends, once <see cref="Cycles"/> has run out without a closing record.</summary>
    public long? CutShortAt { get; private set; }

    /// <summary>So far: replayable cycles whose outputs were lost.</summary>
    public long UnheardCycles { get; private set; }

    /// <summary>So far: cycles in a gap, or after one.</summary>
    public long UnreplayableCycles { get; private set; }

    /// <summary>Zero for a pipe.</summary>
    public double FractionRead => (double)_records.End / _length ?? 0;

    /// <summary>By its opening bytes, or by its name if those are damaged.</summary>
    public static bool IsLog(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        if (!file.CanSeek || Path.GetFileName(path) == LogFormat.FileName)
            return true;
        Span<byte> opening = stackalloc byte[LogFormat.Magic.Length];
        return file.ReadAtLeast(opening, opening.Length, throwOnEndOfStream: false) is > 0 and var count && LogFormat.Magic.StartsWith(opening[..count]);
    }

    public static FlightLogReader Open(string path)
    {
        if (!File.Exists(path))
            throw new InputException($"{path}: there is no such file.");

        var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 1 << 16);
        try
        {
            return new(file, path);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>All vehicles' cycles in the order flown, once only. Records of unknown kinds are skipped.</summary>
    public IEnumerable<LoggedCycle> Cycles()
    {
        while (_records.Next() is var (kind, payload))
        {
            switch (kind)
            {
                case RecordKind.Boot:
                    var vehicle = Decode(payload, fields => new LoggedVehicle(fields.ReadByte(), fields.ReadInt32(), fields.ReadString()) { Address = fields.ReadByte() });
                    _boots[vehicle.Id] = new(vehicle);
                    break;
                case RecordKind.Cycle:
                    yield return Decode(payload, ReadCycle);
                    break;
                case RecordKind.Gap:
                    var (id, missing) = Decode(payload, fields => (fields.ReadByte(), fields.ReadUInt32()));
                    BootOf(id).Skip(missing);
                    UnreplayableCycles += missing;
                    break;
                case RecordKind.End:
                    _records.RequireEnd();
                    yield break;
            }
        }

        CutShortAt = _records.End;
    }

    /// <summary>As <see cref="Cycles"/>, less those that follow a gap in their boot.</summary>
    public IEnumerable<LoggedCycle> ReplayableCycles()
    {
        foreach (var cycle in Cycles())
        {
            UnreplayableCycles += cycle.FollowsGap ? 1 : 0;
            if (cycle.FollowsGap)
                continue;
            UnheardCycles += cycle.Outputs.AreKnown ? 0 : 1;
            yield return cycle;
        }
    }

    public void Dispose() => _stream.Dispose();

    private static int ReadCount(BinaryReader fields) =>
        fields.Read7BitEncodedInt() is >= 0 and var count && count <= fields.BaseStream.Length - fields.BaseStream.Position ? count : throw new EndOfStreamException();

    private static byte[] ReadBytes(BinaryReader fields) => fields.ReadBytes(ReadCount(fields));

    private static int[] ReadIntegers(BinaryReader fields) => ReadList(fields, items => items.Read7BitEncodedInt());

    private static T[] ReadList<T>(BinaryReader fields, Func<BinaryReader, T> readItem)
    {
        var items = new T[ReadCount(fields)];
        for (var i = 0; i < items.Length; i++)
            items[i] = readItem(fields);
        return items;
    }

    private Boot BootOf(byte id) => _boots.GetValueOrDefault(id) ?? throw _records.Damaged($"it has a cycle of vehicle {id}, which has not booted");

    private LoggedCycle ReadCycle(BinaryReader fields)
    {
        var (id, number, nowUs) = (fields.ReadByte(), fields.ReadUInt32(), fields.ReadUInt32());
        var boot = BootOf(id);
        if (number != boot.Cycles)
            throw _records.Damaged($"{boot.Vehicle.Name} has cycle {number} where {boot.Cycles} is due");

        var frames = ReadList(fields, ReadBytes);
        return boot.Add(nowUs, frames, new(fields.ReadBoolean(), ReadIntegers(fields), ReadIntegers(fields), ReadBytes(fields)));
    }

    private T Decode<T>(byte[] payload, Func<BinaryReader, T> read)
    {
        try
        {
            using var fields = new BinaryReader(new MemoryStream(payload));
            return read(fields);
        }
        catch (Exception error) when (error is IOException or FormatException)
        {
            throw _records.Damaged("the record there does not hold what its kind says");
        }
    }

    /// <summary>Counts one boot's cycles and unwraps its clock.</summary>
    private sealed class Boot(LoggedVehicle vehicle)
    {
        private uint? _lastUs;
        private long _uptimeUs;
        private long? _armedUs;
        private bool _hasGap;

        public LoggedVehicle Vehicle => vehicle;

        public uint Cycles { get; private set; }

        public void Skip(uint cycles) => (Cycles, _hasGap) = (Cycles + cycles, true);

        public LoggedCycle Add(uint nowUs, byte[][] frames, CycleOutputs outputs)
        {
            _uptimeUs += (int)(nowUs - _lastUs ?? 0);
            _lastUs = nowUs;
            _armedUs ??= outputs.IsArmed ? _uptimeUs : null;
            return new(vehicle, Cycles++, nowUs, _uptimeUs / 1e6, (_uptimeUs - _armedUs) / 1e6, frames, outputs) { FollowsGap = _hasGap };
        }
    }
}
