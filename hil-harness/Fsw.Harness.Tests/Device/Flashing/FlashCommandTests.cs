using System.Text;
using Fsw.Harness.Commands;
using Fsw.Harness.Device.Flashing;
using Fsw.Harness.Device.Nano;
using Fsw.Harness.Tests.Model.ScenarioFiles;

namespace Fsw.Harness.Tests.Device.Flashing;

/// <summary>The whole command, with a script in nanoff's place and a pseudo-terminal for the board's port.</summary>
[TestClass]
[OSCondition(OperatingSystems.Linux)]
public sealed class FlashCommandTests : IDisposable
{
    private const string Password = "correct horse", Esp32 = "ESP32 (ESP32-D0WD-V3 (revision v3.1))", S3 = "ESP32-S3 (ESP32-S3 (QFN56) (revision v0.2))";

    private readonly ScratchFolder _scratch = new();
    private readonly PseudoTerminal _serial = new();
    private readonly List<string> _calls = [];
    private string _board = BoardFile.Example, _chip = $"{Esp32}\nFlash size 4MB\nPSRAM: undetermined\nCrystal 40MHz", _natives = "  mscorlib v100.5.0.24, checksum 0x1549C856";
    private string _boardSays = "Online as sat1.\r\n", _imagePath;
    private Func<string, int> _status = _ => 0;
    private byte[] _deployed;

    [TestMethod]
    public void ABlankBoardComesOnline()
    {
        _boardSays = "Offline: The Wi-Fi network lab gives no address.\r\n\u00FF\0Online as sat1.\r\n";

        var flash = Flash();

        Assert.AreEqual((0, true, "ESP32_REV0"), (flash.Status, (bool)flash.Json["online"], (string)flash.Json["target"]));
        string[] expected =
        [
            "--platform esp32 --devicedetails",
            "--target ESP32_REV0 --update --fwversion 1.17.0.285 --masserase --verbosity minimal",
            "--nanodevice --devicedetails",
            $"--nanodevice --deploy --image {_imagePath}",
        ];
        CollectionAssert.AreEqual(expected.Select(call => $"{call} --serialport {_serial.Port} --suppressnanoffversioncheck").ToArray(), _calls);
        Assert.Contains("gives no address", flash.Error);
        Assert.Contains($"{Password}\0", Encoding.UTF8.GetString(_deployed));
        Assert.IsFalse(Directory.Exists(Path.GetDirectoryName(_imagePath)));
    }

    [TestMethod]
    public void ADryRunPrintsTheSameCommandsAndRunsNone()
    {
        var steps = Flash("--dry-run").Json["steps"].AsArray();
        Assert.IsEmpty(_calls);

        Flash();

        CollectionAssert.AreEqual(
            _calls.Select(call => $"nanoff {call.Replace(_imagePath, "sat1.bin")}").ToArray(),
            steps.Where(step => step["command"] is not null).Select(step => string.Join(' ', step["command"].AsArray())).ToArray());
    }

    [TestMethod]
    [DataRow("Offline: The broker refused correct horse.\n", 5, "The broker refused ***.")]
    [DataRow("Offline: No broker.\n", 1, "No broker.")]
    [DataRow("Wrong setting: WifiName is empty.\n", 1, "Wrong setting: WifiName is empty.")]
    [DataRow("* Invalid native checksum: System.Net 0x1!=0x2 *\n", 1, "Invalid native checksum: System.Net")]
    [DataRow("Online as sat10.\n", 1, "not running the image for sat1")]
    [DataRow("rst:0x1 (POWERON_RESET)\n", 1, "did not say whether it is online")]
    [DataRow("", 1, "printed nothing")]
    public void ABoardThatIsNotOnlineFailsWithItsCause(string line, int times, string cause)
    {
        _boardSays = string.Concat(Enumerable.Repeat(line, times)) + (times > 1 ? "Online as sat1.\n" : "");

        var flash = Flash("--wait", "2");

        Assert.AreEqual((1, true, false), (flash.Status, (bool)flash.Json["deployed"], (bool)flash.Json["online"]));
        Assert.Contains(cause, (string)flash.Json["problem"]);
    }

    [TestMethod]
    [DataRow("  mscorlib v100.5.0.19, checksum 0x445C7AF9", "mscorlib needs 0x1549C856, and the interpreter has 0x445C7AF9")]
    [DataRow("  System.Net v100.2.0.14, checksum 0x8EFB9944", "mscorlib needs 0x1549C856, and the interpreter has no such library")]
    public void AnImageThatTheInterpreterCannotRunIsNotDeployed(string natives, string cause)
    {
        _natives = natives;

        var flash = Flash();

        Assert.AreEqual((1, null), (flash.Status, _deployed));
        Assert.Contains(cause, (string)flash.Json["problem"]);
    }

    [TestMethod]
    [DataRow(S3, "the board file is for an esp32, but the board has an esp32-s3")]
    [DataRow("ESP32-C3 (ESP32-C3 (QFN32) (revision v0.4))", "no floating-point unit")]
    [DataRow($"{Esp32}\nFlash size 2MB", "2 MB of flash")]
    [DataRow($"{Esp32}\nCrystal 26MHz", "26 MHz crystal")]
    [DataRow("ESP32 (ESP32-D0WDQ6 (revision v1.0))", "needs a chip of revision 3")]
    [DataRow("", "did not say which chip")]
    public void NothingIsWrittenToTheWrongBoard(string chip, string cause)
    {
        _chip = chip;

        Assert.Contains(cause, Samples.Refusal(() => Flash("--target", "ESP32_PSRAM_REV3")));
        Assert.HasCount(1, _calls);
    }

    [TestMethod]
    [DataRow("2MB", "ESP32_S3_QUAD")]
    [DataRow("8MB", "ESP32_S3_OCTAL")]
    [DataRow("undetermined", "ESP32_S3_OCTAL")]
    public void AnS3GetsTheBuildForItsMemory(string psram, string target)
    {
        (_board, _chip) = (BoardFileTests.S3Board.Replace(", user = \"lab\"", ""), $"{S3}\nPSRAM: {psram}");

        Assert.AreEqual(0, Flash().Status);
        Assert.StartsWith($"--target {target} ", _calls[1]);
    }

    [TestMethod]
    [DataRow("--update", 9005 % 256, "Name another with --interpreter (E9005)")]
    [DataRow("--platform", 4000, "BOOT button")]
    [DataRow("--deploy", 3, "status 3")]
    public void AFailureOfNanoffIsExplainedAndLeavesNoImage(string step, int status, string cause)
    {
        _status = call => call.Contains(step) ? status : 0;

        Assert.Contains(cause, Samples.Refusal(() => Flash()));
        Assert.Contains(step, _calls[^1]);
        Assert.IsFalse(File.Exists(_imagePath));
    }

    [TestMethod]
    public void ANewInterpreterIsAskedAgainWhileItStarts()
    {
        _status = _ => _calls.Count == 3 ? 2001 % 256 : 0;

        Assert.AreEqual(0, Flash().Status);
        Assert.AreEqual(_calls[2], _calls[3]);
    }

    [TestMethod]
    public void StoppingLeavesNoImage()
    {
        _status = call => call.Contains("--deploy") ? throw new OperationCanceledException() : 0;

        Assert.AreEqual(1, Flash().Status);
        Assert.IsNotNull(_deployed);
        Assert.IsFalse(File.Exists(_imagePath));
    }

    [TestMethod]
    public void TheRunnerGivesAProcessesStatusAndLines()
    {
        var run = Nanoff.RunnerOf(new OutsideTool("shell", "sh", ["-c"], ""));

        CollectionAssert.AreEqual("a b".Split(' '), run(["echo a; echo b"], default).Lines.ToArray());
        Assert.AreEqual(165, run(["exit 165"], default).Status);
    }

    [TestMethod]
    [DataRow("--port /no/such/port", "There is no serial port /no/such/port")]
    [DataRow("--port COM3 --dry-run --target ESP32_REV3", "240 MHz")]
    [DataRow("--port COM3 --dry-run --interpreter 2.0.0.467", "nanoFramework 1")]
    [DataRow("--dry-run", "--port")]
    public void BadOptionsAreRefusedBeforeAnyRestore(string options, string cause) =>
        Tool.Call(["flash", _scratch.Write("b.toml", _board), .. options.Split(' ')]).AssertRefused(cause);

    public void Dispose()
    {
        _serial.Dispose();
        _scratch.Dispose();
    }

    /// <summary>The real CoreLibrary, and a header with the passwords' blanks behind it.</summary>
    private static FirmwareImage SmallImage(BoardFile board, CancellationToken stop)
    {
        var blanks = "\u0001WifiPassword".PadRight(255, '\u0001') + "\0" + "\u0001Password".PadRight(255, '\u0001') + "\0";
        byte[] pe = [.. "NFMRK1"u8, .. new byte[PeFile.HeaderBytes - 6], .. Encoding.ASCII.GetBytes(blanks)];
        PeFile.TableStarts(pe)[^1] = pe.Length;
        return new([new("mscorlib", File.ReadAllBytes(Path.Combine(Repository.NanoCoreLibraryFolder, "mscorlib.pe"))), new(SettingsAssembly.Name, pe)]);
    }

    private Tool Flash(params string[] options)
    {
        var command = new FlashCommand { Build = SmallImage, FindNanoff = _ => Script };
        var arguments = command.Parse([_scratch.Write("b.toml", _board), "--port", _serial.Port, "--wifi-password-file", _scratch.Write("wifi", $"{Password}\r\n"), "--json", .. options]);
        using StringWriter output = new(), error = new();
        var status = command.Execute(arguments, new(output, error), default);
        Assert.DoesNotContain(Password, $"{output}{error}{string.Concat(_calls)}");
        return new((int)status, output.ToString(), error.ToString());
    }

    private (int, IReadOnlyList<string>) Script(string[] arguments, CancellationToken stop)
    {
        _calls.Add(string.Join(' ', arguments));
        if (arguments.Contains("--deploy"))
        {
            _deployed = File.ReadAllBytes(_imagePath = arguments[3]);
            _serial.Send(Encoding.Latin1.GetBytes(_boardSays));
        }

        return (_status(_calls[^1]), (arguments.Contains("--platform") ? $"Reading details from chip...OK\n\nConnected to:\n{_chip}" : $"Assemblies:\n\nNative Assemblies:\n{_natives}").Split('\n'));
    }
}
