using System.CommandLine;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Fsw.Harness.Live.Network;

namespace Fsw.Harness.Commands;

/// <summary>The options that say which broker to use, and how to get in.</summary>
internal sealed class BrokerOptions
{
    public const string PasswordVariable = "FSW_MQTT_PASSWORD";

    private readonly Option<string> _broker = new("--broker") { Description = "The MQTT broker: mqtt://HOST:PORT, or mqtts:// for TLS.", HelpName = "URL" };
    private readonly Option<string> _user = new("--user") { Description = $"The broker's user name. The password is in {PasswordVariable} or --password-file.", HelpName = "NAME" };
    private readonly Option<string> _passwordFile = new("--password-file") { Description = "A file whose first line is the password.", HelpName = "FILE" };
    private readonly Option<string> _ca = new("--ca") { Description = "The PEM certificate of whoever signed the broker's, if the system does not trust it.", HelpName = "FILE" };
    private readonly Option<string> _listen = new("--listen") { Description = "Where the embedded broker listens, as mqtt://ADDRESS:PORT. Default: loopback.", HelpName = "URL" };
    private readonly Option<string> _certificate = new("--certificate") { Description = "For --listen mqtts://: a PEM file with the broker's certificate and key.", HelpName = "FILE" };
    private readonly bool _mayEmbed;

    /// <param name="mayEmbed">Whether the command can run a broker of its own.</param>
    public BrokerOptions(Command command, bool mayEmbed)
        : this(command, mayEmbed, namesBroker: true)
    {
    }

    private BrokerOptions(Command command, bool mayEmbed, bool namesBroker)
    {
        _mayEmbed = mayEmbed;
        foreach (var option in (Option[])[.. namesBroker ? new[] { _broker } : [], _user, _passwordFile, _ca, .. mayEmbed ? new[] { _listen, _certificate } : []])
            command.Add(option);
    }

    /// <summary>For a command that is given its broker's address in another way.</summary>
    public static BrokerOptions ForLogin(Command command) => new(command, mayEmbed: false, namesBroker: false);

    /// <summary>Null if the user names none.</summary>
    public BrokerAddress? Remote(ParseResult arguments)
    {
        if (arguments.GetValue(_broker) is not { } url)
            return null;
        if (_mayEmbed && (arguments.GetValue(_listen) ?? arguments.GetValue(_certificate)) is not null)
            throw new InputException("--listen and --certificate are for the embedded broker, so they cannot go with --broker.");

        return WithLogin(BrokerAddress.Parse(url, _broker.Name), arguments);
    }

    public BrokerAddress WithLogin(BrokerAddress address, ParseResult arguments)
    {
        var broker = WithCredentials(address, arguments);
        if (arguments.GetValue(_ca) is not { } path)
            return broker;
        return broker.Tls ? broker with { Authorities = ReadPem(path, "certificate", Authorities) } : throw new InputException("--ca is for TLS, so the broker's address must begin with mqtts://.");
    }

    /// <param name="port">On loopback, unless --listen is given. Zero takes any that is free.</param>
    public EmbeddedBroker Embed(ParseResult arguments, int port) => new(
        WithCredentials(arguments.GetValue(_listen) is { } url ? BrokerAddress.Parse(url, _listen.Name) : new("127.0.0.1", port), arguments),
        arguments.GetValue(_certificate) is { } path ? ReadPem(path, "certificate with its key", Identity) : null);

    public bool Listens(ParseResult arguments) => arguments.GetValue(_listen) is not null;

    private static X509Certificate2Collection Authorities(string path)
    {
        var certificates = new X509Certificate2Collection();
        certificates.ImportFromPemFile(path);
        return certificates.Count > 0 ? certificates : throw new CryptographicException();
    }

    // Windows cannot serve TLS with a key that was read from PEM, but can with the same from PKCS #12.
    private static X509Certificate2 Identity(string path)
    {
        using var certificate = X509Certificate2.CreateFromPemFile(path);
        return X509CertificateLoader.LoadPkcs12(certificate.Export(X509ContentType.Pkcs12), password: null);
    }

    private static T ReadPem<T>(string path, string content, Func<string, T> read)
    {
        try
        {
            return File.Exists(path) ? read(path) : throw new InputException($"{path}: there is no such file.");
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw new InputException($"{path}: it does not hold a PEM {content}.");
        }
    }

    private BrokerAddress WithCredentials(BrokerAddress broker, ParseResult arguments)
    {
        var path = arguments.GetValue(_passwordFile);
        if ((arguments.GetValue(_user) ?? broker.Credentials?.User) is not { } user)
            return path is null ? broker : throw new InputException("--password-file needs --user.");

        var password = path is not null ? TextFile.Read(path, BrokerClient.MaxPayloadBytes).Split('\r', '\n')[0]
            : broker.Credentials?.Password is { Length: > 0 } inUrl ? inUrl
            : Environment.GetEnvironmentVariable(PasswordVariable) ?? "";
        return broker with { Credentials = new(user, password) };
    }
}
