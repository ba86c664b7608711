using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Fsw.Harness.Tests.FlightCode.Audit;

/// <summary>The types that a method mentions, with the elements of arrays and references unwrapped.</summary>
internal static class TypeUses
{
    public static IEnumerable<(int Offset, TypeReference Type)> In(MethodDefinition method)
    {
        IEnumerable<(int Offset, TypeReference Type)> uses = Signature(method).Select(type => (0, type));
        if (method.HasBody)
        {
            uses = uses
                .Concat(method.Body.Variables.Select(local => (0, local.VariableType)))
                .Concat(method.Body.Instructions.SelectMany(instruction => Operand(instruction).Select(type => (instruction.Offset, type))));
        }

        return uses.SelectMany(use => Layers(use.Type).Select(type => (use.Offset, type))).DistinctBy(use => (use.Offset, use.type.FullName));
    }

    public static IEnumerable<TypeReference> Layers(TypeReference? type)
    {
        for (; type is not null; type = type is GenericInstanceType ? null : (type as TypeSpecification)?.ElementType)
            yield return type;
    }

    private static IEnumerable<TypeReference> Signature(MethodReference method) =>
        [method.DeclaringType, method.ReturnType, .. method.Parameters.Select(parameter => parameter.ParameterType)];

    private static IEnumerable<TypeReference> Operand(Instruction instruction) => instruction.Operand switch
    {
        TypeReference type => [type],
        FieldReference field => [field.DeclaringType, field.FieldType],
        MethodReference method => Signature(method),
        _ => [],
    };
}
