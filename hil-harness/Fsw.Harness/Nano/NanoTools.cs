namespace Fsw.Harness.Nano;

/// <summary>nanoFramework's interpreter and metadata processor. Both can fail and still exit with zero, so their results are checked.</summary>
internal sealed class NanoTools
{
    public const string InterpreterVariable = "FSW_NANOCLR";
    public const string ProcessorVariable = "FSW_MDP";

    private const string DefaultInterpreter = "nanoclr run --assemblies";

    private const string InterpreterAdvice =
        $"Install it with `dotnet tool install -g nanoclr`, or set {InterpreterVariable} to the command that .pe files are appended to. See docs/nanoclr.md.";

    private const string ProcessorAdvice =
        $"Install version 3.0 of the NuGet package nanoFramework.Tools.MetadataProcessor.CLI, and set {ProcessorVariable} to the command that runs it. See docs/nanoclr.md.";

    private readonly OutsideTool _interpreter;
    private readonly OutsideTool _processor;

    /// <exception cref="InputException">A tool is missing. The message says how to install it.</exception>
    public NanoTools(string? interpreterCommand, string? processorCommand)
    {
        _interpreter = new("nanoCLR interpreter", string.IsNullOrWhiteSpace(interpreterCommand) ? DefaultInterpreter : interpreterCommand, InterpreterAdvice);
        _processor = new("nanoFramework metadata processor", processorCommand, ProcessorAdvice);
    }

    /// <summary>How long a tool may go without printing a line.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromMinutes(2);

    /// <summary>The tools that the environment names.</summary>
    /// <exception cref="InputException">A tool is missing. The message says how to install it.</exception>
    public static NanoTools Find() => new(Environment.GetEnvironmentVariable(InterpreterVariable), Environment.GetEnvironmentVariable(ProcessorVariable));

    /// <summary>Turns an assembly into the .pe file that the interpreter loads.</summary>
    /// <param name="references">The .dll files that it refers to, mscorlib among them, each named after its assembly.</param>
    public void Compile(string dllPath, string pePath, IEnumerable<string> references, CancellationToken stop = default)
    {
        File.Delete(pePath);
        var hints = references.SelectMany(path => new[] { "-loadhints", Path.GetFileNameWithoutExtension(path), path });
        var lastWords = _processor.Run([.. hints, "-parse", dllPath, "-compile", pePath, "false"], _ => { }, Patience, stop);
        if (!IsWhole(pePath))
            throw _processor.Failure($"did not convert {Path.GetFileName(dllPath)}", lastWords);
    }

    /// <summary>Runs a program, handing over each line that it or the interpreter prints.</summary>
    /// <param name="endMarker">The line that the program prints last. An unhandled exception ends it silently, without that line.</param>
    public void Run(IEnumerable<string> pePaths, string endMarker, Action<string> onLine, CancellationToken stop = default)
    {
        var ended = false;
        void Take(string line)
        {
            if (line == endMarker)
                ended = true;
            else
                onLine(line);
        }

        var lastWords = _interpreter.Run(pePaths, Take, Patience, stop);
        if (!ended)
            throw _interpreter.Failure("did not run the program to its end", lastWords);
    }

    private static bool IsWhole(string pePath) => File.Exists(pePath) && File.ReadAllBytes(pePath).AsSpan().StartsWith("NFMRK1"u8);
}
