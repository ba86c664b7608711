using Fsw.NanoDriver;

namespace Fsw.Harness.Device.Nano;

/// <summary>The input for one run of the driver, in parts that each become an assembly. <see cref="Protocol"/> has the layout.</summary>
internal sealed class Tape
{
    // The interpreter loads about 60 assemblies, and decodes each part into a single array.
    public const int MaxParts = 50;
    public const int PartBytes = 500_000;

    private readonly List<MemoryStream> _parts = [new()];

    public Tape(Job job = Job.Replay, int repeats = 1)
    {
        Write((int)job);
        Write(repeats);
    }

    public int Cycles { get; private set; }

    /// <summary>Starts a fresh flight computer. It comes before the first cycle.</summary>
    public void Boot(byte vehicleId, int bootId)
    {
        Reserve(3 * sizeof(int));
        Write(Protocol.BootRecord);
        Write(vehicleId);
        Write(bootId);
    }

    /// <exception cref="InputException">The tape is full.</exception>
    public void Add(uint nowUs, IReadOnlyList<byte[]> frames)
    {
        Reserve(2 * sizeof(int) + frames.Sum(frame => sizeof(int) + (long)frame.Length));
        Write(frames.Count);
        Write((int)nowUs);
        foreach (var frame in frames)
        {
            Write(frame.Length);
            _parts[^1].Write(frame);
        }

        Cycles++;
    }

    public IReadOnlyList<byte[]> Parts() =>
        [.. _parts.Select(part => (byte[])[.. part.ToArray(), .. BitConverter.GetBytes(part == _parts[^1] ? Protocol.EndRecord : Protocol.NextPartRecord)])];

    private void Reserve(long bytes)
    {
        if (_parts[^1].Length + bytes <= PartBytes)
            return;
        if (bytes > PartBytes)
            throw new InputException($"nanoCLR takes at most {PartBytes / 1000} kB of frames in a cycle, and cycle {Cycles} has more.");
        if (_parts.Count == MaxParts)
            throw new InputException($"nanoCLR takes at most {MaxParts * PartBytes / 1_000_000} MB of frames for a vehicle, which cycle {Cycles} passes.");
        _parts.Add(new());
    }

    private void Write(int number) => _parts[^1].Write(BitConverter.GetBytes(number));
}
