using System.Net;
using System.Net.Security;
using System.Security.Cryptography.X509Certificates;

namespace Fsw.Harness.Model.Text;

internal sealed record Credentials(string User, string Password)
{
    public override string ToString() => User;
}

/// <summary>Where a broker is, and how to get in. Its text never shows the credentials.</summary>
internal sealed record BrokerAddress(string Host, int Port, bool Tls = false, Credentials? Credentials = null)
{
    public const int PlainPort = 1883, TlsPort = 8883;

    /// <summary>Who must have signed the broker's certificate. Null for those that the system trusts.</summary>
    public X509Certificate2Collection? Authorities { get; init; }

    /// <summary>The very certificate that the broker must show, whatever name is in it.</summary>
    public X509Certificate2? Pinned { get; init; }

    public bool IsLoopback => Host == "localhost" || (IPAddress.TryParse(Host, out var address) && IPAddress.IsLoopback(address));

    /// <param name="option">Named in an error. The text is not, as it may hold a password.</param>
    public static BrokerAddress Parse(string text, string option)
    {
        if (!Uri.TryCreate(text, UriKind.Absolute, out var url) || url.Scheme is not ("mqtt" or "mqtts") || url.Host == "" || url.PathAndQuery + url.Fragment is not ("" or "/"))
            throw new InputException($"{option} must be mqtt://HOST:PORT, or mqtts://HOST:PORT for TLS.");

        var tls = url.Scheme == "mqtts";
        var login = url.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString).ToArray();
        return new(url.IdnHost, url.Port >= 0 ? url.Port : tls ? TlsPort : PlainPort, tls, login[0] == "" ? null : new(login[0], login.ElementAtOrDefault(1) ?? ""));
    }

    /// <param name="errors">What the check against <see cref="Authorities"/> found.</param>
    public bool Trusts(X509Certificate? certificate, SslPolicyErrors errors) =>
        Pinned is { } pinned ? certificate?.GetRawCertData().AsSpan().SequenceEqual(pinned.RawData) == true : errors == SslPolicyErrors.None;

    public override string ToString() => $"{(Tls ? "mqtts" : "mqtt")}://{(Host.Contains(':') ? $"[{Host}]" : Host)}:{Port}";
}
