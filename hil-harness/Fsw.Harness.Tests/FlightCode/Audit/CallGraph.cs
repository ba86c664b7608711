using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Fsw.Harness.Tests.FlightCode.Audit;

/// <summary>Which of the audited types' methods a call can run.</summary>
internal sealed class CallGraph(IReadOnlyList<TypeDefinition> types)
{
    // The compiler gives every assembly a few types of the same names.
    private readonly Dictionary<string, TypeDefinition> byName = types.DistinctBy(type => type.FullName).ToDictionary(type => type.FullName);

    /// <summary>Every overload of <c>Namespace.Type.Method</c>. A name that is gone must not quietly audit nothing.</summary>
    public MethodDefinition[] Named(string name)
    {
        MethodDefinition[] found = [.. types.SelectMany(type => type.Methods).Where(method => $"{method.DeclaringType.FullName}.{method.Name}" == name)];
        return found.Length > 0 ? found : throw new ArgumentException($"The audited types have no method {name}.");
    }

    /// <summary>The audited method that is named, or null if its code is elsewhere: in a library, or behind a delegate.</summary>
    public MethodDefinition? Declared(MethodReference callee) =>
        Find(callee.DeclaringType) is not null && callee.Resolve() is { } method && (method.HasBody || method.IsAbstract)
            ? Find(callee.DeclaringType)!.Methods.FirstOrDefault(own => own.FullName == method.FullName)
            : null;

    public IEnumerable<MethodDefinition> Targets(Instruction call)
    {
        if (call.OpCode.FlowControl != FlowControl.Call || call.Operand is not MethodReference callee || Declared(callee) is not { } declared)
            return [];

        IEnumerable<MethodDefinition> overrides = call.OpCode == OpCodes.Callvirt && declared.IsVirtual
            ? types.Where(type => Is(type, declared.DeclaringType)).SelectMany(type => Implementations(type, declared))
            : [];
        return overrides.Prepend(declared).Where(method => method.HasBody).Distinct();
    }

    private TypeDefinition? Find(TypeReference? type) => type is null or ArrayType ? null : byName.GetValueOrDefault(type.GetElementType().FullName);

    private bool Is(TypeDefinition? type, TypeDefinition ancestor) =>
        type is not null && (type == ancestor || Is(Find(type.BaseType), ancestor) || type.Interfaces.Any(each => Is(Find(each.InterfaceType), ancestor)));

    // A class can meet an interface with a method inherited from a base that knows nothing of it.
    private MethodDefinition[] Implementations(TypeDefinition? type, MethodDefinition declared)
    {
        if (type is null)
            return [];

        MethodDefinition[] own = [.. type.Methods.Where(method => method.IsVirtual && Implements(method, declared))];
        return own.Length > 0 ? own : Implementations(Find(type.BaseType), declared);
    }

    private static bool Implements(MethodDefinition method, MethodDefinition declared) =>
        method.Overrides.Any(other => other.FullName == declared.FullName)
        || (method.Name == declared.Name && ParameterTypes(method).SequenceEqual(ParameterTypes(declared)));

    private static IEnumerable<string> ParameterTypes(MethodDefinition method) => method.Parameters.Select(parameter => parameter.ParameterType.FullName);
}
