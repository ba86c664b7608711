using System.Reflection;
using System.Runtime.Loader;
using Mono.Cecil;
using Mono.Cecil.Cil;
using Mono.Cecil.Rocks;

namespace Fsw.Harness.Device.Bench.Counting;

/// <summary>A copy of the flight code that adds up the <see cref="IlPrices"/> of what it executes. It flies as the original does.</summary>
internal sealed class CountedCore
{
    private const string TallyType = "Tally", TallyField = "Thousandths";

    private static readonly Lazy<CountedCore> Own = new(() => new(typeof(Core.FlightComputer).Assembly.Location));

    private readonly Lock _tallyInUse = new();
    private readonly Type _computer;
    private readonly string[] _methods;
    private readonly int[] _thousandths;

    private CountedCore(string assemblyPath)
    {
        using var module = ModuleDefinition.ReadModule(assemblyPath);
        MethodDefinition[] methods = [.. module.GetTypes().SelectMany(type => type.Methods).Where(method => method.HasBody)];
        var tally = new FieldDefinition(TallyField, Mono.Cecil.FieldAttributes.Public | Mono.Cecil.FieldAttributes.Static, module.TypeSystem.Int32.MakeArrayType());
        module.Types.Add(new("", TallyType, Mono.Cecil.TypeAttributes.Public, module.TypeSystem.Object) { Fields = { tally } });
        foreach (var (index, method) in methods.Index())
            Instrument(method.Body, tally, index);

        using var image = new MemoryStream();
        module.Write(image);
        image.Position = 0;
        var assembly = new AssemblyLoadContext(nameof(CountedCore)).LoadFromStream(image);
        assembly.GetType(TallyType)!.GetField(TallyField)!.SetValue(null, _thousandths = new int[methods.Length]);
        (_computer, _methods) = (assembly.GetType(typeof(Core.FlightComputer).FullName!)!, [.. methods.Select(method => $"{method.DeclaringType.Name}.{method.Name}")]);
    }

    /// <summary>Of the flight code that this tool flies.</summary>
    public static CountedCore Shared => Own.Value;

    /// <summary>Replays a flight, and gives the units of each of its cycles.</summary>
    /// <exception cref="InvalidOperationException">The copy's telemetry is not the flight's.</exception>
    public double[] Count(BenchFlight flight)
    {
        lock (_tallyInUse)
            return Replay(flight.VehicleId, flight.BootId, flight.Cycles);
    }

    /// <summary>The units that each method itself takes in one cycle, the most first.</summary>
    public (string Method, double Units)[] Profile(BenchFlight flight, RecordedCycle cycle)
    {
        lock (_tallyInUse)
        {
            Replay(flight.VehicleId, flight.BootId, flight.Cycles[..(cycle.Number + 1)]);
            return [.. _methods.Zip(_thousandths, (method, thousandths) => (method, Units: thousandths / 1e3)).OrderByDescending(each => each.Units)];
        }
    }

    /// <summary>Each run of instructions that has no way in or out but at its ends begins by adding its price.</summary>
    private static void Instrument(Mono.Cecil.Cil.MethodBody body, FieldReference tally, int index)
    {
        Instruction[] code = [.. body.Instructions];
        HashSet<Instruction?> starts =
        [
            code[0],
            .. code.SelectMany(each => each.Operand as Instruction[] ?? (each.Operand is Instruction target ? [target] : [])),
            .. code.Where(each => each.OpCode.FlowControl is FlowControl.Branch or FlowControl.Cond_Branch or FlowControl.Return).Select(each => each.Next),
            .. body.ExceptionHandlers.Select(handler => handler.HandlerStart),
        ];
        var prices = code.Index().Where(each => starts.Contains(each.Item)).Select(start =>
            (start.Item, Price: code.Skip(start.Index + 1).TakeWhile(each => !starts.Contains(each)).Prepend(start.Item).Sum(IlPrices.Of) + (start.Index == 0 ? IlPrices.OfEntering(body) : 0))).ToArray();

        body.SimplifyMacros();
        var editor = body.GetILProcessor();
        foreach (var (first, price) in prices)
        {
            // The first instruction moves to the end, so that every jump to it now lands on the count.
            var moved = Instruction.Create(OpCodes.Nop);
            (moved.OpCode, moved.Operand, first.OpCode, first.Operand) = (first.OpCode, first.Operand, OpCodes.Ldsfld, tally);
            Instruction[] added =
            [
                editor.Create(OpCodes.Ldc_I4, index), editor.Create(OpCodes.Ldelema, tally.Module.TypeSystem.Int32), editor.Create(OpCodes.Dup), editor.Create(OpCodes.Ldind_I4),
                editor.Create(OpCodes.Ldc_I4, price), editor.Create(OpCodes.Add), editor.Create(OpCodes.Stind_I4), moved,
            ];
            foreach (var instruction in added.Reverse())
                editor.InsertAfter(first, instruction);
        }
    }

    private double[] Replay(byte vehicleId, int bootId, List<RecordedCycle> cycles)
    {
        var computer = Activator.CreateInstance(_computer, vehicleId, bootId)!;
        var step = _computer.GetMethod(nameof(Core.FlightComputer.Step), BindingFlags.Public | BindingFlags.Instance)!.CreateDelegate<Action<uint, byte[][], int>>(computer);
        var telemetry = _computer.GetProperty(nameof(Core.FlightComputer.Telemetry))!.GetMethod!.CreateDelegate<Func<byte[]>>(computer);
        return [.. cycles.Select(cycle =>
        {
            Array.Clear(_thousandths);
            step(cycle.NowUs, cycle.Frames, cycle.Frames.Length);
            var units = _thousandths.Sum() / 1e3;
            return BitConverter.ToInt32(telemetry().AsSpan(^4)) == cycle.Checksum ? units
                : throw new InvalidOperationException($"{cycle.Vehicle}, cycle {cycle.Number}: the counted copy of the flight code does not fly as the original.");
        })];
    }
}
