using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using Fsw.Board.Setup;
using Fsw.Harness.Device.Nano;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Model.Toml;

namespace Fsw.Harness.Device.Flashing;

/// <summary>A board's settings, less its passwords. Reading one gives an <see cref="InputException"/> that names the file, line, key and cause.</summary>
/// <param name="FlownLaws">Every law that its image can fly.</param>
internal sealed record BoardFile(string Path, BoardSettings Settings, IReadOnlyList<Law> FlownLaws, IReadOnlyList<string> Warnings)
{
    /// <summary>What <c>fsw init</c> calls the example.</summary>
    public const string ExampleName = "board";

    private const int MaxWifiNameBytes = 32, MaxUserBytes = 255, MaxCertificateBytes = 16_000;

    private static readonly Dictionary<string, LinkKind> Links = new() { ["udp"] = LinkKind.Udp, ["mqtt"] = LinkKind.Mqtt };
    private static readonly Dictionary<string, Drive> Drives = new() { ["pwm"] = Drive.Pwm, ["on-off"] = Drive.OnOff };
    private static readonly Dictionary<string, Law> LawsByName = Enum.GetValues<Law>().ToDictionary(LawNames.Of);
    private static readonly string[] PasswordKeys = ["password", "pass", "passwd", "passphrase", "psk", "key", "secret", "wifi_password"];
    private static readonly Interval AnyPin = new(0, 1000);

    public static string Example
    {
        get
        {
            using var reader = new StreamReader(ShippedFiles.Open("firmware/board.toml"));
            return TextFile.Normalise(reader.ReadToEnd());
        }
    }

    public string LinkName => Links.Single(entry => entry.Value == Settings.Link).Key;

    public string DriveName => Drives.Single(entry => entry.Value == Settings.Pins.Drive).Key;

    public BrokerAddress Broker => new(Settings.BrokerHost, Settings.BrokerPort, Tls: Settings.Authority != "");

    public static bool Describes(Section root) =>
        !FileFormat.IsScenario(root) && !FileFormat.IsVehicle(root) && (root["chip"] ?? root["pins"] ?? root["wifi"] ?? root["broker"]) is not null;

    public static BoardFile Load(string path) =>
        Load(SourceText.Find(path, folder: null, []) ?? throw new InputException($"{path}: there is no such file. `fsw init {ExampleName}` writes a board file."));

    public static BoardFile Load(SourceText source)
    {
        var root = TomlTree.Parse(source.Text, source.Name);
        FileFormat.Check(root);
        if (FileFormat.IsScenario(root) || FileFormat.IsVehicle(root))
            throw new InputException($"{source.Name}: this is a {(FileFormat.IsScenario(root) ? "scenario" : "vehicle")}, not a board file. `fsw init {ExampleName}` writes one.");
        AllowOnly(root, "format", "name", "chip", "link", "laws", "pins", "wifi", "broker");

        var settings = new BoardSettings { Name = ReadName(root.Required("name")), Link = root["link"]?.Choice(Links) ?? LinkKind.Udp };
        settings.Pins = ReadPins(root.Required("pins").Section(), root["chip"] is { } chip ? ChipNames.Find(chip.Text()) ?? throw chip.Error(ChipNames.Refusal(chip.Text())) : Chip.Esp32);
        var laws = LawAssemblies.FlownWith(root["laws"]?.Items().Select(item => item.Choice(LawsByName)).ToArray() ?? Enum.GetValues<Law>());

        var wifi = root.Required("wifi").Section();
        AllowOnly(wifi, "name");
        settings.WifiName = ReadText(wifi.Required("name"), MaxWifiNameBytes);
        ReadBroker(root.Required("broker").Section(), source.Folder ?? "", settings);

        // The firmware has the last word, so that no image is built that it would refuse.
        return settings.Problem() is { } problem ? throw root.Place.Error(problem) : new(source.Name, settings, laws, [.. WarningsFor(source, settings)]);
    }

    private static IEnumerable<string> WarningsFor(SourceText source, BoardSettings settings)
    {
        if (source.EncodingWarning is { } encoding)
            yield return encoding;
        if (settings.WifiName != settings.WifiName.Trim())
            yield return $"{source.Name}: wifi.name begins or ends with a space, which counts as part of the name.";
        if (new BrokerAddress(settings.BrokerHost, settings.BrokerPort).IsLoopback)
            yield return $"{source.Name}: to a real board, {settings.BrokerHost} is the board itself. Give broker.url the PC's address on the Wi-Fi network.";
    }

    private static void AllowOnly(Section section, params string[] keys)
    {
        section.Refuse(PasswordKeys, $"a board file holds no password. Remove this line, and {BoardPasswords.Advice}");
        section.AllowOnly(keys);
    }

    private static string ReadName(Field field) =>
        BoardSettings.IsName(field.Text()) ? field.Text() : throw field.Error($"must be 1 to {BoardSettings.MaxNameLength} letters (A to Z), digits, - and _.");

    private static string ReadText(Field field, int maxBytes) =>
        field.Text().Any(char.IsControl) ? throw field.Error("must not hold a control character.")
        : Encoding.UTF8.GetByteCount(field.Text()) is var bytes && (bytes == 0 || bytes > maxBytes) ? throw field.Error($"must be 1 to {maxBytes} bytes long, but is {bytes}.")
        : field.Text();

    private static PinMap ReadPins(Section section, Chip chip)
    {
        AllowOnly(section, "drive", "valves", "enable", "heartbeat");
        var map = new PinMap { Chip = chip, Drive = section["drive"]?.Choice(Drives) ?? Drive.Pwm };
        Dictionary<int, string> uses = [];
        int Take(Field field, string use)
        {
            var pin = field.Integer(AnyPin);
            if (map.PinProblem(pin) is { } problem)
                throw field.Error(problem);
            return uses.TryAdd(pin, use) ? pin : throw field.Error($"GPIO {pin} is already {uses[pin]}.");
        }

        var valves = section.Required("valves");
        map.Valves = [.. valves.Items().Select((field, index) => Take(field, $"valve {index + 1}"))];
        if ((map.Valves is [] ? "the list is empty. Give one pin for each of the vehicle's jets." : map.CountProblem()) is { } objection)
            throw valves.Error(objection);
        map.Enable = Take(section.Required("enable"), "the enable line");
        map.Heartbeat = Take(section.Required("heartbeat"), "the heartbeat");
        return map;
    }

    private static void ReadBroker(Section section, string folder, BoardSettings settings)
    {
        AllowOnly(section, "url", "user", "ca");
        var url = section.Required("url");
        if (!url.IsText || url.Text().Contains('@'))
            throw url.Error($"must be \"mqtt://ADDRESS:PORT\", with no login. Put the user's name in broker.user, and {BoardPasswords.Advice}");

        var broker = BrokerAddress.Parse(url.Text().Trim(), url.Error("it").Message);

        // A URL may shorten an address, or write it in octal: 192.168.1.010 would be another host.
        var isAddress = IPAddress.TryParse(broker.Host, out var address);
        if (broker.Host.Contains(':') || (isAddress ? !url.Text().Contains($"//{address}", StringComparison.Ordinal) : !broker.Tls))
            throw url.Error("the host must be an IPv4 address such as 192.168.1.10, with no leading zeros. Looking up a name stops the control loop.");
        if (broker.Port == 0)
            throw url.Error("the port must be from 1 to 65535.");

        (settings.BrokerHost, settings.BrokerPort) = (broker.Host, broker.Port);
        settings.User = section["user"] is { } user && user.Text() != "" ? ReadText(user, MaxUserBytes) : "";
        if (broker.Tls)
            settings.Authority = ReadAuthority(section["ca"] ?? throw url.Error("mqtts:// needs broker.ca, the PEM file of whoever signed the broker's certificate."), folder);
        else
            section.Refuse(["ca"], "this is for TLS, so broker.url must begin with mqtts://.");
    }

    /// <summary>Only the certificates: a key that shares their file stays out of the image.</summary>
    private static string ReadAuthority(Field field, string folder)
    {
        var path = System.IO.Path.Combine(folder, field.Text().Replace('\\', System.IO.Path.DirectorySeparatorChar));
        if (!File.Exists(path))
            throw field.Error($"there is no file {path}.");

        var certificates = new X509Certificate2Collection();
        try
        {
            certificates.ImportFromPem(TextFile.Read(path, MaxCertificateBytes));
        }
        catch (CryptographicException)
        {
            certificates.Clear();
        }

        return certificates.Count > 0 ? certificates.ExportCertificatePems() + "\n" : throw field.Error($"{path} does not hold a PEM certificate.");
    }
}
