using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Fsw.Harness.Tests.FlightCode.Audit;

/// <summary>What nanoFramework 1.x cannot run at all, in the cycle or out of it.</summary>
internal static class InterpreterRules
{
    /// <summary>The cases that nf-interpreter's src/CLR/Core/Interpreter.cpp refuses, and <c>no.</c>, for which it has none.</summary>
    private static readonly HashSet<Code> MissingOpcodes =
    [
        Code.Arglist, Code.Calli, Code.Ckfinite, Code.Cpblk, Code.Initblk, Code.Jmp,
        Code.Localloc, Code.Mkrefany, Code.No, Code.Readonly, Code.Refanytype, Code.Refanyval,
    ];

    public static IEnumerable<Finding> Check(TypeDefinition type) =>
    [
        .. type.GenericParameters.Concat(type.Interfaces.Select(each => each.InterfaceType)).Append(type.BaseType)
            .SelectMany(TypeUses.Layers).SelectMany(used => Check(type, null, used)),
        .. type.Fields.SelectMany(field => TypeUses.Layers(field.FieldType).SelectMany(used => Check(field, null, used))),
        .. type.Methods.SelectMany(Check),
    ];

    private static IEnumerable<Finding> Check(MethodDefinition method)
    {
        if (method.HasGenericParameters)
            yield return new(Rule.Generic, method, 0, "is generic");

        foreach (Finding finding in TypeUses.In(method).SelectMany(use => Check(method, use.Offset, use.Type)))
            yield return finding;

        foreach (Instruction instruction in method.Body?.Instructions ?? [])
        {
            if (MissingOpcodes.Contains(instruction.OpCode.Code))
                yield return new(Rule.Opcode, method, instruction.Offset, $"nanoCLR lacks {instruction.OpCode}");
            if (instruction.Operand is GenericInstanceMethod callee)
                yield return new(Rule.Generic, method, instruction.Offset, $"uses {callee}");
        }
    }

    private static IEnumerable<Finding> Check(IMemberDefinition member, int? offset, TypeReference used) => used switch
    {
        GenericInstanceType or GenericParameter => [new(Rule.Generic, member, offset, $"uses {used}")],
        ArrayType { IsVector: false } => [new(Rule.RectangularArray, member, offset, $"uses {used}")],
        _ => [],
    };
}
