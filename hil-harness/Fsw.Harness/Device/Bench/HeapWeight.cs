using System.Reflection;
using Fsw.Core;
using Fsw.Harness.Device.Nano;
using Fsw.NanoDriver;

namespace Fsw.Harness.Device.Bench;

/// <summary>What a configured, flying computer keeps on the heap.</summary>
/// <param name="Blocks">Measured on the interpreter, as their size is.</param>
/// <param name="Esp32Bytes">Derived: the same objects in the ESP32's smaller blocks.</param>
internal sealed record HeapWeight(int Blocks, int BlockBytes, int Esp32Bytes)
{
    public const int Esp32BlockBytes = 12;

    // An array's length and element type stand between its first block and its elements.
    private const int ArrayHeaderBytes = 8;

    public int Bytes => Blocks * BlockBytes;

    public static HeapWeight Of(BenchFlight flight, NanoDriverRunner driver)
    {
        var startUp = flight with { Cycles = flight.Cycles[..(flight.Cycles.FindIndex(cycle => cycle.Flying) + 1)] };
        var tape = new Tape(Job.WeighHeap);
        startUp.WriteTo(tape);
        if (driver.Measure(tape) is not [[> 0 and var blocks, > 0 and var ballastBlocks, var ballastBytes]])
            throw new InputException("This nanoCLR interpreter's heap could not be measured: it collects garbage before the heap is full.");
        var blockBytes = (int)Math.Round(ballastBytes / (double)ballastBlocks);

        // A field or a reference takes a block of any size, but numbers in an array are packed.
        var computer = new FlightComputer(flight.VehicleId, flight.BootId);
        foreach (var cycle in startUp.Cycles)
            computer.Step(cycle.NowUs, cycle.Frames, cycle.Frames.Length);
        var extraBlocks = Reachable(computer).OfType<Array>().Where(array => array.GetType().GetElementType()!.IsPrimitive)
            .Sum(array => BlocksFor(array, Esp32BlockBytes) - BlocksFor(array, blockBytes));
        return new(blocks, blockBytes, (blocks + extraBlocks) * Esp32BlockBytes);
    }

    public static HashSet<object> Reachable(object root)
    {
        var found = new HashSet<object>(ReferenceEqualityComparer.Instance);
        void Visit(object? item)
        {
            if (item is null or ValueType or string || !found.Add(item))
                return;
            foreach (var child in item as object?[] ?? Fields(item.GetType()).Select(field => field.GetValue(item)))
                Visit(child);
        }

        Visit(root);
        return found;
    }

    public static IEnumerable<FieldInfo> Fields(Type? type) => type is null
        ? []
        : [.. type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly), .. Fields(type.BaseType)];

    private static int BlocksFor(Array numbers, int blockBytes) => (ArrayHeaderBytes + Buffer.ByteLength(numbers) + blockBytes - 1) / blockBytes;
}
