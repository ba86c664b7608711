namespace Fsw.Harness.Device.Nano;

/// <summary>nanoFramework's interpreter and metadata processor. Both can fail and still exit with zero, so their results are checked.</summary>
internal sealed class NanoTools
{
    public const string InterpreterVariable = "FSW_NANOCLR";

    public static readonly PinnedPackage InterpreterPackage = new("nanoclr", "1.1.311");

    private const string Title = "nanoCLR interpreter", Installed = "nanoclr";

    private const string InterpreterAdvice =
        $"Install it with `dotnet tool install -g nanoclr`, or set {InterpreterVariable} to the command that .pe files are appended to. See docs/nanoclr.md.";

    private static readonly string[] RunWords = ["run", "--assemblies"];

    private readonly OutsideTool _interpreter;
    private readonly MetadataProcessor _processor;
    private readonly bool _isPackaged;

    /// <summary>A tool with no command is restored, unless it is an interpreter that the user has installed.</summary>
    /// <exception cref="InputException">A tool is missing. The message says how to get it.</exception>
    public NanoTools(string? interpreterCommand, string? processorCommand, PackageRestore? restore = null)
    {
        restore ??= PackageRestore.FromEnvironment();
        _isPackaged = string.IsNullOrWhiteSpace(interpreterCommand);
        _interpreter = !string.IsNullOrWhiteSpace(interpreterCommand) ? new(Title, interpreterCommand, InterpreterAdvice)
            : OutsideTool.Locate(Installed) is not null ? new(Title, Installed, RunWords, InterpreterAdvice)
            : new(Title, SdkProject.Dotnet, [.. RestoreInterpreter(restore), .. RunWords], InterpreterAdvice);
        _processor = MetadataProcessor.Find(processorCommand, restore, CancellationToken.None);
    }

    /// <summary>How long a tool may go without printing a line.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromMinutes(2);

    /// <summary>The tools that the environment names, or else the pinned packages.</summary>
    /// <exception cref="InputException">A tool is missing. The message says how to get it.</exception>
    public static NanoTools Find() => new(Environment.GetEnvironmentVariable(InterpreterVariable), Environment.GetEnvironmentVariable(MetadataProcessor.Variable));

    /// <summary>Turns an assembly into the .pe file that the interpreter loads.</summary>
    /// <param name="references">The .dll files that it refers to, mscorlib among them, each named after its assembly.</param>
    public void Compile(string dllPath, string pePath, IEnumerable<string> references, CancellationToken stop = default) =>
        _processor.Convert(dllPath, pePath, references, Patience, stop);

    /// <summary>Runs a program, handing over each line that it or the interpreter prints.</summary>
    /// <param name="endMarker">The line that the program prints last. An unhandled exception ends it silently, without that line.</param>
    public void Run(IEnumerable<string> pePaths, string endMarker, Action<string> onLine, CancellationToken stop = default) => Run(_interpreter, pePaths, endMarker, onLine, stop);

    /// <summary>The same under <see cref="Callgrind"/>, which writes its counts to a file.</summary>
    public void RunCounted(string countsPath, IEnumerable<string> pePaths, string endMarker, Action<string> onLine, CancellationToken stop)
    {
        if (_isPackaged)
            throw new InputException($"The packaged interpreter cannot be counted. Set {InterpreterVariable} to one that is built with its symbols.");
        Run(Callgrind.Around(_interpreter, countsPath), pePaths, endMarker, onLine, stop);
    }

    private void Run(OutsideTool interpreter, IEnumerable<string> pePaths, string endMarker, Action<string> onLine, CancellationToken stop)
    {
        var ended = false;
        void Take(string line)
        {
            if (line == endMarker)
                ended = true;
            else
                onLine(line);
        }

        var lastWords = interpreter.Run(pePaths, Take, Patience, stop);
        if (!ended)
            throw interpreter.Failure("did not run the program to its end", lastWords);
    }

    private static string[] RestoreInterpreter(PackageRestore restore) =>
        restore.RestoreTool(InterpreterPackage, $"Or set {InterpreterVariable} to an interpreter's command. See docs/nanoclr.md.", CancellationToken.None);
}
