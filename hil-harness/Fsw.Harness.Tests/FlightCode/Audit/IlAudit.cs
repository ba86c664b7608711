using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Fsw.Harness.Tests.FlightCode.Audit;

/// <summary>Holds all of the given types to what nanoCLR can run, and what the roots reach to the rules of the control cycle.</summary>
internal sealed class IlAudit
{
    /// <summary>Library methods whose source was read and found not to allocate.</summary>
    private static readonly HashSet<string> AllowedCalls =
    [
        "System.Int32 System.BitConverter::ToInt32(System.Byte[],System.Int32)",
        "System.Int64 System.BitConverter::ToInt64(System.Byte[],System.Int32)",
        "System.Int64 System.BitConverter::DoubleToInt64Bits(System.Double)",
        "System.Double System.BitConverter::Int64BitsToDouble(System.Int64)",
        "System.Int32 System.Threading.Interlocked::CompareExchange(System.Int32&,System.Int32,System.Int32)",
        "System.Int32 System.Threading.Interlocked::Increment(System.Int32&)",
        "System.Int32 System.Threading.Interlocked::Decrement(System.Int32&)",
        "System.Boolean System.Threading.AutoResetEvent::Set()",

        // True between arrays of one primitive type, which the interpreter moves as bytes.
        "System.Void System.Array::Copy(System.Array,System.Array,System.Int32)",
        "System.Void System.Array::Copy(System.Array,System.Int32,System.Array,System.Int32,System.Int32)",
        "System.Void System.Array::Clear(System.Array,System.Int32,System.Int32)",
    ];

    private readonly CallGraph graph;
    private readonly HashSet<MethodDefinition> startUp;
    private readonly List<MethodDefinition> path = [];

    /// <param name="roots">Where the cycle begins, each as <c>Namespace.Type.Method</c>.</param>
    /// <param name="startUp">Methods that the cycle calls only to start up. Calls to them are not followed.</param>
    public IlAudit(IReadOnlyList<TypeDefinition> types, IEnumerable<string> roots, IEnumerable<string> startUp)
    {
        graph = new CallGraph(types);
        this.startUp = [.. startUp.SelectMany(graph.Named)];
        Findings.AddRange(types.SelectMany(InterpreterRules.Check));
        foreach (MethodDefinition root in roots.SelectMany(graph.Named))
            Visit(root);
    }

    public List<Finding> Findings { get; } = [];

    public HashSet<MethodDefinition> Reached { get; } = [];

    private void Visit(MethodDefinition method)
    {
        if (!Reached.Add(method))
            return;

        foreach ((int offset, TypeReference type) in TypeUses.In(method).Where(use => IsStruct(use.Type)))
            Findings.Add(new(Rule.Struct, method, offset, $"{type} lives on nanoCLR's heap"));

        foreach (Instruction division in Divisors.Unproven(method.Body))
            Findings.Add(new(Rule.Division, method, division.Offset, "the divisor may be zero: copy it to a local, and compare that with a constant"));

        path.Add(method);
        foreach (Instruction instruction in method.Body.Instructions)
        {
            if (Broken(instruction) is { } rule)
                Findings.Add(new(rule, method, instruction.Offset, $"{instruction.OpCode} {instruction.Operand}"));

            foreach (MethodDefinition target in graph.Targets(instruction).Where(target => !startUp.Contains(target)))
            {
                if (path.Contains(target))
                    Findings.Add(new(Rule.Recursion, method, instruction.Offset, string.Join(" > ", path.Skip(path.IndexOf(target)).Append(target).Select(each => each.Name))));
                Visit(target);
            }
        }

        path.Remove(method);
    }

    private Rule? Broken(Instruction instruction) => instruction.OpCode.Code switch
    {
        // nanoCLR makes an object for each string literal and method pointer that it loads, and a stack trace for each throw.
        Code.Newobj or Code.Newarr or Code.Ldstr or Code.Ldftn or Code.Ldvirtftn or Code.Throw => Rule.Allocation,
        Code.Box or Code.Unbox or Code.Unbox_Any or Code.Constrained => Rule.Boxing,
        Code.Call or Code.Callvirt when instruction.Operand is MethodReference callee
            && graph.Declared(callee) is null && !AllowedCalls.Contains(callee.FullName) => Rule.UnknownCall,
        _ => null,
    };

    private static bool IsStruct(TypeReference type) =>
        type is not (GenericParameter or ArrayType or ByReferenceType) && !type.IsPrimitive && type.FullName != "System.Void"
        && type.Resolve() is { IsValueType: true, IsEnum: false, IsPrimitive: false };
}
