using System.Text;
using Fsw.NanoDriver;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Fsw.Harness.Device.Nano;

/// <summary>
/// Wraps a part of a tape as an assembly, since the interpreter can read no file. The metadata
/// processor stops at 64 kB of strings, but the format only needs each string to start within that.
/// So it converts a blank once, and each part is stamped into a copy, as the last string.
/// </summary>
internal static class TapeAssembly
{
    public const string BlankName = Protocol.TapeName + "00";

    // As long as a whole number of Base64 groups, so that the later tables stay aligned.
    private const string Placeholder = "PartGoesHere";

    public static void WriteBlank(string dllPath, string coreLibraryPath)
    {
        using var coreLibrary = AssemblyDefinition.ReadAssembly(coreLibraryPath);
        using var assembly = AssemblyDefinition.CreateAssembly(new(BlankName, new(1, 0, 0, 0)), BlankName, ModuleKind.Dll);
        var module = assembly.MainModule;
        module.AssemblyReferences.Add(AssemblyNameReference.Parse(coreLibrary.FullName));

        var method = new MethodDefinition(Protocol.TapeMethod, MethodAttributes.Public | MethodAttributes.Static, module.TypeSystem.String);
        var code = method.Body.GetILProcessor();
        code.Emit(OpCodes.Ldstr, Placeholder);
        code.Emit(OpCodes.Ret);
        module.Types.Add(new(Protocol.TapeName, BlankName, TypeAttributes.Public, module.TypeSystem.Object) { Methods = { method } });
        assembly.Write(dllPath);
    }

    /// <exception cref="InputException">The blank is not laid out as expected.</exception>
    public static byte[] Stamp(byte[] blankPe, int index, byte[] part)
    {
        var nameAt = blankPe.AsSpan().IndexOf(Ascii(BlankName));
        var textAt = blankPe.AsSpan().IndexOf(Ascii(Placeholder));
        var textEnd = textAt + Placeholder.Length;
        if (nameAt < PeFile.HeaderBytes || textAt < nameAt || !EndsItsTable(blankPe, textEnd))
            throw new InputException($"The metadata processor lays its files out in a way that fsw does not know. Set {MetadataProcessor.Variable} to version 3.0.");

        byte[] pe = [.. blankPe.AsSpan(..textAt), .. Ascii(Convert.ToBase64String(part)), .. blankPe.AsSpan(textEnd..)];
        Ascii($"{Protocol.TapeName}{index:00}").CopyTo(pe, nameAt);
        foreach (ref var start in PeFile.TableStarts(pe))
        {
            if (start > textAt)
                start += pe.Length - blankPe.Length;
        }

        PeFile.Seal(pe);
        return pe;
    }

    private static bool EndsItsTable(byte[] pe, int at) =>
        PeFile.TableStarts(pe).ToArray().FirstOrDefault(start => start > at) is var next && next > at && next <= pe.Length && !pe.AsSpan(at..next).ContainsAnyExcept((byte)0);

    private static byte[] Ascii(string text) => Encoding.ASCII.GetBytes(text);
}
