using System.Text;
using Fsw.Board.Setup;
using Fsw.Harness.Device.Nano;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Fsw.Harness.Device.Flashing;

/// <summary>
/// One board's settings as an assembly, which Fsw.Board/Builds/Image/Settings.cs reads. It is converted with blanks
/// for the passwords, and they are filled in afterwards, in memory, so that no other program or file sees them.
/// </summary>
internal static class SettingsAssembly
{
    public const string Name = "Fsw.Settings";

    private static readonly string WifiBlank = Blank(nameof(BoardSettings.WifiPassword)), BrokerBlank = Blank(nameof(BoardSettings.Password));

    public static void WriteWithBlanks(BoardSettings settings, string dllPath, string coreLibraryPath)
    {
        using var coreLibrary = AssemblyDefinition.ReadAssembly(coreLibraryPath);
        using var assembly = AssemblyDefinition.CreateAssembly(new(Name, new(1, 0, 0, 0)), Name, ModuleKind.Dll);
        var module = assembly.MainModule;
        module.AssemblyReferences.Add(AssemblyNameReference.Parse(coreLibrary.FullName));

        var type = new TypeDefinition(Name, "StoredSettings", TypeAttributes.Public | TypeAttributes.Abstract | TypeAttributes.Sealed, module.TypeSystem.Object);
        foreach (var (name, value) in Values(settings))
            type.Methods.Add(Getter(name, value, module.TypeSystem));
        module.Types.Add(type);
        assembly.Write(dllPath);
    }

    /// <exception cref="InputException">The blanks are not where they should be.</exception>
    public static byte[] Fill(byte[] blankPe, BoardPasswords passwords)
    {
        byte[] pe = [.. blankPe];
        foreach (var (blank, password) in new[] { (WifiBlank, passwords.Wifi), (BrokerBlank, passwords.Broker) })
        {
            var at = blankPe.AsSpan().IndexOf(Encoding.UTF8.GetBytes(blank));
            if (at < PeFile.HeaderBytes)
                throw new InputException($"The metadata processor lays its files out in a way that fsw does not know. Unset {MetadataProcessor.Variable}, or set it to version 3.0.");

            // A string ends at its first zero.
            var room = pe.AsSpan(at, blank.Length);
            room.Clear();
            Encoding.UTF8.GetBytes(password, room);
        }

        PeFile.Seal(pe);
        return pe;
    }

    /// <summary>A board file's text holds no control character, so it cannot be mistaken for this.</summary>
    private static string Blank(string name) => $"\u0001{name}".PadRight(BoardPasswords.MaxBytes, '\u0001');

    private static (string Name, object Value)[] Values(BoardSettings settings) =>
    [
        (nameof(settings.Name), settings.Name),
        (nameof(settings.Link), (int)settings.Link),
        (nameof(settings.Pins.Chip), (int)settings.Pins.Chip),
        (nameof(settings.Pins.Drive), (int)settings.Pins.Drive),
        (nameof(settings.Pins.Valves), settings.Pins.Valves),
        (nameof(settings.Pins.Enable), settings.Pins.Enable),
        (nameof(settings.Pins.Heartbeat), settings.Pins.Heartbeat),
        (nameof(settings.WifiName), settings.WifiName),
        (nameof(settings.WifiPassword), WifiBlank),
        (nameof(settings.BrokerHost), settings.BrokerHost),
        (nameof(settings.BrokerPort), settings.BrokerPort),
        (nameof(settings.User), settings.User),
        (nameof(settings.Password), BrokerBlank),
        (nameof(settings.Authority), settings.Authority),
    ];

    private static MethodDefinition Getter(string name, object value, TypeSystem types)
    {
        var method = new MethodDefinition(name, MethodAttributes.Public | MethodAttributes.Static, value switch { string => types.String, int => types.Int32, _ => new ArrayType(types.Int32) });
        var code = method.Body.GetILProcessor();
        switch (value)
        {
            case string text:
                code.Emit(OpCodes.Ldstr, text);
                break;
            case int number:
                code.Emit(OpCodes.Ldc_I4, number);
                break;
            case int[] numbers:
                code.Emit(OpCodes.Ldc_I4, numbers.Length);
                code.Emit(OpCodes.Newarr, types.Int32);
                foreach (var (index, number) in numbers.Index())
                {
                    code.Emit(OpCodes.Dup);
                    code.Emit(OpCodes.Ldc_I4, index);
                    code.Emit(OpCodes.Ldc_I4, number);
                    code.Emit(OpCodes.Stelem_I4);
                }

                break;
        }

        code.Emit(OpCodes.Ret);
        return method;
    }
}
