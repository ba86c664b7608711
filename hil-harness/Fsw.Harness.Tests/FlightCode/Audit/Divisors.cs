using Mono.Cecil;
using Mono.Cecil.Cil;
using Mono.Cecil.Rocks;

namespace Fsw.Harness.Tests.FlightCode.Audit;

/// <summary>
/// Proves divisors non-zero by data flow. A value is non-zero if it is such a constant, or if zero
/// would have gone the other way at a comparison with a constant, on every path to the division.
/// Each read of a field or an element is a new, unknown value.
/// </summary>
internal sealed class Divisors
{
    private readonly MethodBody body;
    private readonly TypeReference[] slotTypes;
    private readonly HashSet<int> untracked = [];

    /// <summary>Before each instruction: the arguments, the locals, then the evaluation stack.</summary>
    private readonly Dictionary<Instruction, List<Value>> before = [];
    private readonly Queue<Instruction> pending = [];

    private Divisors(MethodBody body)
    {
        this.body = body;
        slotTypes = [body.Method.DeclaringType, .. body.Method.Parameters.Select(each => each.ParameterType), .. body.Variables.Select(each => each.VariableType)];

        // These can change where the flow does not show it: through an address, or in a finally block or a filter.
        foreach (Instruction instruction in body.Instructions)
        {
            if (instruction.OpCode.Code is Code.Ldloca or Code.Ldarga || (instruction.OpCode.Code is Code.Stloc or Code.Starg && RunsUnseen(instruction)))
                untracked.Add(Slot(instruction));
        }

        Enter(body.Instructions[0], 0);
        foreach (ExceptionHandler handler in body.ExceptionHandlers)
        {
            Enter(handler.HandlerStart, handler.HandlerType is ExceptionHandlerType.Catch or ExceptionHandlerType.Filter ? 1 : 0);
            if (handler.FilterStart is not null)
                Enter(handler.FilterStart, 1);
        }

        while (pending.TryDequeue(out Instruction? next))
            Run(next, [.. before[next]]);
    }

    public static Instruction[] Unproven(MethodBody body)
    {
        // Leaves one opcode for each family of short forms, and the offsets as they were.
        body.SimplifyMacros();
        Dictionary<Instruction, List<Value>> before = new Divisors(body).before;
        return [.. body.Instructions.Where(instruction => instruction.OpCode.Code is Code.Div or Code.Div_Un or Code.Rem or Code.Rem_Un
            && before.TryGetValue(instruction, out List<Value>? cells) && !cells[^1].NonZero)];
    }

    private bool RunsUnseen(Instruction instruction) => body.ExceptionHandlers.Any(handler =>
        handler.HandlerType != ExceptionHandlerType.Catch
        && instruction.Offset >= (handler.FilterStart ?? handler.HandlerStart).Offset
        && instruction.Offset < (handler.HandlerEnd?.Offset ?? int.MaxValue));

    // The index of `this` is -1.
    private int Slot(Instruction instruction) => 1 + (instruction.Operand is VariableDefinition local
        ? body.Method.Parameters.Count + local.Index
        : ((ParameterDefinition)instruction.Operand).Index);

    private void Enter(Instruction start, int stackDepth) => Flow(start, [.. Unknown(slotTypes.Length + stackDepth)]);

    private static IEnumerable<Value> Unknown(int count) => Enumerable.Range(0, count).Select(_ => new Value());

    private void Run(Instruction instruction, List<Value> cells)
    {
        int pops = Pops(instruction, cells.Count - slotTypes.Length);
        Value[] taken = [.. cells[^pops..]];
        cells.RemoveRange(cells.Count - pops, pops);
        if (instruction.OpCode.Code is Code.Stloc or Code.Starg)
            cells[Slot(instruction)] = taken[0];
        cells.AddRange(Pushed(instruction, taken, cells));

        (Value Tested, bool ZeroJumps)? guard = Guard(instruction.OpCode.Code, taken);
        foreach (Instruction target in instruction.Operand switch { Instruction one => [one], Instruction[] many => many, _ => [] })
            Flow(target, guard is { ZeroJumps: false } ? Proven(cells, guard.Value.Tested) : cells);
        if (instruction.OpCode.FlowControl is not (FlowControl.Branch or FlowControl.Return or FlowControl.Throw) && instruction.Next is not null)
            Flow(instruction.Next, guard is { ZeroJumps: true } ? Proven(cells, guard.Value.Tested) : cells);
    }

    private IEnumerable<Value> Pushed(Instruction instruction, Value[] taken, List<Value> cells)
    {
        switch (instruction.OpCode.Code)
        {
            case Code.Ldloc or Code.Ldarg:
                int slot = Slot(instruction);
                Value value = untracked.Contains(slot) ? new Value() : cells[slot];
                value.Type = slotTypes[slot].MetadataType;
                return [value];
            case Code.Ldc_I4 or Code.Ldc_I8 or Code.Ldc_R4 or Code.Ldc_R8:
                double number = Convert.ToDouble(instruction.Operand, null);
                MetadataType type = instruction.Operand switch { float => MetadataType.Single, double => MetadataType.Double, _ => MetadataType.Int64 };
                return [new Value { NonZero = number != 0, Constant = double.IsNaN(number) ? null : number, Type = type }];
            case Code.Dup:
                return [taken[0], taken[0]];

            // Only conversions that cannot round to zero.
            case Code.Conv_I8 when taken[0].IsInteger:
                return [taken[0]];
            case Code.Conv_R8 or Code.Conv_R_Un:
            case Code.Conv_R4 when taken[0].IsInteger || taken[0].Type == MetadataType.Single:
            case Code.Conv_U8 when taken[0].IsInteger:
                return [new Value { NonZero = taken[0].NonZero }];
            case Code.Call or Code.Callvirt or Code.Calli:
                return Unknown(((IMethodSignature)instruction.Operand).ReturnType.GetElementType().MetadataType == MetadataType.Void ? 0 : 1);
            default:
                return Unknown(instruction.OpCode.StackBehaviourPush == StackBehaviour.Push0 ? 0 : 1);
        }
    }

    private static int Pops(Instruction instruction, int stackDepth) => instruction.OpCode.Code switch
    {
        Code.Ret or Code.Leave => stackDepth,
        Code.Newobj => ((IMethodSignature)instruction.Operand).Parameters.Count,
        Code.Call or Code.Callvirt or Code.Calli when instruction.Operand is IMethodSignature callee =>
            callee.Parameters.Count + (callee.HasThis ? 1 : 0) + (callee is CallSite ? 1 : 0),

        // The other behaviours are named for their operands, as in Popref_popi_pop1.
        _ => instruction.OpCode.StackBehaviourPop == StackBehaviour.Pop0 ? 0 : instruction.OpCode.StackBehaviourPop.ToString().Split('_').Length,
    };

    /// <summary>The value that a branch compares with a constant, and whether the branch is taken when that value is zero.</summary>
    private static (Value Tested, bool ZeroJumps)? Guard(Code code, Value[] taken)
    {
        if (code is Code.Brtrue or Code.Brfalse)
            return (taken[0], code == Code.Brfalse);
        if (taken.Length != 2 || Array.FindLastIndex(taken, value => value.Constant is not null) is not (>= 0 and var side))
            return null;

        // On integers, "un" means unsigned, and then no constant is below zero.
        bool unsigned = taken[side].IsInteger && code is Code.Bge_Un or Code.Bgt_Un or Code.Ble_Un or Code.Blt_Un;
        double constant = unsigned ? Math.Abs(taken[side].Constant!.Value) : taken[side].Constant!.Value;
        (double left, double right) = side == 0 ? (constant, 0.0) : (0.0, constant);
        bool? jumps = code switch
        {
            Code.Beq => left == right,
            Code.Bne_Un => left != right,
            Code.Bge or Code.Bge_Un => left >= right,
            Code.Bgt or Code.Bgt_Un => left > right,
            Code.Ble or Code.Ble_Un => left <= right,
            Code.Blt or Code.Blt_Un => left < right,
            _ => null,
        };
        return jumps is null ? null : (taken[1 - side], jumps.Value);
    }

    private static List<Value> Proven(List<Value> cells, Value tested)
    {
        var proven = new Value { NonZero = true, Constant = tested.Constant, Type = tested.Type };
        return cells.ConvertAll(value => value == tested ? proven : value);
    }

    /// <summary>Keeps what holds on this path and on all earlier ones, and goes on from there if that is less than before.</summary>
    private void Flow(Instruction target, List<Value> cells)
    {
        if (before.TryGetValue(target, out List<Value>? known))
        {
            Dictionary<(Value Known, Value New), Value> joined = known.Zip(cells).Distinct().ToDictionary(pair => pair, pair => pair.First.Join(pair.Second));
            if (joined.Count == known.Distinct().Count() && joined.All(pair => pair.Value.NonZero == pair.Key.Known.NonZero && pair.Value.Constant == pair.Key.Known.Constant))
                return;
            cells = [.. known.Zip(cells).Select(pair => joined[pair])];
        }

        before[target] = cells;
        pending.Enqueue(target);
    }

    /// <summary>Cells that hold the same object hold the same number, so a test of one proves them all.</summary>
    private sealed class Value
    {
        public bool NonZero { get; init; }

        public double? Constant { get; init; }

        public MetadataType? Type { get; set; }

        public bool IsInteger => Type is >= MetadataType.Char and <= MetadataType.UInt64;

        public Value Join(Value other) => new()
        {
            NonZero = NonZero && other.NonZero,
            Constant = Constant == other.Constant ? Constant : null,
            Type = Type == other.Type ? Type : null,
        };
    }
}
