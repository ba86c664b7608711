using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Fsw.Harness.Device.Bench.Counting;

/// <summary>What nanoCLR takes for each IL instruction, in thousandths of a unit. docs/nanoclr.md says how well their sum matches a count of machine instructions.</summary>
internal static class IlPrices
{
    private const int PerLocal = 160, PerCall = 1250;

    /// <summary>The interpreter clears every declared local on each call.</summary>
    public static int OfEntering(MethodBody body) => PerLocal * body.Variables.Count;

    public static int Of(Instruction instruction) => instruction.OpCode.Code switch
    {
        Code.Call or Code.Callvirt or Code.Newobj => OfCall((MethodReference)instruction.Operand),
        Code.Ldfld or Code.Ldflda or Code.Ldsfld => 450,
        Code.Stfld or Code.Stsfld => 520,
        Code.Stelem_Ref => 1850,
        Code.Stelem_I1 => 560,
        Code.Div or Code.Div_Un or Code.Rem or Code.Rem_Un => 195,
        Code.Ldlen => 200,
        _ when instruction.OpCode.Name.StartsWith("ldelem", StringComparison.Ordinal) => 400,
        _ when instruction.OpCode.Name.StartsWith("stelem", StringComparison.Ordinal) => 500,
        _ when instruction.OpCode.FlowControl == FlowControl.Cond_Branch => 250,
        _ when instruction.OpCode.StackBehaviourPop is StackBehaviour.Pop1_pop1 || instruction.OpCode.Name.StartsWith("conv", StringComparison.Ordinal) => 145,
        _ => 115,
    };

    private static int OfCall(MethodReference method) => (method.DeclaringType.Name, method.Name) switch
    {
        (nameof(Array), nameof(Array.Copy)) when method.Parameters.Count == 3 => 4700,
        (nameof(Array) or nameof(BitConverter), _) => 2400,
        _ => PerCall + (method.HasThis ? 200 : 350),
    };
}
