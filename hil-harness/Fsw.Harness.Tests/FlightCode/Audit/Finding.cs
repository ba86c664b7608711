using Mono.Cecil;

namespace Fsw.Harness.Tests.FlightCode.Audit;

public enum Rule
{
    Allocation,
    Boxing,
    Struct,
    Recursion,
    UnknownCall,
    Division,
    Opcode,
    Generic,
    RectangularArray,
}

/// <param name="Offset">Zero for a signature or a local; null for a type or a field.</param>
internal sealed record Finding(Rule Rule, IMemberDefinition Member, int? Offset, string Detail)
{
    public override string ToString() => $"{Rule}: {Member.FullName}{(Offset is null ? "" : $" IL_{Offset:x4}")}: {Detail}";
}
