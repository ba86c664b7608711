using Fsw.NanoDriver;

namespace Fsw.Harness.Device.Nano;

/// <summary>Has valgrind count the interpreter's machine instructions between the marks of <see cref="Job.Count"/>.</summary>
internal static class Callgrind
{
    private const string Program = "valgrind", Mark = "*Debugger::get_IsAttached*", Totals = "totals:";

    /// <exception cref="InputException">valgrind is not installed.</exception>
    public static OutsideTool Around(OutsideTool interpreter, string countsPath) => new(
        "instruction counter",
        Program,
        ["-q", "--tool=callgrind", "--vgdb=no", "--dump-line=no", "--combine-dumps=yes", $"--dump-before={Mark}", $"--callgrind-out-file={countsPath.Replace("%", "%%")}", .. interpreter.Command],
        "See docs/nanoclr.md.");

    /// <summary>Each cycle's instructions, over those of one turn of the empty loop.</summary>
    /// <param name="lines">Of callgrind's file, which has a total for each stretch before, between and after the marks.</param>
    /// <exception cref="InputException">It did not see every mark.</exception>
    public static double[] Units(IEnumerable<string> lines, int cycles)
    {
        long[] stretches = [.. lines.Where(line => line.StartsWith(Totals, StringComparison.Ordinal)).Select(line => long.Parse(line.AsSpan(Totals.Length)))];
        return stretches.Where((_, index) => index % 2 == 1).ToArray() is [var nothing, var loop, .. var marked] && marked.Length == cycles && loop > nothing
            ? [.. marked.Select(cycle => (cycle - nothing) * (double)Protocol.UnitTurns / (loop - nothing))]
            : throw new InputException($"{Program} did not find the interpreter's symbols. {NanoTools.InterpreterVariable} must name the program itself, built with them.");
    }
}
