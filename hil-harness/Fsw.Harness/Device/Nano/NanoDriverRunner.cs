using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using Fsw.Harness.Flights.Logs;
using Fsw.NanoDriver;

namespace Fsw.Harness.Device.Nano;

/// <summary>Runs tapes through the flight code on nanoCLR, each in its own process. Several threads may use it at once.</summary>
internal sealed class NanoDriverRunner(NanoTools tools, CancellationToken stop = default) : IDisposable
{
    private const string CoreLibrary = "mscorlib.dll", RealCode = "real/Fsw.Core.dll", MarkedCode = "marked/Fsw.Core.dll", Program = "Fsw.NanoDriver.dll";

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("fsw-nanoclr-");
    private readonly ConcurrentDictionary<string, Lazy<string>> _files = [];

    /// <summary>The formation laws' assemblies that are loaded beside the flight code.</summary>
    public IEnumerable<string> LoadedLaws { get; init; } = LawAssemblies.All;

    /// <summary>The size of the flight code's .pe files, which is what a board stores.</summary>
    public long FlashBytes => CompiledLaws().Append(Compiled(RealCode)).Sum(path => new FileInfo(path).Length);

    /// <summary>Hands over each cycle's outputs in turn.</summary>
    /// <returns>Null, or the exception that the flight code threw in the cycle after the last one handed over.</returns>
    /// <exception cref="InputException">A tool failed.</exception>
    public string? Replay(Tape tape, Action<CycleOutputs> onCycle)
    {
        var cycles = 0;
        var fault = Run(tape, RealCode, line =>
        {
            cycles++;
            onCycle(Outputs(line));
        });
        return fault is not null || cycles == tape.Cycles ? fault : throw new InputException($"The nanoCLR interpreter printed the outputs of {cycles} cycles, not {tape.Cycles}.");
    }

    /// <summary>Runs a measuring job, and returns the rows of numbers that it prints.</summary>
    /// <param name="marked">Use the build that has stage marks.</param>
    public List<int[]> Measure(Tape tape, bool marked = false)
    {
        List<int[]> rows = [];
        Run(tape, marked ? MarkedCode : RealCode, line => rows.Add([.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(int.Parse)]));
        return rows;
    }

    /// <summary>Runs a tape of <see cref="Job.Count"/>, and returns each cycle's units and the checksum of its telemetry.</summary>
    /// <exception cref="InputException">Instructions cannot be counted here. The message says why.</exception>
    public (double[] Units, List<int> Checksums) CountInstructions(Tape tape)
    {
        var (path, checksums) = (Path.Combine(_folder.FullName, Path.GetRandomFileName()), new List<int>());
        Run(tape, RealCode, line => checksums.Add(int.Parse(line)), path);
        var units = Callgrind.Units(File.Exists(path) ? File.ReadLines(path) : [], tape.Cycles);
        File.Delete(path);
        return (units, checksums);
    }

    public void Dispose() => _folder.Delete(recursive: true);

    private static CycleOutputs Outputs(string line)
    {
        static int[] Numbers(string text) => MemoryMarshal.Cast<byte, int>(Convert.FromBase64String(text)).ToArray();
        return line.Split(' ') is [var enabled, var valves, var acceleration, var telemetry]
            ? new(enabled == "1", Numbers(valves), Numbers(acceleration), Convert.FromBase64String(telemetry))
            : throw new FormatException();
    }

    private string? Run(Tape tape, string flightCode, Action<string> onResult, string? countsPath = null)
    {
        string? fault = null;
        void Take(string line)
        {
            try
            {
                if (line.StartsWith(Protocol.ResultLine, StringComparison.Ordinal))
                    onResult(line[Protocol.ResultLine.Length..]);
                else if (line.StartsWith(Protocol.FlightFaultLine, StringComparison.Ordinal))
                    fault = line[Protocol.FlightFaultLine.Length..];
            }
            catch (FormatException)
            {
                throw new InputException($"The nanoCLR interpreter printed a broken line: {line}");
            }
        }

        string[] images = [Unpacked("mscorlib.pe"), Compiled(flightCode), .. CompiledLaws(), .. Stamp(tape), Compiled(Program, RealCode)];
        if (countsPath is null)
            tools.Run(images, Protocol.EndLine, Take, stop);
        else
            tools.RunCounted(countsPath, images, Protocol.EndLine, Take, stop);
        return fault;
    }

    private string[] Stamp(Tape tape)
    {
        var blank = File.ReadAllBytes(Once("blank tape", () =>
        {
            var path = Path.Combine(_folder.FullName, $"{TapeAssembly.BlankName}.dll");
            TapeAssembly.WriteBlank(path, Unpacked(CoreLibrary));
            return Compile(path, []);
        }));
        var folder = _folder.CreateSubdirectory(Path.GetRandomFileName()).FullName;
        return [.. tape.Parts().Select((part, index) =>
        {
            var path = Path.Combine(folder, $"{index}.pe");
            File.WriteAllBytes(path, TapeAssembly.Stamp(blank, index, part));
            return path;
        })];
    }

    private string Compile(string dllPath, string[] references)
    {
        var pePath = Path.ChangeExtension(dllPath, ".pe");
        tools.Compile(dllPath, pePath, [Unpacked(CoreLibrary), .. references.Select(Unpacked)], stop);
        return pePath;
    }

    private string Compiled(string name, params string[] references) => Once($"compiled {name}", () => Compile(Unpacked(name), references));

    private IEnumerable<string> CompiledLaws() => LoadedLaws.Select(name => Once(name, () => Compile(LawAssemblies.Unpack(name, _folder.FullName), [RealCode])));

    private string Unpacked(string name) => Once(name, () => ShippedFiles.Unpack($"nano/{name}", Path.GetFullPath(name, _folder.FullName)));

    private string Once(string key, Func<string> make) => _files.GetOrAdd(key, _ => new(make)).Value;
}
